// Whatever is read must print as text that reads back the same.
#include <cstdlib>

#include "quadloop/quadloop.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quadloop;
  const Deadline deadline = Deadline::after_polls(200);
  Problem problem;
  try {
    problem = parse_infix(decode_text({reinterpret_cast<const char*>(data), size}), deadline);
  } catch (const InputError&) {
    return 0;
  } catch (const Interrupted&) {
    return 0;
  }
  ProblemOptions order;
  order.variables.emplace();
  for (std::size_t v = 0; v < problem.variables.size(); ++v)
    order.variables->push_back("x" + std::to_string(v));
  for (const Quadratic& equation : problem.equations) {
    const std::string text = to_infix(equation, *order.variables) + " = 0";
    if (text.size() < 10'000 && restate(parse_infix(text), order).equations[0] != equation)
      std::abort();
  }
  return 0;
}
