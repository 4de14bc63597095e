// Whatever is read must be a loop that the checker accepts as well formed.
#include "quadloop/quadloop.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quadloop;
  const Problem problem = parse_infix("x^2 + y^2 = 1");
  std::vector<Loop> loops;
  try {
    loops = parse_loops({reinterpret_cast<const char*>(data), size}, problem);
  } catch (const InputError&) {
    return 0;
  }
  for (const Loop& loop : loops) check(problem, loop, Deadline::after_polls(1000));
  return 0;
}
