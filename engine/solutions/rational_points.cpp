#include "solutions/rational_points.hpp"

#include "forms/small_zeros.hpp"
#include "forms/sparse_isotropy.hpp"

namespace quadloop {
namespace {

Point dense(const SparseVector& vector, std::size_t variables) {
  Point point(variables);
  for (const auto& [v, x] : vector) {
    if (v < variables) point[v] = x;
  }
  return point;
}

/// A smooth point from a zero of the homogenised equation that is not in its radical.
Point dehomogenise(const SparseForm& equation, const SparseVector& zero) {
  const Variable last = equation.last();
  if (const Rational scale = coefficient(zero, last); !scale.is_zero())
    return dense(scaled(zero, 1 / scale), last);
  if (equation.row(last).empty())
    return dense(scaled(primitive(zero), zero.back().coefficient.sign()), last);
  // A zero at infinity is a direction along which the equation is linear. Start where it has a
  // slope.
  const AffineForm slope = equation.derivative(zero);
  SparseVector start{{last, 1}};
  if (slope.constant.is_zero()) start.insert(start.begin(), {slope.terms.front().variable, 1});
  const Rational step = -equation.pairing(start, start) / (equation.pairing(zero, start) * 2);
  return dense(add_scaled(start, step, zero), last);
}

}  // namespace

std::optional<Point> small_smooth_point(const SparseForm& equation, const Search& search,
                                        std::optional<std::size_t> budget) {
  std::vector<Variable> coordinates = equation.window(12);
  coordinates.push_back(equation.last());
  const Matrix gram = equation.gram(coordinates);
  const auto point = small_point(gram, budget ? *budget : small_budget(gram), search);
  if (!point) return std::nullopt;
  return dense(spread(*point, coordinates), equation.last());
}

RationalPoints rational_points(const SparseForm& equation, Search& search) {
  if (auto point = small_smooth_point(equation, search)) return SmoothPoint{std::move(*point)};
  auto found = solve_form(equation, search);
  if (const auto* zero = std::get_if<SparseVector>(&found))
    return SmoothPoint{dehomogenise(equation, *zero)};
  auto& [place, vertex, direction] = std::get<Anisotropic>(found);
  if (!vertex) return NoPoint{place};
  if (direction) direction = primitive(*direction);
  return SingularSpace{place, dense(*vertex, equation.last()), direction};
}

}  // namespace quadloop
