# Makes the target quadloop::dependency::NAME if the library is there. Debian ships no CMake
# packages for the ones that we use.
function(quadloop_find_library name header library)
  find_path(QUADLOOP_${name}_INCLUDE_DIR ${header})
  find_library(QUADLOOP_${name}_LIBRARY ${library})
  if(QUADLOOP_${name}_INCLUDE_DIR AND QUADLOOP_${name}_LIBRARY AND NOT TARGET quadloop::dependency::${name})
    add_library(quadloop::dependency::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(
      quadloop::dependency::${name}
      PROPERTIES IMPORTED_LOCATION ${QUADLOOP_${name}_LIBRARY}
                 INTERFACE_INCLUDE_DIRECTORIES ${QUADLOOP_${name}_INCLUDE_DIR})
  endif()
endfunction()
