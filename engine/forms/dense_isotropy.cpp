#include "forms/dense_isotropy.hpp"

#include "forms/lattice.hpp"
#include "forms/minimise.hpp"
#include "forms/slices.hpp"
#include "forms/small_zeros.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"

namespace quadloop {
namespace {

/// A zero in a coordinate plane, where the discriminant is a square.
std::optional<Vector> split_plane_zero(const Matrix& gram) {
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    for (std::size_t j = i + 1; j < gram.rows(); ++j) {
      const auto root = exact_sqrt(gram(i, j) * gram(i, j) - gram(i, i) * gram(j, j));
      if (!root) continue;
      Vector zero(gram.rows());
      zero[i] = gram(i, i).is_zero() ? 1 : *root - gram(i, j);
      zero[j] = gram(i, i);
      remove_content(zero);
      return zero;
    }
  }
  return std::nullopt;
}

/// Half of all primes will do; an odd one is easier to verify by hand.
Place place_of_non_square(const Integer& non_square, const Search& search) {
  for (Integer prime = 3;; prime += 2) {
    search.poll();
    if (is_prime(prime, search) && !is_local_square(non_square, prime)) return {prime};
  }
}

// Serre, A Course in Arithmetic, chapter IV, theorem 6.
bool quaternary_is_anisotropic(const Orthogonalisation& form, const Integer& prime) {
  if (!is_local_square(form.determinant(), prime)) return false;
  // With a square determinant the form is isotropic exactly when its ternary sub-forms are.
  return hilbert_symbol(-form.minor(2), -form.minor(1) * form.minor(3), prime) < 0;
}

/// A multiple of every prime at which the form has rank below 3.
Integer low_rank_modulus(const Matrix& gram, const Integer& determinant) {
  Integer modulus = determinant;
  for (std::size_t i = 0; i < 4; ++i)
    modulus = gcd(modulus, ternary_minor(gram, i, (i + 1) % 4, (i + 2) % 4));
  return modulus;
}

}  // namespace

VectorOrPlace solve_form(const Matrix& gram, Search& search) {
  if (auto zero = split_plane_zero(gram)) return *zero;
  if (gram.rows() == 3) return solve_ternary(gram, search);
  Lattice lattice(gram);
  const Orthogonalisation orthogonal(lattice.gram);
  if (const auto zero = orthogonal.isotropic_vector()) return lattice.original(*zero);
  if (orthogonal.is_definite()) return Place::real();
  if (gram.rows() == 2) return place_of_non_square(-orthogonal.determinant(), search);
  if (gram.rows() == 4 && quaternary_is_anisotropic(orthogonal, 2)) return Place{2};
  if (auto zero = small_isotropic_vector(lattice.gram, small_budget(lattice.gram), search))
    return *zero;
  const Integer modulus = low_rank_modulus(lattice.gram, orthogonal.determinant());
  if (const auto prime = minimise(lattice, {modulus, 2}, search)) return Place{*prime};
  return lattice.original(solve_by_slices(lattice.gram, search));
}

}  // namespace quadloop
