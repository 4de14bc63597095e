#include "symmetries/lines.hpp"

#include <algorithm>

#include "loops/linear_moves.hpp"
#include "polynomials/substitution.hpp"
#include "symmetries/starts.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kLineGuesses = 60;
constexpr std::size_t kDirectionsEach = 3;
constexpr std::size_t kMostDirections = 24;

/// Primitive zeros of forms in the locals: those whose first entry other than 0 is at each in turn.
std::vector<SparseVector> directions_of(const System& system, std::vector<Polynomial> forms,
                                        std::size_t each, Search& search) {
  for (const Variable v : system.parameters) forms.push_back(Polynomial::of(v));
  std::vector<SparseVector> directions;
  for (const Variable first : system.locals()) {
    forms.push_back(Polynomial::of(first) - Polynomial(1));
    PointSearch points(forms, system.variables, Domain::kRational, search);
    for (std::size_t k = 0; k < each && directions.size() < kMostDirections; ++k) {
      const auto point = points.next(kLineGuesses);
      if (!point) break;
      SparseVector direction;
      for (Variable v = 0; v < point->size(); ++v) direction.push_back({v, (*point)[v]});
      collect(direction);
      directions.push_back(primitive(std::move(direction)));
    }
    forms.back() = Polynomial::of(first);
  }
  return directions;
}

/// The coefficients of the equations at point + t * direction, by monomials in `formal` and t.
std::vector<Polynomial> along_line(const System& system, const std::vector<Polynomial>& point,
                                   const std::vector<Polynomial>& direction,
                                   std::vector<Variable> formal) {
  formal.push_back(static_cast<Variable>(system.variables));
  std::vector<Polynomial> images;
  for (Variable v = 0; v < system.variables; ++v)
    images.push_back(point[v] + Polynomial::of(formal.back()) * direction[v]);
  const Substitution on_line(std::move(images));
  std::vector<Polynomial> conditions;
  for (const Polynomial& equation : system.equations) {
    for (const auto& entry : coefficients_by(on_line(equation), formal))
      conditions.push_back(entry.second);
  }
  return conditions;
}

/// An integer form that is 1 on a primitive vector, by Euclid's algorithm.
SparseVector dual_to(const SparseVector& direction) {
  SparseVector form;
  Integer value;
  SparseVector sorted = direction;
  std::ranges::stable_sort(sorted, {}, [](const Term& term) { return abs(term.coefficient); });
  for (std::size_t i = 0; i < sorted.size() && !abs(value).is_one(); ++i) {
    SparseVector other = axis(sorted[i].variable);
    for (Integer rest = sorted[i].coefficient.numerator(); !rest.is_zero();) {
      const Integer quotient = nearest_quotient(value, rest);
      form = std::exchange(other, add_scaled(form, -quotient, other));
      value = std::exchange(rest, value - quotient * rest);
    }
  }
  return scaled(form, value);
}

/// x goes to s + (l(x - s) + 1) v, where l(v) = 1. A line through 0 can also be doubled.
Line line_at(const Variety& variety, const State& point, const SparseVector& direction) {
  AffineForm position{dual_to(direction), 0};
  position = add_scaled(position, -1, substitute(position, point));
  Line line{variety.chart.lifted(point), {}};
  for (const AffineForm& next :
       {add_scaled(position, 1, {{}, 1}), add_scaled(position, -1, {{}, 1}),
        scaled(AffineForm{position.terms, 0}, 2)}) {
    Move move;
    for (const Variable v : variety.system.locals()) {
      AffineForm step =
          add_scaled(add_scaled(point[v], coefficient(direction, v), next), -1, AffineForm::of(v));
      if (!step.is_zero()) move.push_back({v, std::move(step)});
    }
    line.moves.push_back(lifted(variety.chart, std::move(move)));
  }
  return line;
}

}  // namespace

std::vector<Line> lines_through(const Variety& variety, const State& point, Search& search) {
  const System& system = variety.system;
  const State inner = variety.chart.restricted(point);
  std::vector<Polynomial> direction(system.variables);
  for (const Variable v : system.locals()) direction[v] = Polynomial::of(v);
  std::vector<Polynomial> forms =
      along_line(system, {inner.begin(), inner.end()}, direction, system.parameters);
  std::vector<Line> lines;
  for (const SparseVector& found : directions_of(system, std::move(forms), 1, search))
    lines.push_back(line_at(variety, inner, found));
  return lines;
}

std::vector<Line> lines_by_direction(const Variety& variety, Search& search) {
  const System& system = variety.system;
  std::vector<Polynomial> highest;
  for (const Polynomial& equation : variety.ideal.basis())
    highest.push_back(equation.highest_part());
  const std::vector<AffineForm> unknown = identity_map(system.variables);
  for (const SparseVector& direction : directions_of(system, highest, kDirectionsEach, search)) {
    std::vector<Polynomial> numbers(system.variables);
    for (const auto& [v, value] : direction) numbers[v] = Polynomial(value);
    std::vector<Polynomial> conditions =
        along_line(system, {unknown.begin(), unknown.end()}, numbers, {});
    for (Polynomial& condition : conditions) condition = variety.outside(condition);
    Starts points(variety, conditions, search);
    for (const State& point : points.first(1, kLineGuesses))
      return {line_at(variety, variety.chart.restricted(point), direction)};
  }
  return {};
}

}  // namespace quadloop
