# Debian ships no CMake packages for these libraries.
function(quadloop_find_library name header library package)
  if(TARGET quadloop::dependency::${name})
    return()
  endif()
  find_path(QUADLOOP_${name}_INCLUDE_DIR ${header})
  find_library(QUADLOOP_${name}_LIBRARY ${library})
  if(NOT QUADLOOP_${name}_INCLUDE_DIR OR NOT QUADLOOP_${name}_LIBRARY)
    message(FATAL_ERROR "quadloop needs ${name} (on Debian: ${package})")
  endif()
  add_library(quadloop::dependency::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(
    quadloop::dependency::${name}
    PROPERTIES IMPORTED_LOCATION ${QUADLOOP_${name}_LIBRARY}
               INTERFACE_INCLUDE_DIRECTORIES ${QUADLOOP_${name}_INCLUDE_DIR})
endfunction()

quadloop_find_library(GMP gmp.h gmp libgmp-dev)
quadloop_find_library(FLINT flint/fmpz.h flint libflint-dev)
quadloop_find_library(ECM ecm.h ecm libecm-dev)
quadloop_find_library(Z3 z3++.h z3 libz3-dev)

if(QUADLOOP_SECOND_Z3)
  add_library(quadloop::dependency::Z3_second SHARED IMPORTED)
  set_target_properties(
    quadloop::dependency::Z3_second
    PROPERTIES IMPORTED_LOCATION ${QUADLOOP_SECOND_Z3}/z3/lib/libz3.so
               INTERFACE_INCLUDE_DIRECTORIES ${QUADLOOP_SECOND_Z3}/z3/include)
endif()
