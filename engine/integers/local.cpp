// A zero modulo p with non-zero gradient lifts to every power of p (Hensel). If there is none, all
// zeros satisfy a linear congruence, and substituting it loses no solution. So nothing branches.
#include "integers/local.hpp"

#include <algorithm>

#include "primes/modular.hpp"

namespace quadloop {
namespace {

Vector combination(const Vector& a, const Integer& factor, const Vector& b,
                   const Integer& modulus) {
  Vector sum(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) sum[i] = mod(a[i] + factor * b[i], modulus);
  return sum;
}

/// A zero outside the radical modulo an odd prime. Three orthogonal vectors always hold one.
std::optional<Vector> projective_zero(const Matrix& gram, const Integer& prime,
                                      const Search& search) {
  std::vector<Vector> orthogonal;
  Vector norms;
  for (std::size_t i = 0; i < gram.rows() && orthogonal.size() < 3; ++i) {
    Vector next(gram.rows());
    next[i] = 1;
    for (std::size_t k = 0; k < orthogonal.size(); ++k) {
      next = combination(next, -dot(gram.row(i), orthogonal[k]) * *inverse_mod(norms[k], prime),
                         orthogonal[k], prime);
    }
    const Vector image = next * gram;
    if (divides(prime, content(image))) continue;
    norms.push_back(mod(dot(image, next), prime));
    if (norms.back().is_zero()) return next;
    orthogonal.push_back(std::move(next));
  }
  if (orthogonal.size() < 2) return std::nullopt;
  const Integer inverse = *inverse_mod(norms[0], prime);
  for (Integer z = 0;; z += 1) {
    search.poll();
    const Vector rest = combination(orthogonal[1], z, orthogonal.back(), prime);
    if (const auto x = sqrt_mod_prime(-(norms[1] + z * z * norms.back()) * inverse, prime))
      return combination(rest, *x, orthogonal[0], prime);
    if (orthogonal.size() == 2) return std::nullopt;
  }
}

std::optional<Vector> smooth_zero_at_odd_prime(const Matrix& gram, const Integer& prime,
                                               const Search& search) {
  std::optional<Vector> zero = projective_zero(gram, prime, search);
  if (!zero) return std::nullopt;
  if (zero->back().is_zero()) {
    // A zero at infinity is a direction along which the polynomial is linear.
    const Vector slope = *zero * gram;
    Vector start(gram.rows());
    start.back() = 1;
    for (std::size_t i = 0; divides(prime, dot(slope, start)); ++i)
      start[i] = divides(prime, slope[i]) ? 0 : 1;
    zero = combination(start,
                       -pairing(gram, start, start) * *inverse_mod(dot(slope, start) * 2, prime),
                       *zero, prime);
  }
  zero = combination(Vector(gram.rows()), *inverse_mod(zero->back(), prime), *zero, prime);
  zero->pop_back();
  return zero;
}

/// A coordinate whose derivative is not a multiple of the prime.
std::optional<std::size_t> sloped_coordinate(const Matrix& gram, const Vector& point,
                                             const Integer& prime) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (!divides(prime, dot(point, gram.row(i)) + gram(i, point.size()))) return i;
  }
  return std::nullopt;
}

/// "P is even and this derivative is odd" has degree 3, so if it ever holds, it does with three
/// ones.
std::optional<Vector> smooth_zero_at_two(const Matrix& gram, const Search& search) {
  const std::size_t n = gram.rows() - 1;
  const auto is_even = [&](std::size_t i, std::size_t j) { return i == j || !gram(i, j).is_odd(); };
  // A variable whose row is even matters only through its square, and one of them is enough.
  std::vector<std::size_t> useful{n};
  bool has_square = false;
  for (std::size_t i = 0; i < n; ++i) {
    bool even_row = true;
    for (std::size_t j = 0; j <= n; ++j) even_row = even_row && is_even(i, j);
    if (!even_row || (gram(i, i).residue(4) == 2 && !std::exchange(has_square, true)))
      useful.push_back(i);
  }
  for (std::size_t i = 0; i < useful.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      search.poll();
      for (std::size_t k = 0; k <= j; ++k) {
        Vector point(n + 1);
        point[useful[i]] = point[useful[j]] = point[useful[k]] = 1;
        point.pop_back();
        if (!value_at(gram, point).is_odd() && sloped_coordinate(gram, point, 2)) return point;
      }
    }
  }
  return std::nullopt;
}

