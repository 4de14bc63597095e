file(GLOB library_sources CONFIGURE_DEPENDS ../smt2/*.cpp *.cpp reasoner/*.cpp reasoner/rules/*.cpp)
file(GLOB dropin_sources CONFIGURE_DEPENDS dropin/*.cpp)

# The library and the drop-in, against one version of Z3.
function(quadloop_add_plugin suffix)
  quadloop_add_library(quadloop_z3${suffix} ${library_sources})
  target_include_directories(
    quadloop_z3${suffix} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/smt2/include>
                                $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/plugin/include>)
  target_link_libraries(
    quadloop_z3${suffix}
    PUBLIC quadloop quadloop::dependency::Z3${suffix}
    PRIVATE $<BUILD_INTERFACE:quadloop_internals>)
  if(QUADLOOP_BUILD_PROGRAMS OR QUADLOOP_BUILD_TESTS)
    add_executable(quadloop-z3${suffix} ${dropin_sources})
    target_link_libraries(quadloop-z3${suffix} PRIVATE quadloop_z3${suffix} quadloop_internals)
    target_compile_definitions(quadloop-z3${suffix} PRIVATE QUADLOOP_IS_IN_WHEEL=$<BOOL:${SKBUILD}>)
    quadloop_compile_by_folder(quadloop-z3${suffix})
  endif()
endfunction()

quadloop_add_plugin("")
add_library(quadloop::z3 ALIAS quadloop_z3)

if(QUADLOOP_SECOND_Z3)
  quadloop_add_plugin(_second)
  # This copy is only tested. Leaving it unoptimised, and out of the linter's list, saves minutes.
  foreach(target quadloop_z3_second quadloop-z3_second)
    target_compile_options(${target} PRIVATE -O0)
    set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endforeach()
endif()
