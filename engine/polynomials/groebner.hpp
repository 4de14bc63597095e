// A reduced Gröbner basis, and what it tells about the complex zeros. Unlike `Ideal` it keeps no
// certificates, and so reaches much further.
#pragma once

#include "algebra/search.hpp"
#include "polynomials/multivariate.hpp"

namespace quadloop {

class Groebner {
 public:
  /// In units of a deadline's work.
  static constexpr std::uint64_t kWork = 150'000;

  /// Computes as much of the basis as the work allows.
  Groebner(std::span<const Polynomial> equations, Search& search, std::uint64_t work = kWork);

  /// If not, the members are still combinations of the equations, and still generate them all.
  bool is_complete() const { return complete_; }
  const std::vector<Polynomial>& basis() const { return basis_; }
  /// Linear in the polynomial. Zero proves it to be a combination of the equations.
  Polynomial remainder(const Polynomial& polynomial) const {
    return quadloop::remainder(polynomial, basis_);
  }

  /// Whether 1 is a combination, so that there is no zero.
  bool has_one() const { return basis_.size() == 1 && basis_[0].degree() == 0; }
  /// True proves that the zeros, in these variables, are finitely many.
  bool is_finite(std::span<const Variable> variables) const;
  /// True proves that they are finitely many curves and points.
  bool is_at_most_a_curve(std::span<const Variable> variables) const;
  /// How many monomials of each degree, from 0 to `degree`, no member's first divides.
  std::vector<std::size_t> standard_monomials(std::span<const Variable> variables,
                                              std::size_t degree) const;
  /// For finitely many zeros: the least polynomial in the variable 0 that is a combination once
  /// `form` is put for it.
  Polynomial eliminant(const Polynomial& form) const;

 private:
  bool has_first_in(Variable a, Variable b) const;

  std::vector<Polynomial> basis_;
  bool complete_ = false;
};

}  // namespace quadloop