/// An affine form that vanishes modulo the prime at every zero, given that none is smooth.
Vector forced_congruence(const Matrix& gram, const Integer& prime) {
  for (std::size_t i = 0; i + 1 < gram.rows(); ++i) {
    if (!divides(prime, content(gram.row(i)))) return gram.row_vector(i);
  }
  // What is left is a constant or, modulo 2, a sum of squares, which is linear.
  Vector halves(gram.rows());
  for (std::size_t i = 0; i < gram.rows(); ++i) halves[i] = exact_quotient(gram(i, i), 2);
  return halves;
}

bool impose_forced_congruence(Quadric& quadric, const Integer& prime) {
  const Vector form = forced_congruence(quadric.gram, prime);
  const auto pivot = static_cast<std::size_t>(
      std::ranges::find_if(form, [&](const Integer& a) { return !divides(prime, a); }) -
      form.begin());
  if (pivot >= quadric.variables()) return false;
  const Integer inverse = *inverse_mod(form[pivot], prime);
  Matrix rows = Matrix::identity(form.size());
  for (std::size_t i = 0; i < form.size(); ++i)
    rows(i, pivot) = i == pivot ? prime : centred_mod(-form[i] * inverse, prime);
  quadric.substitute(rows);
  return true;
}

Vector lifted(const Matrix& gram, Vector point, const Integer& prime, const Integer& modulus,
              const Search& search) {
  const std::size_t i = sloped_coordinate(gram, point, prime).value();
  for (Integer value = value_at(gram, point); !divides(modulus, value);
       value = value_at(gram, point)) {
    search.poll();
    point[i] = mod(
        point[i] - value * *inverse_mod(dot(point, gram.row(i)) + gram(i, point.size()), modulus),
        modulus);
  }
  return point;
}

std::optional<Vector> solve_prime_power(const Matrix& gram, PrimePower power,
                                        const Search& search) {
  Quadric quadric(gram);
  for (;;) {
    search.poll();
    if (power.exponent == 0) return quadric.original(Vector(quadric.variables()));
    if (divides(power.prime, quadric.content())) {
      quadric.divide(power.prime);
      --power.exponent;
    } else if (auto zero = smooth_zero(quadric.gram, power.prime, search)) {
      return quadric.original(lifted(quadric.gram, std::move(*zero), power.prime,
                                     pow(power.prime, power.exponent), search));
    } else if (!impose_forced_congruence(quadric, power.prime)) {
      return std::nullopt;
    }
  }
}

}  // namespace

std::optional<Vector> smooth_zero(const Matrix& gram, const Integer& prime, const Search& search) {
  return prime == 2 ? smooth_zero_at_two(gram, search)
                    : smooth_zero_at_odd_prime(gram, prime, search);
}

bool descend(Quadric& quadric, const Integer& prime, const Search& search) {
  while (!smooth_zero(quadric.gram, prime, search)) {
    search.poll();
    if (!impose_forced_congruence(quadric, prime)) return false;
    quadric.divide(quadric.content());
  }
  return true;
}

std::variant<Vector, Place> solve_congruence(const Matrix& gram, const Factorisation& modulus,
                                             const Search& search) {
  Integer whole = 1;
  for (const PrimePower& power : modulus) whole *= pow(power.prime, power.exponent);
  Vector point(gram.rows() - 1);
  for (const PrimePower& power : modulus) {
    const auto local = solve_prime_power(gram, power, search);
    if (!local) return Place{power.prime};
    point = combination(point, idempotent(pow(power.prime, power.exponent), whole), *local, whole);
  }
  for (Integer& x : point) x = centred_mod(x, whole);
  return point;
}

}  // namespace quadloop
