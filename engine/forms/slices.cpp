// The form is restricted to random sub-lattices of rank 3 until one is easy to solve. After
// minimisation no prime divides all their determinants, and those that hold a zero are an open set
// at every place, so a fixed share of them is isotropic. Of those, about one in log(determinant)
// has a determinant that needs no factoring.
#include "forms/slices.hpp"

#include <numeric>

#include "forms/lattice.hpp"
#include "forms/lll.hpp"
#include "forms/ternary.hpp"

namespace quadloop {
namespace {

/// A short vector on which the form has the given sign: an orthogonal vector, coarsely rounded.
Vector short_vector_of_sign(const Matrix& gram, const Orthogonalisation& orthogonal, int sign,
                            const Search& search) {
  std::size_t k = 0;
  while (orthogonal.sign(k) != sign) ++k;
  for (Integer scale = 1;; scale *= 2) {
    search.poll();
    Vector vector = orthogonal.vector(k);
    for (Integer& x : vector) x = nearest_quotient(x * scale, orthogonal.minor(k));
    if (pairing(gram, vector, vector).sign() == sign) return vector;
  }
}

/// Three unit vectors with small entries elsewhere: a saturated lattice of small determinant.
Matrix random_slice(std::size_t n, long radius, Search& search) {
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t i = 0; i < 3; ++i) std::swap(order[i], order[i + search.random_below(n - i)]);
  Matrix slice(3, n);
  for (std::size_t i = 0; i < 3; ++i) {
    slice(i, order[i]) = 1;
    for (std::size_t j = 3; j < n; ++j) slice(i, order[j]) = search.random_within(radius);
  }
  return slice;
}

/// Adds enough of `anchor` to the first vector for the form to take the anchor's sign there.
void tilt(Matrix& slice, const Matrix& gram, const Vector& anchor, long radius, Search& search) {
  const Integer a = pairing(gram, anchor, anchor);
  const Integer b = pairing(gram, anchor, slice.row(0));
  const Integer c = pairing(gram, slice.row(0), slice.row(0));
  const Integer beyond_root =
      floor_quotient(floor_sqrt(abs(b * b - a * c)) + 1 - b * a.sign(), abs(a)) + 1;
  slice.add_to_row(0, beyond_root + search.random_below(static_cast<std::uint64_t>(radius) + 1),
                   anchor);
}

}  // namespace

Vector solve_by_slices(const Matrix& gram, Search& search) {
  Lattice lattice(gram);
  lattice.transform(lll_basis(lattice.gram, search));
  const Orthogonalisation orthogonal(lattice.gram);
  if (const auto zero = orthogonal.isotropic_vector()) return lattice.original(*zero);
  const Vector positive = short_vector_of_sign(lattice.gram, orthogonal, 1, search);
  const Vector negative = short_vector_of_sign(lattice.gram, orthogonal, -1, search);
  for (long radius = 1;; ++radius) {
    for (long attempt = 0; attempt < 32 * radius; ++attempt) {
      search.poll();
      Matrix slice = random_slice(lattice.rank(), radius, search);
      Matrix form = restrict_form(lattice.gram, slice);
      if (Orthogonalisation(form).is_definite()) {
        tilt(slice, lattice.gram, form(0, 0).sign() > 0 ? negative : positive, radius, search);
        form = restrict_form(lattice.gram, slice);
      }
      if (const auto zero = solve_easy_ternary(form, search))
        return lattice.original(*zero * slice);
    }
  }
}

}  // namespace quadloop
