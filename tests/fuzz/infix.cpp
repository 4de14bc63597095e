// Whatever is read must print as text that reads back the same, and be fit for a search.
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
  for (const Constraint& constraint :
       problem.remainders.empty() ? problem.higher : std::vector<Constraint>()) {
    const std::string text = to_infix(constraint.polynomial, *order.variables) + " = 0";
    if (text.size() < 10'000 && restate(parse_infix(text), order).higher.at(0).polynomial.size() !=
                                    constraint.polynomial.size())
      std::abort();
  }
  // The checker guards every loop, so an internal error is the only other way to go wrong.
  const SynthesisAnswer answer = synthesise(problem, {}, Deadline().limit_work(3000));
  const auto* unknown = std::get_if<Unknown>(&answer);
  if (unknown != nullptr && unknown->reason.message.starts_with("internal error")) std::abort();
  return 0;
}
