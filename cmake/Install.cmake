include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/quadloop)

# Installed programs find the libraries from wherever the prefix is.
file(RELATIVE_PATH libraries_from_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(quadloop_z3 PROPERTIES EXPORT_NAME z3 INSTALL_RPATH "$ORIGIN")
install(TARGETS quadloop quadloop_z3 EXPORT quadloop INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/ smt2/include/ plugin/include/ TYPE INCLUDE)
if(TARGET quadloop_cli)
  set(programs quadloop_cli quadloop-z3 quadloop-bench)
  set_target_properties(${programs} PROPERTIES INSTALL_RPATH "$ORIGIN/${libraries_from_programs}")
  install(TARGETS ${programs})
  foreach(name quadloop quadloop-z3 quadloop-bench)
    install(FILES docs/quadloop.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${name}.1)
  endforeach()
endif()
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN quadloop.1 EXCLUDE PATTERN __pycache__ EXCLUDE)

install(EXPORT quadloop NAMESPACE quadloop:: FILE quadloopTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(quadloopConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/quadloopConfig.cmake cmake/FindDependency.cmake ${PROJECT_BINARY_DIR}/quadloopConfigVersion.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/quadloop.pc.in quadloop.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/quadloop.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The quadloop developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
# The libraries are read off the binaries. The z3 program is the child of quadloop-z3.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS z3)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libz3-dev, pari-gp, cvc5")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
