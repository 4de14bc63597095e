#pragma once

#include "polynomials/multivariate.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {

inline Rational value_at(const Polynomial& polynomial, const Point& point) {
  Rational sum;
  for (auto [monomial, value] : polynomial.terms()) {
    for (const Variable v : monomial) value *= point.at(v);
    sum += value;
  }
  return sum;
}

}  // namespace quadloop::test
