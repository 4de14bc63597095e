#include "polynomials/univariate.hpp"

#include <algorithm>

#include "algebra/search.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

/// FLINT cannot be stopped, and up to this many bits in all takes milliseconds.
constexpr std::size_t kMostBits = 200'000;

struct Dense {
  explicit Dense(const Polynomial& univariate) {
    const Polynomial integral = normalised(univariate);
    std::size_t bits = 0;
    for (const PolynomialTerm& term : integral.terms()) bits += term.coefficient.bits();
    if (bits > kMostBits) throw LimitExceeded("a polynomial's numbers are too long to factor it");
    Meter::spend(Meter::kPerUnit * (4 + integral.degree() * (2 + bits / 64)));
    fmpz_poly_init(value);
    for (const auto& [monomial, coefficient] : integral.terms())
      fmpz_poly_set_coeff_fmpz(value, std::ssize(monomial), raw(coefficient.numerator()));
  }
  Dense(const Dense&) = delete;
  Dense& operator=(const Dense&) = delete;
  ~Dense() { fmpz_poly_clear(value); }

  fmpz_poly_t value;
};

/// Eigenvalues are mostly small integers, which FLINT would find by way of large numbers.
std::vector<std::vector<PolynomialTerm>> take_small_roots(Dense& dense) {
  constexpr long kMostRoot = 12;
  std::vector<std::vector<PolynomialTerm>> factors;
  for (long root = 0; root <= kMostRoot && fmpz_poly_degree(dense.value) > 2;
       root = root > 0 ? -root : 1 - root) {
    const Integer point = root;
    const auto vanishes = [&] {
      return flint_result(fmpz_poly_evaluate_fmpz, dense.value, raw(point)).is_zero();
    };
    if (!vanishes()) continue;
    factors.push_back({{{0}, 1}, {{}, -root}});
    // The division by a root has different names across FLINT's releases.
    const Dense linear{Polynomial(factors.back())};
    while (vanishes()) fmpz_poly_div(dense.value, dense.value, linear.value);
  }
  return factors;
}

}  // namespace

std::vector<Polynomial> irreducible_factors(const Polynomial& univariate) {
  Dense dense(univariate);
  std::vector<std::vector<PolynomialTerm>> factors = take_small_roots(dense);
  fmpz_poly_factor_t factorisation;
  fmpz_poly_factor_init(factorisation);
  fmpz_poly_factor(factorisation, dense.value);
  for (long i = 0; i < factorisation->num; ++i) {
    std::vector<PolynomialTerm>& terms = factors.emplace_back();
    for (Monomial power; std::ssize(power) < factorisation->p[i].length; power.push_back(0))
      terms.push_back(
          {power, flint_result(fmpz_poly_get_coeff_fmpz, factorisation->p + i, std::ssize(power))});
  }
  fmpz_poly_factor_clear(factorisation);
  std::vector<Polynomial> sorted(factors.begin(), factors.end());
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

std::vector<Rational> rational_roots(const Polynomial& univariate) {
  std::vector<Rational> roots;
  for (const Polynomial& factor : irreducible_factors(univariate)) {
    if (factor.degree() == 1) roots.push_back(-factor.constant() / factor.term(0).coefficient);
  }
  std::ranges::sort(roots, {}, [](const Rational& root) { return std::pair(root.bits(), -root); });
  return roots;
}

bool has_real_root(const Polynomial& irreducible) {
  return irreducible.degree() % 2 == 1 || fmpz_poly_num_real_roots(Dense(irreducible).value) > 0;
}

}  // namespace quadloop
