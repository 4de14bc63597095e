#pragma once

#include "polynomials/multivariate.hpp"

namespace quadloop {

/// The linear combinations of some polynomials.
class Span {
 public:
  Span() = default;
  explicit Span(std::span<const Polynomial> polynomials) {
    for (const Polynomial& polynomial : polynomials) add(polynomial);
  }

  /// Cancels the first term for as long as a member has the same. Zero is left exactly of those in
  /// the span.
  Polynomial remainder(Polynomial polynomial) const;
  /// Returns whether the span grew.
  bool add(const Polynomial& polynomial);
  /// A basis, whose first monomials differ. So it holds every linear equation that the span does.
  const std::vector<Polynomial>& members() const { return members_; }

 private:
  std::vector<Polynomial> members_;
};

}  // namespace quadloop
