include(${CMAKE_CURRENT_LIST_DIR}/FindDependency.cmake)
# Only those who link quadloop::z3 need Z3's headers.
quadloop_find_library(Z3 z3++.h z3)
include(${CMAKE_CURRENT_LIST_DIR}/quadloopTargets.cmake)
