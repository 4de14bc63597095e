// A unimodular change splits off the radical of Q. If the equation still has a slope along it, what
// remains is a congruence; if not, a central quadric in fewer variables.
#include "integers/integer_points.hpp"

#include <algorithm>
#include <numeric>

#include "forms/lll.hpp"
#include "forms/sparse_isotropy.hpp"
#include "integers/central.hpp"
#include "integers/cones.hpp"
#include "integers/local.hpp"
#include "integers/sparse_local.hpp"
#include "solutions/rational_points.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kWindow = 12;
constexpr std::size_t kDenseVariables = 200;
constexpr std::size_t kLastResortBudget = 1'000'000;
/// The base of a cylinder is not listed whole, since the cylinder cannot be.
constexpr std::size_t kCylinderPoints = 256;

/// Drops the first variables, by setting them to zero.
Quadric without_first(Quadric quadric, std::size_t count) {
  Matrix rows(quadric.gram.rows() - count, quadric.gram.rows());
  for (std::size_t i = 0; i < rows.rows(); ++i) rows(i, count + i) = 1;
  quadric.substitute(rows);
  return quadric;
}

SolutionSet times_a_line(SolutionSet set) {
  if (set.size == SolutionSet::kEmpty) return set;
  set.size = set.points.empty() ? SolutionSet::kUnknown : SolutionSet::kInfinite;
  set.complete_up_to_translation = set.complete_up_to_translation || set.complete;
  set.complete = false;
  return set;
}

/// The first variable occurs only as slope * variable.
SolutionSet congruence_point(const Quadric& quadric, const Integer& slope, Search& search) {
  const Matrix rest = without_first(quadric, 1).gram;
  const auto found = solve_congruence(rest, factor(slope, search), search);
  if (const auto* place = std::get_if<Place>(&found))
    return SolutionSet::none(*place, Domain::kInteger);
  Vector point = std::get<Vector>(found);
  point.insert(point.begin(), exact_quotient(-value_at(rest, point), slope));
  return {SolutionSet::kInfinite, {point_of(quadric.original(point))}};
}

SolutionSet dense_points(const Matrix& gram, std::size_t wanted, Search& search) {
  Quadric quadric(gram);
  const std::size_t n = quadric.variables();
  if (height(gram.entries()).is_zero())
    return {n == 0 ? SolutionSet::kFinite : SolutionSet::kInfinite, {Point(n)}, n == 0};
  quadric.divide(quadric.content());
  const std::size_t nullity = n - rank_of(quadric.quadratic_part(), search);
  if (nullity == 0 && n > 0) return central_points(quadric.gram, wanted, search);
  if (n > 0)
    quadric.substitute(kernel_first(quadric.quadratic_part(), nullity, search).embedded(0, n + 1));

  Matrix slopes(nullity, 1);
  std::copy_n(quadric.gram.row(n).begin(), nullity, slopes.entries().begin());
  if (!height(slopes.entries()).is_zero()) {
    quadric.substitute(kernel_first(slopes, nullity - 1, search).embedded(0, n + 1));
    quadric = without_first(quadric, nullity - 1);
    SolutionSet set = congruence_point(quadric, quadric.gram(0, quadric.variables()), search);
    if (n == 1 && set.size == SolutionSet::kInfinite)
      return {SolutionSet::kFinite, set.points, true};
    return set;
  }
  if (nullity == n) return SolutionSet::none(Place::real(), Domain::kInteger);
  quadric = without_first(quadric, nullity);
  SolutionSet set = central_points(quadric.gram, std::min(wanted, kCylinderPoints), search);
  for (Point& point : set.points) {
    Vector integers;
    for (const Rational& x : point) integers.push_back(x.numerator());
    point = point_of(quadric.original(integers));
  }
  return times_a_line(std::move(set));
}

/// With the variables outside `coordinates` at zero.
SolutionSet points_among(const SparseForm& equation, std::vector<Variable> coordinates,
                         std::size_t wanted, Search& search) {
  coordinates.push_back(equation.last());
  SolutionSet set = dense_points(equation.gram(coordinates), wanted, search);
  for (Point& point : set.points) {
    search.poll();
    Point whole(equation.last());
    for (std::size_t i = 0; i < point.size(); ++i) whole[coordinates[i]] = std::move(point[i]);
    point = std::move(whole);
  }
  return set;
}

