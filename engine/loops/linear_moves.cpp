#include "loops/linear_moves.hpp"

#include <algorithm>

namespace quadloop {
namespace {

constexpr std::size_t kMaxPower = 1024;
constexpr std::size_t kSimplifiedVariables = 16;

/// Adds multiples of the equations to each step, where that makes it easier to read.
void simplify(Move& move, const std::vector<AffineForm>& equations) {
  for (Assignment& step : move) {
    for (const AffineForm& equation : equations) {
      for (const Term& term : equation.terms) {
        const Rational factor = -coefficient(step.value.terms, term.variable) / term.coefficient;
        if (factor.is_zero()) continue;
        Assignment other{step.variable, add_scaled(step.value, factor, equation)};
        if (reading_cost({other}) < reading_cost({step})) step = std::move(other);
      }
    }
  }
}

}  // namespace

Move lifted(const Chart& chart, Move move) {
  if (chart.is_identity()) return move;
  std::vector<AffineForm> steps(chart.dimension);
  for (const auto& [v, step] : move) steps[v] = chart.pulled_back(step);
  move.clear();
  for (Variable v = 0; v < chart.embedding.size(); ++v) {
    AffineForm step = substitute({chart.embedding[v].terms, 0}, steps);
    if (!step.is_zero()) move.push_back({v, std::move(step)});
  }
  if (chart.embedding.size() <= kSimplifiedVariables) simplify(move, chart.linear_equations());
  return move;
}

std::optional<AffineForm> unit_on(const std::vector<AffineForm>& equations) {
  std::optional<AffineForm> best;
  const auto cost = [](const AffineForm& unit) {
    return std::pair(content(unit).denominator(), unit.terms.size());
  };
  for (const AffineForm& equation : equations) {
    if (equation.constant.is_zero()) continue;
    AffineForm unit{scaled(equation.terms, -1 / equation.constant), 0};
    if (!best || cost(unit) <= cost(*best)) best = std::move(unit);
  }
  return best;
}

// Modulo any number an invertible integer move has finite order, so some power has a translation
// that the unit's denominator divides.
std::optional<Move> homogenised(const Move& move, const AffineForm& unit, std::size_t variables,
                                Domain domain, const Search& search) {
  const Integer denominator = domain == Domain::kInteger ? content(unit).denominator() : 1;
  const auto divisible = [&](const Assignment& step) {
    return denominator.is_one() || divides(denominator, step.value.constant.numerator());
  };
  const std::size_t longest = kReadableCost + reading_cost(move).second;
  Move power = move;
  const Move twice = denominator.is_one() ? Move() : compose(move, move, variables);
  // A translation or a scaling stays on one line, along which it may go any multiple of its way.
  const auto same_line = [&](const Assignment& a, const Assignment& b) {
    return a.variable == b.variable &&
           scaled(a.value, content(twice[0].value) / content(move[0].value)) == b.value;
  };
  const bool straight = std::ranges::equal(move, twice, same_line);
  for (std::size_t exponent = 1; !std::ranges::all_of(power, divisible); ++exponent) {
    search.poll();
    if (straight) {
      for (Assignment& step : power) step.value = scaled(step.value, denominator);
    } else if (exponent == kMaxPower) {
      return std::nullopt;
    } else {
      power = compose(power, move, variables);
      if (reading_cost(power).second > longest) return std::nullopt;
    }
  }
  for (auto& [v, step] : power) step = add_scaled({step.terms, 0}, step.constant, unit);
  return power;
}

// In the coordinates w and L the equation is a w^2 + L, which (k w, k^2 L) multiplies by k^2.
std::optional<Move> parabola_scaling(const Site& site) {
  const SparseForm& form = site.form;
  const AffineForm& lower = site.chart.equation.affine;
  if (site.chart.dimension != 2 || !site.chart.parameters.empty() ||
      site.chart.equation.products.empty() || !lower.constant.is_zero())
    return std::nullopt;
  if (!form.leading_discriminant().is_zero()) return std::nullopt;
  const Variable v = form.at(0, 0).is_zero() ? 1 : 0;
  const SparseVector along_axis =
      primitive(add_scaled(scaled(axis(1 - v), form.at(v, v)), -form.at(0, 1), axis(v)));
  const Rational slope = form.derivative(along_axis).constant;
  if (slope.is_zero()) return std::nullopt;
  const auto stretch = [&](const Rational& k) {
    const std::vector<Variable> both{0, 1};
    return compose(scaling(both, Point(2), k), along(along_axis, scaled(lower, (k - 1) / slope)),
                   2);
  };
  Move doubling = stretch(2);
  return is_integral(doubling) || site.domain == Domain::kRational ? doubling
                                                                   : stretch(abs(slope) + 1);
}

std::optional<Move> ray_scaling(const Site& site) {
  if (!site.chart.parameters.empty()) return std::nullopt;
  State ray;
  for (const AffineForm& value : site.start)
    ray.push_back(scaled(AffineForm::of(0), value.constant));
  if (!substitute(site.chart.equation, ray).is_zero()) return std::nullopt;
  SparseVector direction;
  for (Variable v = 0; v < ray.size(); ++v) direction.push_back({v, site.start[v].constant});
  collect(direction);
  if (direction.empty()) return std::nullopt;
  direction = primitive(direction);
  // Every state is sent to the line, which keeps the loop inductive.
  const Term lead =
      std::ranges::min(direction, {}, [](const Term& term) { return abs(term.coefficient); });
  const AffineForm position = scaled(AffineForm::of(lead.variable), 2 * lead.coefficient.sign());
  Move move;
  for (Variable v = 0; v < ray.size(); ++v)
    move.push_back(
        {v, add_scaled(scaled(position, coefficient(direction, v)), -1, AffineForm::of(v))});
  return move;
}

}  // namespace quadloop
