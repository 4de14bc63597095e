# Copies what `program` loads into `libraries`, but for the C and C++ run-times. Where Debian's
# packages gave them, their licences and sources are noted in `licences`.
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR loaded
     PRE_EXCLUDE_REGEXES "^(ld-.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+))\\.so")
list(FILTER loaded EXCLUDE REGEX "/libquadloop[^/]*$")
find_program(dpkg_query dpkg-query)
file(MAKE_DIRECTORY ${libraries} ${licences})

function(note_licence_of package)
  file(REAL_PATH /usr/share/doc/${package}/copyright copyright)
  if(NOT EXISTS ${copyright})
    return()
  endif()
  file(COPY_FILE ${copyright} ${licences}/${package}.txt)
  # Debian keeps the texts of the common licences apart.
  file(READ ${copyright} text)
  string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" common "${text}")
  foreach(path IN LISTS common)
    cmake_path(GET path FILENAME name)
    if(EXISTS ${path})
      file(COPY_FILE ${path} ${licences}/${name})
    endif()
  endforeach()
  execute_process(COMMAND ${dpkg_query} --show "--showformat=\${source:Package}=\${source:Version}" ${package}
                  OUTPUT_VARIABLE source)
  file(APPEND ${licences}/SOURCES.txt "${package}: apt source ${source}\n")
endfunction()

foreach(library IN LISTS loaded)
  cmake_path(GET library FILENAME name)
  file(REAL_PATH ${library} real)
  file(COPY_FILE ${real} ${libraries}/${name})
  if(dpkg_query)
    execute_process(COMMAND ${dpkg_query} --search ${real} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" package "${owner}")
    note_licence_of("${package}")
  endif()
endforeach()
# These two are compiled in.
note_licence_of(libcli11-dev)
note_licence_of(nlohmann-json3-dev)