/// Long coefficients make the cycles of indefinite forms long, and a wider search worth its time.
/// For a short central conic the general method is the cheaper.
std::optional<std::size_t> search_budget(const SparseForm& equation) {
  if (equation.last() < 2 || equation.last() > 4) return std::nullopt;
  const Integer discriminant = equation.leading_discriminant();
  if (equation.last() == 2 && discriminant > (1L << 28)) return 2000;
  if (equation.last() == 2 && !discriminant.is_zero() && equation.at(2, 2).is_small()) return 9;
  return discriminant.bits() > 32 ? std::optional<std::size_t>(5000) : std::nullopt;
}

/// A cylinder over a conic, with short coefficients.
bool is_small_cylinder(const SparseForm& equation, const Search& search) {
  if (equation.last() < 3 || equation.last() > kWindow) return false;
  std::vector<Variable> all(equation.last() + 1);
  std::iota(all.begin(), all.end(), 0);
  const Matrix gram = equation.gram(all);
  return height(gram.entries()).bits() < 32 && rank_of(gram, search) <= 3;
}

/// The size of a set that holds a smooth point.
SolutionSet::Size size_given_a_point(const SparseForm& equation, const Search& search) {
  if (equation.last() == 1) return SolutionSet::kFinite;
  if (equation.last() > 2)
    return is_definite_at_infinity(equation, search) ? SolutionSet::kFinite
                                                     : SolutionSet::kInfinite;
  const Integer discriminant = equation.leading_discriminant();
  if (discriminant.sign() < 0) return SolutionSet::kFinite;
  const bool split = !discriminant.is_zero() && exact_sqrt(discriminant);
  const bool lines =
      ternary_minor(equation.gram(std::vector<Variable>{0, 1, 2}), 0, 1, 2).is_zero();
  return split && !lines ? SolutionSet::kFinite : SolutionSet::kInfinite;
}

}  // namespace

SolutionSet set_with_a_point(const SparseForm& equation, const Search& search) {
  if (size_given_a_point(equation, search) == SolutionSet::kInfinite)
    return {SolutionSet::kInfinite};
  return {SolutionSet::kFinite,
          {},
          false,
          {ReasonKind::kFinitelyMany, "there are only finitely many integer solutions"}};
}

SolutionSet integer_points(const SparseForm& equation, std::size_t wanted, Search& search) {
  const std::size_t n = equation.last();
  std::optional<Point> point = small_smooth_point(equation, search, search_budget(equation));
  if (!point && n > kWindow) {
    SolutionSet sample = points_among(equation, equation.window(kWindow), 1, search);
    // A cone's vertex would say nothing about the size of the set.
    const auto sloped = [&](Variable v) {
      return !evaluate(equation.derivative({{v, 1}}), sample.points[0]).is_zero();
    };
    if (!sample.points.empty() && std::ranges::any_of(equation.window(kWindow), sloped))
      point = std::move(sample.points[0]);
  }
  if (point) {
    const SolutionSet::Size size = size_given_a_point(equation, search);
    // Solutions of a hyperbola fall into classes, and a walk from one would miss the others.
    const bool wants_classes =
        n == 2 &&
        equation.at(0, 0).bits() + equation.at(0, 1).bits() + equation.at(1, 1).bits() < 48 &&
        equation.at(2, 2).bits() < 64;
    const bool small_cylinder = wanted > 1 && is_small_cylinder(equation, search);
    if (wanted == 1 || (size == SolutionSet::kInfinite && !wants_classes && !small_cylinder))
      return {size, {std::move(*point)}};
  }
  std::vector<Variable> occurring = equation.occurring();
  if (occurring.size() > kDenseVariables) {
    const Reason reason{ReasonKind::kIncomplete,
                        "in more than " + std::to_string(kDenseVariables) +
                            " variables only a part of the integer solutions is searched"};
    if (point) return {SolutionSet::kFinite, {std::move(*point)}, false, reason};
    const RationalPoints rational = rational_points(equation, search);
    if (const auto* none = std::get_if<NoPoint>(&rational))
      return SolutionSet::none(none->place, Domain::kInteger);
    if (const auto prime = obstructing_prime(equation, search))
      return SolutionSet::none(*prime, Domain::kInteger);
    return {
        is_definite_at_infinity(equation, search) ? SolutionSet::kFinite : SolutionSet::kUnknown,
        {},
        false,
        reason};
  }
  const bool has_free_variable = occurring.size() < n;
  SolutionSet set =
      points_among(equation, std::move(occurring),
                   has_free_variable ? std::min(wanted, kCylinderPoints) : wanted, search);
  if (has_free_variable) set = times_a_line(std::move(set));
  if (set.size != SolutionSet::kUnknown) return set;
  point = small_smooth_point(equation, search, kLastResortBudget);
  return point ? SolutionSet{SolutionSet::kInfinite, {std::move(*point)}} : set;
}

}  // namespace quadloop
