include(${CMAKE_CURRENT_LIST_DIR}/FindDependency.cmake)

function(quadloop_require_library name header library package)
  quadloop_find_library(${name} ${header} ${library})
  if(NOT TARGET quadloop::dependency::${name})
    message(FATAL_ERROR "quadloop needs ${name} (on Debian: ${package})")
  endif()
endfunction()

quadloop_require_library(GMP gmp.h gmp libgmp-dev)
quadloop_require_library(FLINT flint/fmpz.h flint libflint-dev)
quadloop_require_library(ECM ecm.h ecm libecm-dev)
quadloop_require_library(Z3 z3++.h z3 libz3-dev)

if(QUADLOOP_SECOND_Z3)
  add_library(quadloop::dependency::Z3_second SHARED IMPORTED)
  set_target_properties(
    quadloop::dependency::Z3_second
    PROPERTIES IMPORTED_LOCATION ${QUADLOOP_SECOND_Z3}/z3/lib/libz3.so
               INTERFACE_INCLUDE_DIRECTORIES ${QUADLOOP_SECOND_Z3}/z3/include)
endif()
