// A quadratic that changes sign and has no rational factor is zero on a dense part of its complex
// zeros, so only its multiples vanish there. Any other is zero on one or two linear spaces.
#include "check/real_zeros.hpp"

#include "algebra/echelon.hpp"
#include "algebra/linear_spaces.hpp"

namespace quadloop {

// NOLINTNEXTLINE(misc-no-recursion): the inner call has linear equations only, and goes no deeper
std::optional<bool> vanish_on_real_zeros(std::vector<Quadratic> targets,
                                         std::vector<Quadratic> equations, std::size_t variables,
                                         const Deadline& deadline) {
  for (;;) {
    QuadraticSpan span;
    Echelon linear(deadline);
    for (Quadratic& equation : equations) {
      if (const auto form = span.add(std::move(equation)); form && !linear.add(*form)) return true;
    }
    for (Quadratic& target : targets) target = span.remainder(std::move(target));
    std::erase_if(targets, [](const Quadratic& target) { return target.is_zero(); });
    if (targets.empty()) return true;
    equations = std::move(span.members());
    if (linear.rank() == 0) break;
    const std::vector<AffineForm> solution = linear.solution(variables);
    for (Quadratic& equation : equations) equation = substitute(equation, solution);
    for (Quadratic& target : targets) target = substitute(target, solution);
  }
  if (equations.size() > 1) return std::nullopt;
  const auto spaces =
      equations.empty() ? std::nullopt : linear_spaces(equations[0], variables, deadline);
  if (!spaces) return false;
  for (const LinearSpace& space : *spaces) {
    equations.clear();
    for (const AffineForm& form : space) equations.push_back({{}, form});
    if (vanish_on_real_zeros(targets, equations, variables, deadline) != true) return false;
  }
  return true;
}

}  // namespace quadloop
