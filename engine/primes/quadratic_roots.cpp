// For a root r modulo p, every coefficient of f(r + p t) is a multiple of p. Divide by it, and go
// on with t until the whole power of p is used up. The Chinese remainder theorem joins the primes.
#include "primes/quadratic_roots.hpp"

#include <algorithm>

#include "primes/modular.hpp"

namespace quadloop {
namespace {

using Coefficients = std::array<Integer, 3>;

/// For an f that is not zero modulo the prime.
std::vector<Integer> roots_mod_prime(const Coefficients& f, const Integer& prime) {
  std::vector<Integer> roots;
  if (prime == 2) {
    if (!f[0].is_odd()) roots.emplace_back(0);
    if (!(f[0] + f[1] + f[2]).is_odd()) roots.emplace_back(1);
  } else if (const auto inverse = inverse_mod(f[2] * 2, prime)) {
    const auto root = sqrt_mod_prime(f[1] * f[1] - f[0] * f[2] * 4, prime);
    if (root) roots.push_back(mod((*root - f[1]) * *inverse, prime));
    if (root && !root->is_zero()) roots.push_back(mod((-*root - f[1]) * *inverse, prime));
  } else if (const auto slope = inverse_mod(f[1], prime)) {
    roots.push_back(mod(-f[0] * *slope, prime));
  }
  return roots;
}

std::vector<Progression> roots_mod_power(const Coefficients& f, const PrimePower& power,
                                         const Search& search) {
  struct Branch {
    Progression progression;
    Coefficients rest;
    std::size_t exponent;
  };
  const Integer& p = power.prime;
  std::vector<Progression> found;
  for (std::vector<Branch> open{{{0, 1}, f, power.exponent}}; !open.empty();) {
    search.poll();
    auto [progression, g, exponent] = std::move(open.back());
    open.pop_back();
    for (; exponent > 0 && std::ranges::all_of(g, [&](const Integer& c) { return divides(p, c); });
         --exponent) {
      for (Integer& c : g) c = exact_quotient(c, p);
    }
    if (exponent == 0) {
      found.push_back(progression);
      continue;
    }
    for (const Integer& r : roots_mod_prime(g, p)) {
      open.push_back({{progression.residue + progression.modulus * r, progression.modulus * p},
                      {(g[2] * r + g[1]) * r + g[0], (g[2] * r * 2 + g[1]) * p, g[2] * p * p},
                      exponent});
    }
  }
  return found;
}

}  // namespace

std::vector<Progression> quadratic_roots(const Coefficients& f, const Factorisation& modulus,
                                         std::size_t most, const Search& search) {
  std::vector<std::vector<Progression>> locals;
  for (const PrimePower& power : modulus) {
    if (locals.emplace_back(roots_mod_power(f, power, search)).empty()) return {};
  }
  std::vector<Progression> all{{0, 1}};
  for (const std::vector<Progression>& local : locals) {
    if (all.size() * local.size() > most)
      throw LimitExceeded("the classes of solutions pass the limit on their number");
    for (const Progression& a : std::exchange(all, {})) {
      search.poll();
      for (const Progression& b : local) {
        const Integer both = a.modulus * b.modulus;
        const Integer weight = b.modulus.is_one() ? 0 : idempotent(b.modulus, both);
        all.push_back({mod(a.residue + (b.residue - a.residue) * weight, both), both});
      }
    }
  }
  return all;
}

}  // namespace quadloop
