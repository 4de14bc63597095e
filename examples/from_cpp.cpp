// The engine from C++: the division loop, as data and as text.
#include <iostream>

#include "quadloop/quadloop.hpp"

int main() {
  try {
    quadloop::ProblemOptions options;
    options.parameters = {"x", "y"};
    const quadloop::Problem problem =
        quadloop::restate(quadloop::parse_infix("q*y + r = x"), options);
    const quadloop::SynthesisAnswer answer =
        quadloop::synthesise(problem, {}, quadloop::Deadline::after(std::chrono::seconds(10)));
    if (const auto* found = std::get_if<quadloop::Loops>(&answer)) {
      for (const auto& [variable, value] : found->loops[0].update) {
        std::cout << problem.variables[variable] << " becomes "
                  << quadloop::to_infix(value, problem.variables) << '\n';
      }
    } else {
      quadloop::write_text(std::cout, problem, answer);
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
