find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(quadloop_cli ${sources})
set_target_properties(quadloop_cli PROPERTIES OUTPUT_NAME quadloop)
target_compile_definitions(quadloop_cli PRIVATE QUADLOOP_VERSION="${PROJECT_VERSION}")
target_link_libraries(quadloop_cli PRIVATE quadloop_z3 quadloop_internals CLI11::CLI11 Threads::Threads)
# Nothing here is hot, and the options library is slow to optimise.
target_compile_options(quadloop_cli PRIVATE -Og)
quadloop_compile_by_folder(quadloop_cli)
