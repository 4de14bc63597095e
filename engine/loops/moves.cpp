#include "loops/moves.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace quadloop {
namespace {

/// Adds a(x) u + b(x) v.
Move in_plane(const SparseVector& u, const AffineForm& a, const SparseVector& v,
              const AffineForm& b) {
  Move move = along(u, a);
  for (const auto& [variable, weight] : v) {
    auto place = std::ranges::lower_bound(move, variable, {}, &Assignment::variable);
    if (place == move.end() || place->variable != variable)
      place = move.insert(place, {variable, {}});
    place->value = add_scaled(place->value, weight, b);
  }
  std::erase_if(move, [](const Assignment& step) { return step.value.is_zero(); });
  return move;
}

}  // namespace

SparseVector direction_from(const SparseVector& weights, std::span<const SparseVector> directions) {
  SparseVector sum;
  for (const auto& [i, weight] : weights) {
    for (const Term& term : directions[i])
      sum.push_back({term.variable, weight * term.coefficient});
  }
  collect(sum);
  return primitive(std::move(sum));
}

SparseVector direction_from(std::span<const Integer> weights,
                            std::span<const SparseVector> directions) {
  SparseVector sparse;
  for (const Integer& weight : weights)
    sparse.push_back({static_cast<Variable>(sparse.size()), weight});
  return direction_from(sparse, directions);
}

SparseVector random_direction(std::span<const SparseVector> directions, long radius,
                              Search& search) {
  Vector weights(directions.size());
  for (Integer& weight : weights) weight = search.random_within(radius);
  return direction_from(weights, directions);
}

Move along(const SparseVector& direction, const AffineForm& amount) {
  Move move;
  for (const auto& [variable, weight] : direction)
    move.push_back({variable, scaled(amount, weight)});
  return move;
}

Move shear(const SparseForm& equation, const SparseVector& u, const SparseVector& v, int sign) {
  const AffineForm along_u = equation.derivative(u);
  const AffineForm along_v = equation.derivative(v);
  const Rational q = equation.pairing(v, v) / 2;
  const Rational common = gcd(content(along_u), content(along_v));
  if (common.is_zero()) return {};
  // A small scale can leave a fraction in the second term. The scale 1 never does.
  const Rational least = along_u.is_zero() ? common : content(along_u);
  for (const Rational& scale :
       {sign / least, 2 * sign / least, sign / common, 2 * sign / common, Rational(sign)}) {
    const AffineForm step = scaled(along_u, scale);
    Move move = in_plane(u, scaled(add_scaled(along_v, q, step), -scale), v, step);
    if (is_integral(move)) return move;
  }
  throw std::logic_error("a shear of integer vectors is not integral");
}

Plane::Plane(const SparseForm& equation, SparseVector first, SparseVector second)
    : u(std::move(first)),
      v(std::move(second)),
      uu(equation.pairing(u, u).numerator()),
      uv(equation.pairing(u, v).numerator()),
      vv(equation.pairing(v, v).numerator()),
      content(gcd(uv, exact_quotient(gcd(uu, vv), 2))) {
  if (!content.is_zero()) discriminant = exact_quotient(uv * uv - uu * vv, content * content);
}

// With H the plane's Gram matrix and J the quarter turn, the unit acts as trace/2 + root/2 * J H
// on the offset from the centre, which is the inverse of H times (g(x,u), g(x,v)).
Move rotation(const SparseForm& equation, const Plane& plane, const Unit& unit) {
  const AffineForm along_u = equation.derivative(plane.u);
  const AffineForm along_v = equation.derivative(plane.v);
  const Rational inward =
      (2 - unit.trace) / (plane.discriminant * plane.content * plane.content * 2);
  const Rational sideways = unit.root / (plane.content * 2);
  return in_plane(
      plane.u,
      add_scaled(scaled(along_u, inward * plane.vv), -inward * plane.uv - sideways, along_v),
      plane.v,
      add_scaled(scaled(along_v, inward * plane.uu), sideways - inward * plane.uv, along_u));
}

Move scaling(std::span<const Variable> variables, const Point& vertex, const Rational& factor) {
  Move move;
  for (const Variable v : variables)
    move.push_back({v, {{{v, factor - 1}}, (1 - factor) * vertex[v]}});
  return move;
}

Move reflection(const SparseForm& equation, const SparseVector& u) {
  return along(u, scaled(equation.derivative(u), -2 / equation.pairing(u, u)));
}

Move compose(const Move& first, const Move& second, std::size_t variables) {
  std::vector<AffineForm> between = identity_map(variables);
  std::map<Variable, AffineForm> steps;
  for (const auto& [v, step] : first) between[v] = add_scaled(between[v], 1, steps[v] = step);
  for (const auto& [v, step] : second)
    steps[v] = add_scaled(steps[v], 1, substitute(step, between));
  Move move;
  for (auto& [v, step] : steps) {
    if (!step.is_zero()) move.push_back({v, std::move(step)});
  }
  return move;
}

Point moved(Point point, const Move& move) {
  std::vector<Rational> steps;
  steps.reserve(move.size());
  for (const Assignment& step : move) steps.push_back(evaluate(step.value, point));
  for (std::size_t i = 0; i < move.size(); ++i) point[move[i].variable] += steps[i];
  return point;
}

bool has_translation(const Move& move) {
  return std::ranges::any_of(move,
                             [](const Assignment& step) { return !step.value.constant.is_zero(); });
}

bool is_integral(const Move& move) {
  return std::ranges::all_of(move, [](const Assignment& step) {
    return step.value.constant.is_integer() &&
           std::ranges::all_of(step.value.terms, &Rational::is_integer, &Term::coefficient);
  });
}

bool moves(const Move& move, const State& state) {
  return std::ranges::any_of(
      move, [&](const Assignment& step) { return !substitute(step.value, state).is_zero(); });
}

std::pair<bool, std::size_t> reading_cost(const Move& move) {
  std::size_t size = 0;
  for (const auto& [variable, value] : move) {
    for (const Term& term : value.terms)
      size += 8 + 4 * term.coefficient.bits() + (term.coefficient.sign() < 0 ? 1 : 0);
    // People count up rather than down.
    size += 4 * value.constant.bits() + (value.constant.sign() >= 0 ? 0
                                         : value.terms.empty()      ? 12
                                                                    : 1);
  }
  return {!is_integral(move), size};
}

Move as_move(std::vector<Assignment> update) {
  for (auto& [variable, value] : update) value = add_scaled(value, -1, AffineForm::of(variable));
  return update;
}

std::vector<Assignment> as_update(Move move) {
  for (auto& [variable, value] : move) value = add_scaled(value, 1, AffineForm::of(variable));
  return move;
}

}  // namespace quadloop
