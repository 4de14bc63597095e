#include "loops/move_pool.hpp"

#include <algorithm>

#include "primes/modular.hpp"

namespace quadloop {
namespace {

/// The least exponent for which a power of the unit gives an integral rotation, up to `most`.
std::optional<std::size_t> integral_exponent(const SparseForm& form, const Plane& plane,
                                             const Unit& unit, std::size_t most,
                                             const Search& search) {
  // Whether the rotation is integral depends only on the unit modulo this.
  const Integer modulus = plane.discriminant * plane.content * plane.content * 2;
  const Integer trace = mod(unit.trace.numerator(), modulus);
  const auto next = [&](const Rational& now, const Rational& before) {
    return mod(trace * now.numerator() - before.numerator(), modulus);
  };
  Unit before{2, 0};
  Unit power{trace, mod(unit.root.numerator(), modulus)};
  for (std::size_t exponent = 1; exponent <= most; ++exponent) {
    search.poll();
    if (is_integral(rotation(form, plane, power))) return exponent;
    before = std::exchange(power, {next(power.trace, before.trace), next(power.root, before.root)});
  }
  return std::nullopt;
}

Unit raised(Unit unit, std::size_t exponent, const Integer& discriminant, const Search& search) {
  Unit power{2, 0};
  for (; exponent > 0; exponent /= 2) {
    search.poll();
    if (exponent % 2 != 0) power = multiply(power, unit, discriminant);
    if (exponent > 1) unit = multiply(unit, unit, discriminant);
  }
  return power;
}

}  // namespace

MovePool::MovePool(const Site& site, Search& search, bool keep_still)
    : site_(site), search_(search), keep_still_(keep_still) {
  if (!site.linear) return;
  for (const Term& term : site.chart.equation.affine.terms) {
    if (site.is_parameter(term.variable)) continue;
    if (!linear_pivot_ || abs(term.coefficient) < abs(linear_pivot_->coefficient))
      linear_pivot_ = term;
  }
}

void MovePool::close_batch() {
  std::stable_sort(moves_.begin() + static_cast<long>(closed_), moves_.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  closed_ = moves_.size();
}

std::vector<Move> MovePool::take() && {
  close_batch();
  std::vector<Move> sorted;
  sorted.reserve(moves_.size());
  for (auto& entry : moves_) sorted.push_back(std::move(entry.second));
  return sorted;
}

// A move fixes the origin if the linear part vanishes on its directions.
SparseVector MovePool::direction(Variable v) const {
  if (site_.is_parameter(v)) return {};
  if (!linear_pivot_) return axis(v);
  const Rational ratio =
      coefficient(site_.chart.equation.affine.terms, v) / linear_pivot_->coefficient;
  return primitive(add_scaled(axis(v), -ratio, axis(linear_pivot_->variable)));
}

std::optional<Variable> MovePool::sloped_variable() const {
  std::optional<Variable> best;
  for (Variable v = 0; v < site_.chart.dimension; ++v) {
    const std::size_t length = site_.form.row(v).size();
    if (length > 0 && (!best || length < site_.form.row(*best).size()) &&
        site_.has_slope(direction(v)))
      best = v;
  }
  return best;
}

void MovePool::offer(Move move) {
  if (move.empty() || (site_.linear && has_translation(move))) return;
  if (!keep_still_ && !moves(move, site_.start)) return;
  auto cost = reading_cost(move);
  // A first step of constant length makes the orbit infinite for all values of the parameters.
  const auto is_constant = [&](const Assignment& step) {
    const AffineForm first = substitute(step.value, site_.start);
    return first.terms.empty() && !first.is_zero();
  };
  if (!site_.chart.parameters.empty() && std::ranges::none_of(move, is_constant)) cost.second += 64;
  if (!cost.first || site_.domain == Domain::kRational || keep_still_)
    moves_.emplace_back(cost, std::move(move));
}

void MovePool::offer_translations(const SparseVector& direction) {
  if (!site_.linear) {
    const int sign = direction.front().coefficient.sign();
    offer(along(direction, {{}, sign}));
    offer(along(direction, {{}, -sign}));
    return;
  }
  // Any multiple of the direction may be added. One that the move keeps stands in for the number 1.
  const Term& lead = direction.front();
  std::size_t offered = 0;
  for (Variable v = 0; v < site_.chart.dimension && offered < 4; ++v) {
    const AffineForm kept{
        primitive(add_scaled(axis(v), -coefficient(direction, v) / lead.coefficient,
                             axis(lead.variable))),
        0};
    if (substitute(kept, site_.start).is_zero()) continue;
    offer(along(direction, kept));
    ++offered;
  }
  if (offered == 0)
    offer(along(direction, scaled(AffineForm::of(lead.variable), lead.coefficient.sign())));
}

void MovePool::offer_shears(const SparseVector& u, const SparseVector& v) {
  const SparseVector along_u = site_.form.apply(u);
  const SparseVector along_v = site_.form.apply(v);
  if (along_u.empty()) return offer_translations(u);
  const Rational ratio = coefficient(along_v, along_u[0].variable) / along_u[0].coefficient;
  if (add_scaled(along_v, -ratio, along_u).empty()) {
    if (const SparseVector constant = primitive(add_scaled(v, -ratio, u)); !constant.empty())
      offer_translations(constant);
    return;
  }
  for (const int sign : {1, -1}) offer(shear(site_.form, u, v, sign));
}

void MovePool::offer_shears_along(const SparseVector& u, std::span<const SparseVector> directions) {
  std::vector<Rational> slants;
  for (const SparseVector& direction : directions)
    slants.push_back(site_.form.pairing(u, direction));
  const auto pivot = static_cast<std::size_t>(
      std::ranges::min_element(slants, {},
                               [](const Rational& x) { return std::pair(x.is_zero(), abs(x)); }) -
      slants.begin());
  for (std::size_t i = 0, enough = size() + 16; i < directions.size() && size() < enough; ++i) {
    search_.poll();
    offer_shears(u, slants[i].is_zero()
                        ? directions[i]
                        : primitive(add_scaled(directions[i], -slants[i] / slants[pivot],
                                               directions[pivot])));
  }
}

void MovePool::offer_shears_in(const Plane& plane) {
  if (plane.uu.is_zero()) return offer_shears(plane.u, plane.v);
  offer_shears(primitive(add_scaled(scaled(plane.v, plane.uu), -plane.uv, plane.u)), plane.u);
}

void MovePool::offer_rotations(const Plane& plane, const Unit& unit) {
  offer(rotation(site_.form, plane, unit));
  offer(rotation(site_.form, plane, {unit.trace, -unit.root}));
}

void MovePool::offer_integer_rotations(const Plane& plane, std::size_t bits) {
  if (plane.discriminant.sign() <= 0 || exact_sqrt(plane.discriminant)) return;
  const auto unit = fundamental_unit(plane.discriminant, bits, search_);
  if (!unit) return;
  const auto exponent =
      integral_exponent(site_.form, plane, *unit, bits / unit->trace.bits(), search_);
  if (exponent) offer_rotations(plane, raised(*unit, *exponent, plane.discriminant, search_));
}

// Every state is sent to the line, which makes the loop inductive even at a singular start.
void MovePool::offer_projection(const SparseVector& u) {
  AffineForm position;  // 1 on u
  Integer common;
  for (const auto& [v, weight] : u) {
    if (common.is_one()) break;
    const Bezout step = extended_gcd(common, weight.numerator());
    position = add_scaled(scaled(position, step.x), step.y, AffineForm::of(v));
    common = step.gcd;
  }
  const AffineForm distance =
      add_scaled(add_scaled(position, -1, substitute(position, site_.start)), 1, {{}, 1});
  Move move;
  for (Variable v = 0; v < site_.chart.dimension; ++v) {
    AffineForm step =
        add_scaled(add_scaled(site_.start[v], coefficient(u, v), distance), -1, AffineForm::of(v));
    if (!step.is_zero()) move.push_back({v, std::move(step)});
  }
  offer(std::move(move));
}

}  // namespace quadloop
