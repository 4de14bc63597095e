// Coprime solutions of form = m correspond to the forms (m, b, c) of the same class, that is, to
// square roots b of the discriminant modulo 4m. The others are multiples of those for m = n / g^2.
#include "integers/representations.hpp"

#include "primes/modular.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kMaxRoots = 4'000'000;

/// Calls `visit` on every choice of one index below each size, until it returns false.
template <class Visit>
bool visit_choices(const std::vector<std::size_t>& sizes, const Search& search, Visit visit) {
  std::vector<std::size_t> choice(sizes.size());
  for (;;) {
    search.poll();
    if (!visit(choice)) return false;
    std::size_t digit = 0;
    while (digit < sizes.size() && ++choice[digit] == sizes[digit]) choice[digit++] = 0;
    if (digit == sizes.size()) return true;
  }
}

/// What one prime contributes: its part of g and of m, and a root modulo the latter.
struct LocalChoice {
  Integer common, modulus, root;
};

/// With b = 2 r + parity, the roots r of r^2 + parity r + constant.
struct RootEquation {
  Integer parity, constant;
  Integer operator()(const Integer& r) const { return (r + parity) * r + constant; }
};

std::vector<Integer> roots_mod_prime(const RootEquation& f, const Integer& discriminant,
                                     const Integer& prime) {
  std::vector<Integer> roots;
  if (prime == 2) {
    for (const int r : {0, 1}) {
      if (!f(r).is_odd()) roots.emplace_back(r);
    }
  } else if (const auto root = sqrt_mod_prime(discriminant, prime)) {
    const Integer half = exact_quotient(prime + 1, 2);
    roots.push_back(mod((*root - f.parity) * half, prime));
    if (!root->is_zero()) roots.push_back(mod((-*root - f.parity) * half, prime));
  }
  return roots;
}

std::vector<Integer> lifted_roots(const RootEquation& f, const std::vector<Integer>& roots,
                                  const Integer& modulus, const Integer& prime,
                                  const Search& search) {
  std::vector<Integer> lifted;
  for (const Integer& r : roots) {
    const Integer excess = exact_quotient(f(r), modulus);
    if (const auto inverse = inverse_mod(r * 2 + f.parity, prime)) {
      lifted.push_back(r + modulus * mod(-excess * *inverse, prime));
    } else if (divides(prime, excess)) {
      if (prime + lifted.size() > kMaxRoots)
        throw LimitExceeded("the classes of solutions pass the limit on their number");
      for (Integer digit = 0; digit < prime; digit += 1) lifted.push_back(r + modulus * digit);
    }
    search.poll();
  }
  return lifted;
}

std::vector<LocalChoice> local_choices(const RootEquation& f, const Integer& discriminant,
                                       const PrimePower& power, const Search& search) {
  std::vector<LocalChoice> choices;
  std::vector<Integer> roots{0};
  Integer modulus = 1;
  for (std::size_t exponent = 0;; ++exponent, modulus *= power.prime) {
    if ((power.exponent - exponent) % 2 == 0) {
      for (const Integer& r : roots)
        choices.push_back({pow(power.prime, (power.exponent - exponent) / 2), modulus, r});
    }
    if (exponent == power.exponent) return choices;
    roots = exponent == 0 ? roots_mod_prime(f, discriminant, power.prime)
                          : lifted_roots(f, roots, modulus, power.prime, search);
  }
}

}  // namespace

bool visit_classes(BinaryClass& form, const Integer& discriminant, const Integer& n,
                   const Factorisation& primes, const Search& search, const PairVisitor& visit) {
  const Integer parity = discriminant.residue(2);
  const RootEquation f{parity, exact_quotient(parity - discriminant, 4)};
  std::vector<std::vector<LocalChoice>> locals;
  std::vector<std::size_t> sizes;
  for (const PrimePower& power : primes) {
    sizes.push_back(locals.emplace_back(local_choices(f, discriminant, power, search)).size());
    if (sizes.back() == 0) return true;
  }
  std::vector<Integer> weights;
  weights.reserve(primes.size());
  for (const PrimePower& power : primes)
    weights.push_back(idempotent(pow(power.prime, power.exponent), abs(n)));
  return visit_choices(sizes, search, [&](const std::vector<std::size_t>& choice) {
    Integer common = 1;
    Integer m = n.sign();
    Integer root;
    for (std::size_t i = 0; i < choice.size(); ++i) {
      const LocalChoice& local = locals[i][choice[i]];
      common *= local.common;
      m *= local.modulus;
      root += local.root * weights[i];
    }
    root = mod(root, m);
    const auto point = form.represent({m, root * 2 + parity, exact_quotient(f(root), m)});
    return !point || visit({point->x * common, point->y * common});
  });
}

bool visit_divisors(const BinaryForm& form, const Integer& root, const Integer& n,
                    const Factorisation& primes, const Search& search, const PairVisitor& visit) {
  // The form is (p x + q y)(r x + s y), with integer factors by Gauss's lemma.
  Matrix2 factors{0, 1, form.b, form.c};
  if (!form.a.is_zero()) {
    const Integer first = exact_quotient(form.b + root, 2);
    const Integer p = gcd(form.a, first);
    const Integer r = exact_quotient(form.a, p);
    factors = {r, exact_quotient(first, p), p, exact_quotient(form.b - first, r)};
  }
  const Integer determinant = factors.a * factors.d - factors.b * factors.c;
  const Matrix2 adjugate{factors.d, -factors.b, -factors.c, factors.a};
  std::vector<std::size_t> sizes;
  for (const PrimePower& power : primes) sizes.push_back(power.exponent + 1);
  return visit_choices(sizes, search, [&](const std::vector<std::size_t>& exponents) {
    Integer divisor = 1;
    for (std::size_t i = 0; i < exponents.size(); ++i)
      divisor *= pow(primes[i].prime, exponents[i]);
    const Pair point = adjugate * Pair{divisor, exact_quotient(n, divisor)};
    if (!divides(determinant, point.x) || !divides(determinant, point.y)) return true;
    return visit({exact_quotient(point.x, determinant), exact_quotient(point.y, determinant)});
  });
}

}  // namespace quadloop
