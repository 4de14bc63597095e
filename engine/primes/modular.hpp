// Arithmetic modulo an integer, and the local symbols.
#pragma once

#include <optional>

#include "quadloop/integer.hpp"

namespace quadloop {

/// gcd = x * a + y * b
struct Bezout {
  Integer gcd, x, y;
};
Bezout extended_gcd(const Integer& a, const Integer& b);

/// For a positive modulus.
std::optional<Integer> inverse_mod(const Integer& a, const Integer& modulus);
/// The residue of least absolute value.
Integer centred_mod(const Integer& a, const Integer& modulus);
/// For coprime moduli: 1 modulo `part` and 0 modulo `whole / part`.
Integer idempotent(const Integer& part, const Integer& whole);
/// For a positive odd modulus.
int jacobi(const Integer& a, const Integer& modulus);
std::optional<Integer> sqrt_mod_prime(const Integer& a, const Integer& prime);

/// Divides a non-zero `a` by `prime` as often as possible, and says how often.
std::size_t remove_factor(Integer& a, const Integer& prime);

/// Whether a non-zero `a` is a square in the p-adic numbers.
bool is_local_square(Integer a, const Integer& prime);
/// For non-zero a and b: 1 if a x^2 + b y^2 = z^2 has a non-zero p-adic solution, else -1.
int hilbert_symbol(Integer a, Integer b, const Integer& prime);

}  // namespace quadloop
