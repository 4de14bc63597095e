#include "forms/pell.hpp"

#include "forms/continuant.hpp"

namespace quadloop {

Unit multiply(const Unit& a, const Unit& b, const Integer& discriminant) {
  return {(a.trace * b.trace + a.root * b.root * discriminant) / 2,
          (a.trace * b.root + a.root * b.trace) / 2};
}

// The continued fraction of (b + sqrt(D)) / 2 is symmetric, so half a period suffices (Cohen, A
// Course in Computational Algebraic Number Theory, algorithm 5.7.2).
std::optional<Unit> fundamental_unit(const Integer& discriminant, std::size_t max_bits,
                                     const Search& search) {
  const Integer root = floor_sqrt(discriminant);
  const Integer b = root.is_odd() == discriminant.is_odd() ? root : root - 1;
  Integer p = b;
  Integer q = 2;
  Integer earlier_q = exact_quotient(discriminant - p * p, q);
  Continuant convergents;
  bool odd_period = false;
  for (std::size_t step = 0; !odd_period; ++step) {
    if (step % 256 == 0) search.spend(4);
    if (2 * convergents.bits() > max_bits) return std::nullopt;
    const Integer term = floor_quotient(p + root, q);
    Integer next_p = term * q - p;
    if (next_p == p && step > 0) break;
    convergents.append(term);
    earlier_q = std::exchange(q, earlier_q + term * (p - next_p));
    p = std::move(next_p);
    odd_period = q == earlier_q;
  }
  const Matrix2 m = convergents.product();
  const Unit latest{m.a * 2 - m.c * b, m.c};
  const Unit product =
      multiply(latest, odd_period ? Unit{m.b * 2 - m.d * b, m.d} : latest, discriminant);
  Unit unit{abs(product.trace) * 2 / q, abs(product.root) * 2 / q};
  if (odd_period) unit = multiply(unit, unit, discriminant);  // its norm was -1
  if (unit.trace.bits() > max_bits) return std::nullopt;
  return unit;
}

// Every unit is (m + k sqrt(D)) / (m - k sqrt(D)), and has finite order only if its trace is
// 0, 1 or 2 up to sign.
Unit small_rational_unit(const Integer& discriminant) {
  std::optional<Unit> best;
  const auto size = [](const Unit& unit) {
    return std::pair(unit.trace.denominator(), unit.trace);
  };
  const auto offer = [&](const Integer& m, const Integer& k) {
    const Integer norm = m * m - discriminant * k * k;
    if (norm.is_zero()) return;
    Unit unit{abs(Rational(m * m * 4 - norm * 2, norm)), 0};
    if ((unit.trace.is_integer() && unit.trace <= 2) || (best && size(*best) <= size(unit))) return;
    unit.root = abs(Rational(m * k * 4, norm));
    best = std::move(unit);
  };
  for (long m = 1; m <= 6; ++m) offer(m, 1);
  offer(1, 2);
  if (discriminant > 36) {
    const Integer root = floor_sqrt(discriminant);
    for (long shift = -1; shift <= 2; ++shift) offer(root + shift, 1);
  }
  return *best;
}

}  // namespace quadloop
