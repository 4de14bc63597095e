file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(quadloop_z3 ${sources})
add_library(quadloop::z3 ALIAS quadloop_z3)
target_include_directories(quadloop_z3 PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(
  quadloop_z3
  PUBLIC quadloop quadloop::dependency::Z3
  PRIVATE $<BUILD_INTERFACE:quadloop_internals>)
