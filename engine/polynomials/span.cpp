#include "polynomials/span.hpp"

#include <algorithm>

#include "algebra/meter.hpp"

namespace quadloop {

Polynomial Span::remainder(Polynomial polynomial) const {
  while (!polynomial.is_zero()) {
    Meter::spend(Meter::kLeastWork + members_.size());
    const PolynomialTerm first = polynomial.term(0);
    const auto member = std::ranges::find(members_, first.monomial, first_of);
    if (member == members_.end()) break;
    polynomial = polynomial - scaled(*member, first.coefficient / member->terms()[0].coefficient);
  }
  return polynomial;
}

bool Span::add(const Polynomial& polynomial) {
  const Polynomial rest = remainder(polynomial);
  if (!rest.is_zero()) members_.push_back(normalised(rest));
  return !rest.is_zero();
}

}  // namespace quadloop
