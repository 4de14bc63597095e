# Part of quadloop's build, and also a project of its own that shows how to use quadloop.
cmake_minimum_required(VERSION 3.22)
project(quadloop_examples C CXX)

if(QUADLOOP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(quadloop GIT_REPOSITORY ${QUADLOOP_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(quadloop)
elseif(NOT TARGET quadloop::quadloop)
  find_package(quadloop 0.1 REQUIRED)
endif()

add_executable(example-c from_c.c)
target_link_libraries(example-c PRIVATE quadloop::quadloop)

add_executable(example-cpp from_cpp.cpp)
target_link_libraries(example-cpp PRIVATE quadloop::quadloop)

if(TARGET quadloop::z3)
  add_executable(example-embed embed.cpp)
  target_link_libraries(example-embed PRIVATE quadloop::z3)
endif()
