find_package(Threads REQUIRED)

# What the tests use too.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(quadloop_bench_support STATIC ${sources})
target_link_libraries(quadloop_bench_support PUBLIC quadloop_internals)
quadloop_compile_by_folder(quadloop_bench_support)

foreach(table paper invariants polynomials goals obligations)
  file(READ suites/${table}.tsv ${table})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS suites/${table}.tsv)
endforeach()
configure_file(compare/tables.hpp.in tables.hpp @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp compare/*.cpp studies/*.cpp templates/*.cpp)
add_executable(quadloop-bench ${sources})
quadloop_compile_by_folder(quadloop-bench)
target_include_directories(quadloop-bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(quadloop-bench PRIVATE QUADLOOP_VERSION="${PROJECT_VERSION}")
# What is timed lies in the libraries, and the harness builds twice as fast like this.
target_compile_options(quadloop-bench PRIVATE -Og)
target_link_libraries(quadloop-bench PRIVATE quadloop_bench_support quadloop_z3 CLI11::CLI11
                                             nlohmann_json::nlohmann_json Threads::Threads)
