#include "primes/modular.hpp"

#include "algebra/flint.hpp"

namespace quadloop {

Bezout extended_gcd(const Integer& a, const Integer& b) {
  Bezout result;
  fmpz_xgcd_canonical_bezout(raw(result.gcd), raw(result.x), raw(result.y), raw(a), raw(b));
  return result;
}

std::optional<Integer> inverse_mod(const Integer& a, const Integer& modulus) {
  Integer inverse;
  if (modulus.is_one()) return inverse;
  if (fmpz_invmod(raw(inverse), raw(mod(a, modulus)), raw(modulus)) == 0) return std::nullopt;
  return inverse;
}

Integer centred_mod(const Integer& a, const Integer& modulus) {
  return a - nearest_quotient(a, modulus) * modulus;
}

Integer idempotent(const Integer& part, const Integer& whole) {
  const Integer rest = exact_quotient(whole, part);
  return rest * inverse_mod(rest, part).value();
}

int jacobi(const Integer& a, const Integer& modulus) {
  return fmpz_jacobi(raw(mod(a, modulus)), raw(modulus));
}

std::optional<Integer> sqrt_mod_prime(const Integer& a, const Integer& prime) {
  const Integer residue = mod(a, prime);
  if (residue <= 1) return residue;
  Integer root;
  if (fmpz_sqrtmod(raw(root), raw(residue), raw(prime)) == 0) return std::nullopt;
  return root;
}

std::size_t remove_factor(Integer& a, const Integer& prime) {
  return static_cast<std::size_t>(fmpz_remove(raw(a), raw(a), raw(prime)));
}

bool is_local_square(Integer a, const Integer& prime) {
  if (remove_factor(a, prime) % 2 != 0) return false;
  return prime == 2 ? a.residue(8) == 1 : jacobi(a, prime) == 1;
}

// Serre, A Course in Arithmetic, chapter III, theorem 1.
int hilbert_symbol(Integer a, Integer b, const Integer& prime) {
  const bool a_odd_power = remove_factor(a, prime) % 2 != 0;
  const bool b_odd_power = remove_factor(b, prime) % 2 != 0;
  const auto character = [&](const Integer& unit) {
    if (prime != 2) return jacobi(unit, prime);
    return unit.residue(8) == 1 || unit.residue(8) == 7 ? 1 : -1;
  };
  const bool flipped = prime == 2 ? a.residue(4) == 3 && b.residue(4) == 3
                                  : a_odd_power && b_odd_power && prime.residue(4) == 3;
  return (flipped ? -1 : 1) * (a_odd_power ? character(b) : 1) * (b_odd_power ? character(a) : 1);
}

}  // namespace quadloop
