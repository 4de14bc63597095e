// The complete methods give any solution, which can have thousands of digits. An indefinite
// equation in n variables with coefficients near A usually has one of height near A^(1/(n-2)), so
// cubes of growing size are swept for it.
#include "listing/small_points.hpp"

#include <algorithm>

#include "algebra/share.hpp"
#include "forms/lll.hpp"
#include "integers/integer_points.hpp"
#include "integers/quadric.hpp"
#include "listing/order.hpp"
#include "listing/sweep.hpp"
#include "systems/solutions_of.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kMostReduced = 24;
/// An answer of this height is left as it is.
constexpr int kSmall = 100;
/// The complete methods get this much work before the cubes do. It finds most obstructions.
constexpr std::uint64_t kFirstTry = 2000;
constexpr std::size_t kMostKept = 256;

/// With y = (z, 1) * rows.
std::vector<AffineForm> forms_of(const Matrix& rows) {
  const std::size_t n = rows.rows() - 1;
  std::vector<AffineForm> forms;
  for (std::size_t j = 0; j < n; ++j) {
    AffineForm& form = forms.emplace_back(AffineForm{{}, rows(n, j)});
    for (Variable i = 0; i < n; ++i) form.terms.push_back({i, rows(i, j)});
    collect(form.terms);
  }
  return forms;
}

Chart changed(Chart chart, const std::vector<AffineForm>& images) {
  chart.equation = substitute(chart.equation, images);
  if (chart.is_identity()) chart.embedding = identity_map(chart.dimension);
  for (AffineForm& form : chart.embedding) form = substitute(form, images);
  chart.coordinates.clear();
  return chart;
}

/// The sieve needs a square, and a shear makes one of a product.
Chart with_a_square(const Chart& chart) {
  const auto& products = chart.equation.products;
  if (std::ranges::any_of(products, [](const Product& term) { return term.first == term.second; }))
    return chart;
  std::vector<AffineForm> shear = identity_map(chart.dimension);
  shear[products[0].first].terms.push_back({products[0].second, 1});
  return changed(chart, shear);
}

/// In the problem's variables, and lower than `ceiling` if there is one.
std::vector<Point> sweep_cubes(const Chart& original, const std::optional<Rational>& ceiling,
                               const Search& search) {
  const Chart chart = with_a_square(shortened(original, search));
  const std::vector<AffineForm> slopes = gradient(chart.equation, chart.dimension);
  std::vector<Point> found;
  for (const int radius :
       chart.dimension == 3 ? std::vector{6, 110, 1000, 9999} : std::vector{6, 30, 110, 220}) {
    // The last cube is dear, and only worth it for an answer of more than four digits.
    if (!found.empty() || (radius > 110 && ceiling && *ceiling <= 9999)) break;
    sweep(chart.equation, Box(chart.dimension, {-radius, radius}), search, [&](const Point& point) {
      const auto is_level = [&](const AffineForm& slope) {
        return evaluate(slope, point).is_zero();
      };
      Point outside = chart.lifted(point);
      if (!std::ranges::all_of(slopes, is_level) && (!ceiling || height(outside) < *ceiling))
        found.push_back(std::move(outside));
      return found.size() < kMostKept;
    });
  }
  keep_first(found, kMostKept);
  return found;
}

}  // namespace

Chart shortened(const Chart& chart, const Search& search) {
  const std::size_t n = chart.dimension;
  if (chart.is_identity() || n == 0 || n > kMostReduced) return chart;
  // The squared length of a point, as a quadric whose centre is the point nearest to 0.
  Matrix gram(n + 1, n + 1);
  for (const AffineForm& form : chart.embedding) {
    search.poll();
    SparseVector terms = form.terms;
    terms.push_back({static_cast<Variable>(n), form.constant});
    for (const Term& a : terms) {
      for (const Term& b : terms)
        gram(a.variable, b.variable) += (a.coefficient * b.coefficient).numerator() * 2;
    }
  }
  Quadric length(gram);
  length.reduce(search);
  return changed(chart, forms_of(length.basis));
}

SolutionSet small_solutions_of(const Chart& chart, std::size_t wanted, Search& search) {
  const SparseForm form(chart.equation, chart.dimension);
  const auto complete_method = [&](Search& own) {
    return solutions_of(form, Domain::kInteger, wanted, own);
  };
  const auto in_chart = [&](const Point& point) {
    Point inside;
    for (const AffineForm& coordinate : chart.coordinates)
      inside.push_back(evaluate(coordinate, point));
    return chart.is_identity() ? point : inside;
  };
  if (chart.equation.is_zero() && chart.dimension > 0)
    return {SolutionSet::kInfinite,
            {in_chart(shortened(chart, search).lifted(Point(chart.dimension)))}};
  if (chart.dimension < 3 || chart.dimension > 4 || wanted == SIZE_MAX)
    return complete_method(search);
  std::optional<SolutionSet> set;
  try_within(search, kFirstTry, [&](Search& own) { set = complete_method(own); });
  std::optional<Rational> ceiling;
  for (const Point& point : set ? set->points : std::vector<Point>())
    ceiling = std::min(ceiling.value_or(height(chart.lifted(point))), height(chart.lifted(point)));
  if (set && (set->size == SolutionSet::kEmpty || set->complete || (ceiling && *ceiling <= kSmall)))
    return *set;
  const std::vector<Point> small = sweep_cubes(chart, ceiling, search);
  if (small.empty()) return set ? *set : complete_method(search);
  SolutionSet result = set_with_a_point(form, search);
  for (const Point& point : small) result.points.push_back(in_chart(point));
  if (result.size == SolutionSet::kFinite && small.size() < wanted) return complete_method(search);
  result.points.resize(std::min(small.size(), wanted));
  return result;
}

}  // namespace quadloop
