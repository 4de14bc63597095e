file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
quadloop_add_library(quadloop ${sources})
target_compile_definitions(quadloop PRIVATE QUADLOOP_VERSION="${PROJECT_VERSION}")
add_library(quadloop::quadloop ALIAS quadloop)
target_compile_features(quadloop PUBLIC cxx_std_20)
target_include_directories(
  quadloop
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE .)
target_link_libraries(
  quadloop PRIVATE quadloop::dependency::FLINT quadloop::dependency::ECM quadloop::dependency::GMP
                   $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# All headers, the private ones too, for the other parts of this project; and those with the engine.
add_library(quadloop_headers INTERFACE)
target_include_directories(quadloop_headers INTERFACE . include ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/smt2/include)
add_library(quadloop_internals INTERFACE)
target_link_libraries(quadloop_internals INTERFACE quadloop quadloop_headers)
