// By completing squares.
#include "algebra/linear_spaces.hpp"

namespace quadloop {
namespace {

Quadratic minus_product(Quadratic polynomial, const Rational& factor, const AffineForm& a,
                        const AffineForm& b) {
  append_product(polynomial, -factor, a, b);
  collect(polynomial);
  return polynomial;
}

}  // namespace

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
        return std::vector<LinearSpace>{{base}, {other}};
      }
      weight = 1 / (coefficient(base.terms, v) * 2);
    } else if (!rest.affine.terms.empty()) {
      return std::nullopt;
    }
    rest = minus_product(std::move(rest), weight, base, base);
    squares.push_back(std::move(base));
    weights.push_back(std::move(weight));
    indefinite = weights.back().sign() != weights.front().sign();
  }
  if (!indefinite) return std::vector<LinearSpace>{squares};
  const auto ratio = squares.size() == 2 ? exact_sqrt(-weights[1] / weights[0]) : std::nullopt;
  if (!ratio) return std::nullopt;
  return std::vector<LinearSpace>{{add_scaled(squares[0], *ratio, squares[1])},
                                  {add_scaled(squares[0], -*ratio, squares[1])}};
}

}  // namespace quadloop
