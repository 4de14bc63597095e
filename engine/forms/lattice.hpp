// A quadratic form on a lattice, and its orthogonalisation.
#pragma once

#include <optional>

#include "algebra/matrix.hpp"

namespace quadloop {

/// Basis and Gram matrix matter only up to a common factor each, since neither changes which
/// directions are isotropic.
struct Lattice {
  Matrix basis;  // in the coordinates of the original form
  Matrix gram;

  explicit Lattice(Matrix form);
  std::size_t rank() const { return gram.rows(); }
  /// Passes to the lattice spanned by `rows`, given in the current basis.
  void transform(const Matrix& rows);
  /// The primitive vector in the original coordinates.
  Vector original(std::span<const Integer> vector) const;
};

/// Gram-Schmidt without fractions. It stops at the first leading minor that is zero.
class Orthogonalisation {
 public:
  explicit Orthogonalisation(const Matrix& gram);

  /// The leading minor with k rows.
  const Integer& minor(std::size_t k) const { return minors_[k]; }
  const Integer& determinant() const { return minors_.back(); }
  /// The k-th orthogonal vector, times minor(k).
  Vector vector(std::size_t k) const { return vectors_.row_vector(k); }
  /// The sign of the form on that vector.
  int sign(std::size_t k) const { return minors_[k].sign() * minors_[k + 1].sign(); }
  /// Present when a leading minor is zero.
  std::optional<Vector> isotropic_vector() const;
  bool is_definite() const;

 private:
  Vector minors_;
  Matrix vectors_;
};

}  // namespace quadloop
