find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS unit_test_framework)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
file(GLOB suites CONFIGURE_DEPENDS */*_test.cpp)
add_executable(quadloop_tests ${support} ${suites})
target_compile_definitions(quadloop_tests PRIVATE QUADLOOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests' own code is not what takes the time, and optimising it would double the build.
target_compile_options(quadloop_tests PRIVATE -O0)
target_link_libraries(quadloop_tests PRIVATE quadloop_harness Boost::unit_test_framework)
add_dependencies(quadloop_tests quadloop_programs)

# Each NAME_test.cpp holds the suite NAME.
foreach(file IN LISTS suites)
  string(REGEX REPLACE ".*/(.*)_test\\.cpp" "\\1" suite ${file})
  add_test(NAME ${suite} COMMAND quadloop_tests --run_test=${suite}_suite)
  set_tests_properties(${suite} PROPERTIES TIMEOUT 600)
endforeach()

foreach(study forms scale)
  add_test(NAME bench_${study} COMMAND quadloop-bench ${study} --slice)
endforeach()
