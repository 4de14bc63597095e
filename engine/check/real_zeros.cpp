// A quadratic that changes sign and has no rational factor is zero on a dense part of its complex
// zeros, so only its multiples vanish there. Any other is zero on one or two linear spaces.
#include "check/real_zeros.hpp"

#include "algebra/echelon.hpp"

namespace quadloop {
namespace {

using LinearSpace = std::vector<Quadratic>;

Quadratic minus_product(Quadratic polynomial, const Rational& factor, const AffineForm& a,
                        const AffineForm& b) {
  append_product(polynomial, -factor, a, b);
  collect(polynomial);
  return polynomial;
}

/// The real zeros as a union of rational linear spaces, if they are one. By completing squares.
std::optional<std::vector<LinearSpace>> linear_spaces(Quadratic rest, std::size_t variables,
                                                      const Deadline& deadline) {
  LinearSpace squares;
  std::vector<Rational> weights;
  bool indefinite = false;
  while (!rest.is_zero()) {
    deadline.poll();
    if (indefinite) return std::nullopt;
    AffineForm base{{}, 1};
    Rational weight = rest.affine.constant;
    if (!rest.products.empty()) {
      const Product lead = rest.products.front();
      const std::vector<AffineForm> derivatives = gradient(rest, variables);
      const Variable v = coefficient(derivatives[lead.first].terms, lead.first).is_zero()
                             ? lead.second
                             : lead.first;
      base = derivatives[v];
      if (coefficient(base.terms, v).is_zero()) {
        const AffineForm& other = derivatives[lead.first];
        if (!squares.empty() || !minus_product(rest, 1 / lead.coefficient, base, other).is_zero())
          return std::nullopt;
        return std::vector<LinearSpace>{{{{}, base}}, {{{}, other}}};
      }
      weight = 1 / (coefficient(base.terms, v) * 2);
    } else if (!rest.affine.terms.empty()) {
      return std::nullopt;
    }
    rest = minus_product(std::move(rest), weight, base, base);
    squares.push_back({{}, std::move(base)});
    weights.push_back(std::move(weight));
    indefinite = weights.back().sign() != weights.front().sign();
  }
  if (!indefinite) return std::vector<LinearSpace>{squares};
  const auto ratio = squares.size() == 2 ? exact_sqrt(-weights[1] / weights[0]) : std::nullopt;
  if (!ratio) return std::nullopt;
  return std::vector<LinearSpace>{{add_scaled(squares[0], *ratio, squares[1])},
                                  {add_scaled(squares[0], -*ratio, squares[1])}};
}

}  // namespace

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
    if (vanish_on_real_zeros(targets, space, variables, deadline) != true) return false;
  }
  return true;
}

}  // namespace quadloop
