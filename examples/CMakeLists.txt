add_executable(example-embed embed.cpp)
target_link_libraries(example-embed PRIVATE quadloop::z3)
