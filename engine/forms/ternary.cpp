// Simon's algorithm for conics: minimise to determinant +-1, where a reduced basis shows a zero.
#include "forms/ternary.hpp"

#include <algorithm>
#include <numeric>

#include "forms/lattice.hpp"
#include "forms/lll.hpp"
#include "forms/minimise.hpp"
#include "primes/factor.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"

namespace quadloop {
namespace {

/// The determinant's small primes, what is left of it, and any obstruction that these show.
struct SmallPlaces {
  std::vector<Integer> primes;
  Integer cofactor;
  std::optional<Integer> obstruction;
};

/// The first two leading minors must not be zero.
SmallPlaces test_small_places(const Matrix& gram, const Integer& determinant, std::uint32_t bound) {
  const Integer first = -binary_minor(gram);
  const Integer second = -gram(0, 0) * determinant;
  SmallPlaces result{{}, abs(determinant), {}};
  for (PrimePower& power : remove_small_primes(result.cofactor, bound)) {
    if (power.prime != 2 && hilbert_symbol(first, second, power.prime) < 0) {
      result.obstruction = power.prime;
      return result;
    }
    result.primes.push_back(std::move(power.prime));
  }
  if (hilbert_symbol(first, second, 2) < 0) result.obstruction = 2;
  return result;
}

/// Replaces `best` by any lower zero with small coordinates in the lattice's basis.
void lower_by_search(const Lattice& lattice, Vector& best) {
  constexpr long kRadius = 4;
  const Matrix& g = lattice.gram;
  const auto offer = [&](const Vector& zero) {
    if (height(zero).is_zero()) return;
    Vector candidate = lattice.original(zero);
    if (best.empty() || height(candidate) < height(best)) best = std::move(candidate);
  };
  for (long y = -kRadius; y <= kRadius; ++y) {
    for (long z = 0; z <= kRadius; ++z) {
      const Integer b = g(0, 1) * y + g(0, 2) * z;
      const Integer c = g(1, 1) * (y * y) + g(1, 2) * (2 * y * z) + g(2, 2) * (z * z);
      if (std::gcd(y, z) != 1) continue;
      if (g(0, 0).is_zero()) {
        offer({-c, b * (2 * y), b * (2 * z)});
      } else if (const auto root = exact_sqrt(b * b - g(0, 0) * c)) {
        offer({*root - b, g(0, 0) * y, g(0, 0) * z});
        offer({-*root - b, g(0, 0) * y, g(0, 0) * z});
      }
    }
  }
}

Vector solve_unimodular(Lattice lattice, const Search& search) {
  // Shortening the basis first makes the zero short in the caller's coordinates.
  lattice.transform(lll_basis(restrict_form(Matrix::identity(3), lattice.basis), search));
  Vector best;
  lower_by_search(lattice, best);
  lattice.transform(lll_basis(lattice.gram, search));
  // Now a minor vanishes, or the form is diagonal with entries of both signs and size 1.
  if (const auto zero = Orthogonalisation(lattice.gram).isotropic_vector()) {
    Vector candidate = lattice.original(*zero);
    if (best.empty() || height(candidate) < height(best)) best = std::move(candidate);
  }
  lower_by_search(lattice, best);
  return best;
}

/// Entries and 2x2 minors, which share factors with the determinant of any structured form.
Vector factor_hints(const Matrix& gram) {
  Vector hints;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3;
    hints.push_back(gram(i, i));
    hints.push_back(gram(i, j));
    hints.push_back(gram(i, i) * gram(j, j) - gram(i, j) * gram(i, j));
  }
  return hints;
}

}  // namespace

VectorOrPlace solve_ternary(const Matrix& gram, Search& search) {
  Lattice lattice(gram);
  const Orthogonalisation orthogonal(lattice.gram);
  if (const auto zero = orthogonal.isotropic_vector()) return lattice.original(*zero);
  if (orthogonal.is_definite()) return Place::real();
  SmallPlaces places = test_small_places(lattice.gram, orthogonal.determinant(), 4096);
  if (places.obstruction) return Place{*places.obstruction};
  std::vector<Integer> moduli = split_by_gcds(places.cofactor, factor_hints(lattice.gram));
  moduli.insert(moduli.end(), places.primes.begin(), places.primes.end());
  if (const auto prime = minimise(lattice, std::move(moduli), search)) return Place{*prime};
  return solve_unimodular(std::move(lattice), search);
}

std::optional<Vector> solve_easy_ternary(const Matrix& gram, Search& search) {
  const Integer determinant = ternary_minor(gram, 0, 1, 2);
  if (determinant.is_zero()) return std::nullopt;
  if (gram(0, 0).is_zero() || binary_minor(gram).is_zero()) {
    return Orthogonalisation(gram).isotropic_vector();
  }
  // Trial division should cost about as much as the primality tests that it saves.
  const std::size_t bits = std::min<std::size_t>(determinant.bits(), 2048);
  const auto bound =
      static_cast<std::uint32_t>(std::clamp<std::size_t>(bits * bits / 32, 512, 65536));
  SmallPlaces places = test_small_places(gram, determinant, bound);
  if (places.obstruction) return std::nullopt;
  // Obstructions come in pairs, so a single remaining prime cannot be one.
  if (!places.cofactor.is_small() && !is_prime(places.cofactor, search)) return std::nullopt;
  places.primes.push_back(std::move(places.cofactor));
  Lattice lattice(gram);
  if (minimise(lattice, std::move(places.primes), search)) return std::nullopt;
  return solve_unimodular(std::move(lattice), search);
}

}  // namespace quadloop
