// Integral LLL (Cohen, A Course in Computational Algebraic Number Theory, algorithm 2.6.7) with
// absolute values in the exchange test, which extends it to indefinite forms (Simon, "Solving
// quadratic equations using reduced unimodular quadratic forms", 2005). FLINT's needs a definite
// one.
#include "forms/lll.hpp"

namespace quadloop {
namespace {

class Reduction {
 public:
  explicit Reduction(const Matrix& gram)
      : gram_(gram),
        basis_(Matrix::identity(gram.rows())),
        lambda_(gram.rows(), gram.rows()),
        minors_{1} {}

  Matrix run(const Search& search) && {
    for (std::size_t k = 0; k < gram_.rows();) {
      search.poll();
      if (k == known()) orthogonalise_next();
      if (minors_[k + 1].is_zero()) break;
      if (k == 0) {
        ++k;
        continue;
      }
      size_reduce(k, k - 1);
      const Integer exchanged =
          minors_[k - 1] * minors_[k + 1] + lambda_(k, k - 1) * lambda_(k, k - 1);
      if (abs(exchanged) * 100 < minors_[k] * minors_[k] * 99) {
        exchange(k, exact_quotient(exchanged, minors_[k]));
        --k;
      } else {
        for (std::size_t j = k - 1; j-- > 0;) size_reduce(k, j);
        ++k;
      }
    }
    return std::move(basis_);
  }

 private:
  std::size_t known() const { return minors_.size() - 1; }

  void orthogonalise_next() {
    const std::size_t k = known();
    for (std::size_t j = 0; j <= k; ++j) {
      Integer value = dot(gram_.row(k), basis_.row(j));
      for (std::size_t i = 0; i < j; ++i) {
        value = exact_quotient(minors_[i + 1] * value - lambda_(k, i) * lambda_(j, i), minors_[i]);
      }
      lambda_(k, j) = std::move(value);
    }
    minors_.push_back(lambda_(k, k));
  }

  void size_reduce(std::size_t k, std::size_t j) {
    const Integer factor = -nearest_quotient(lambda_(k, j), minors_[j + 1]);
    if (factor.is_zero()) return;
    basis_.add_to_row(k, factor, basis_.row(j));
    lambda_(k, j) += factor * minors_[j + 1];
    for (std::size_t i = 0; i < j; ++i) lambda_(k, i) += factor * lambda_(j, i);
  }

  void exchange(std::size_t k, Integer new_minor) {
    basis_.swap_rows(k, k - 1);
    for (std::size_t j = 0; j + 1 < k; ++j) std::swap(lambda_(k, j), lambda_(k - 1, j));
    const Integer& lambda = lambda_(k, k - 1);
    for (std::size_t i = k + 1; i < known(); ++i) {
      const Integer old = lambda_(i, k);
      lambda_(i, k) = exact_quotient(minors_[k + 1] * lambda_(i, k - 1) - lambda * old, minors_[k]);
      lambda_(i, k - 1) = exact_quotient(new_minor * old + lambda * lambda_(i, k), minors_[k + 1]);
    }
    minors_[k] = std::move(new_minor);
  }

  const Matrix& gram_;
  Matrix basis_;
  Matrix lambda_;  // the Gram-Schmidt coefficients, times their minors
  Vector minors_;
};

}  // namespace

Matrix lll_basis(const Matrix& gram, const Search& search) { return Reduction(gram).run(search); }

// Under a norm that weighs the image heavily enough, the kernel is what is short.
Matrix kernel_first(const Matrix& map, std::size_t nullity, const Search& search) {
  const Matrix images = restrict_form(Matrix::identity(map.columns()), map);
  for (Integer weight = height(images.entries()) * 1024;; weight *= weight) {
    Matrix gram = Matrix::identity(map.rows());
    for (std::size_t i = 0; i < map.rows(); ++i) gram.add_to_row(i, weight, images.row(i));
    Matrix basis = lll_basis(gram, search);
    if (height((basis * map).entries().first(nullity * map.columns())).is_zero()) return basis;
  }
}

}  // namespace quadloop
