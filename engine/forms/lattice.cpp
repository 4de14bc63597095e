#include "forms/lattice.hpp"

namespace quadloop {

Lattice::Lattice(Matrix form) : basis(Matrix::identity(form.rows())), gram(std::move(form)) {
  remove_content(gram.entries());
}

void Lattice::transform(const Matrix& rows) {
  basis = rows * basis;
  gram = restrict_form(gram, rows);
  remove_content(gram.entries());
}

Vector Lattice::original(std::span<const Integer> vector) const {
  Vector result = vector * basis;
  remove_content(result);
  return result;
}

// Bareiss elimination, repeated on the identity matrix.
Orthogonalisation::Orthogonalisation(const Matrix& gram)
    : minors_{1}, vectors_(Matrix::identity(gram.rows())) {
  Matrix rest = gram;
  for (std::size_t k = 0; k < gram.rows(); ++k) {
    minors_.push_back(rest(k, k));
    if (rest(k, k).is_zero()) return;
    for (std::size_t i = k + 1; i < gram.rows(); ++i) {
      const auto eliminate = [&](Matrix& matrix, std::size_t j) {
        matrix(i, j) =
            exact_quotient(rest(k, k) * matrix(i, j) - rest(k, i) * matrix(k, j), minors_[k]);
      };
      for (std::size_t j = i; j < gram.rows(); ++j) eliminate(rest, j);
      for (std::size_t j = 0; j <= k; ++j) eliminate(vectors_, j);
      vectors_(i, i) = rest(k, k);
    }
  }
}

std::optional<Vector> Orthogonalisation::isotropic_vector() const {
  if (!determinant().is_zero()) return std::nullopt;
  return vector(minors_.size() - 2);
}

bool Orthogonalisation::is_definite() const {
  for (std::size_t k = 0; k + 1 < minors_.size(); ++k) {
    if (sign(k) * sign(0) <= 0) return false;
  }
  return true;
}

}  // namespace quadloop
