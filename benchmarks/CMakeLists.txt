find_package(CLI11 2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(quadloop_harness STATIC ${sources})
target_link_libraries(quadloop_harness PUBLIC quadloop_z3 quadloop_internals)

add_executable(quadloop-bench main.cpp)
target_link_libraries(quadloop-bench PRIVATE quadloop_harness CLI11::CLI11)
