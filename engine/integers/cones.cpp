// With the vertex c / D, a solution is an isotropic vector that is congruent to -c modulo D. From
// rank 3 on, rational zeros are dense among the local ones, so local solutions suffice.
#include "integers/cones.hpp"

#include "forms/zeros.hpp"
#include "integers/local.hpp"
#include "primes/modular.hpp"

namespace quadloop {
namespace {

struct Vertex {
  Vector numerators;
  Integer denominator;

  explicit Vertex(const Point& vertex) : denominator(common_denominator(vertex)) {
    for (const Rational& x : vertex) numerators.push_back((x * denominator).numerator());
  }

  /// An integer point, other than the vertex, on the line through it with this direction.
  std::optional<Vector> point_on_line(Vector direction) const {
    remove_content(direction);
    Integer common;
    Integer multiple;  // of the direction, if any multiple is congruent to -c
    for (std::size_t i = 0; i < direction.size(); ++i) {
      const Bezout step = extended_gcd(common, direction[i]);
      multiple = mod(multiple * step.x - numerators[i] * step.y, denominator);
      common = step.gcd;
    }
    multiple = denominator.is_one() ? 1 : centred_mod(multiple, denominator);
    for (std::size_t i = 0; i < direction.size(); ++i) {
      const Integer numerator = numerators[i] + multiple * direction[i];
      if (!divides(denominator, numerator)) return std::nullopt;
      direction[i] = exact_quotient(numerator, denominator);
    }
    return direction;
  }
};

SolutionSet points_on_two_lines(const Matrix& form, const Vertex& vertex, const Vector& zero) {
  const Vector other = second_zero(form, zero, {dot(form.row(0), zero), dot(form.row(1), zero)});
  SolutionSet set{SolutionSet::kInfinite};
  for (const Vector* direction : {&zero, &other}) {
    if (const auto point = vertex.point_on_line(*direction)) set.points.push_back(point_of(*point));
  }
  return set.points.empty() ? SolutionSet::none("neither of the two lines has an integer point")
                            : set;
}

}  // namespace

Point point_of(const Vector& vector) { return {vector.begin(), vector.end()}; }

SolutionSet cone_points(const Quadric& quadric, const Point& vertex, Search& search) {
  const Matrix form = quadric.quadratic_part();
  const Vertex exact(vertex);
  const auto zero = isotropic_vector(form, search);
  if (!zero && exact.denominator.is_one()) return {SolutionSet::kFinite, {vertex}, true};
  Factorisation modulus = factor(exact.denominator, search);
  if (!zero) {
    // The answer is settled. Higher powers are tried only to name a prime that obstructs.
    for (PrimePower& power : modulus)
      power.exponent = 2 * power.exponent + 3 + height(form.entries()).bits();
  }
  for (;;) {
    const auto local = solve_congruence(quadric.gram, modulus, search);
    if (const auto* place = std::get_if<Place>(&local))
      return SolutionSet::none(*place, Domain::kInteger);
    if (!zero) return SolutionSet::none("the only rational solution is not an integer point");
    if (form.rows() == 2) return points_on_two_lines(form, exact, *zero);
    if (const auto point = exact.point_on_line(*zero))
      return {SolutionSet::kInfinite, {point_of(*point)}};
    // The nearer w is to a local zero, the nearer the second zero on its line is to w.
    Integer precision = 1;
    for (const PrimePower& power : modulus) precision *= pow(power.prime, power.exponent);
    Vector w = std::get<Vector>(local);
    for (std::size_t i = 0; i < w.size(); ++i)
      w[i] = (w[i] + precision * search.random_within(1)) * exact.denominator - exact.numerators[i];
    // Any zero will do for u, and a random one is unlikely to be orthogonal to w.
    const Vector near = second_zero(form, random_zero(form, *zero, 3, search), w);
    if (height(near).is_zero()) continue;
    if (const auto point = exact.point_on_line(near))
      return {SolutionSet::kInfinite, {point_of(*point)}};
    for (PrimePower& power : modulus) power.exponent += 1 + power.exponent / 2;
  }
}

}  // namespace quadloop
