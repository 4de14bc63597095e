// Polynomials in formal symbols, whose coefficients are SMT-LIB terms in a template's unknowns.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop::bench {

/// Each coefficient is the sum of its terms.
using Symbolic = std::map<Monomial, std::vector<std::string>>;

std::string numeral(const Integer& value);
std::string sum_of(const std::vector<std::string>& terms);
std::string product_of(const std::string& a, const std::string& b);

Symbolic constant(const std::string& term);
Symbolic symbol(Variable index);
Symbolic operator+(Symbolic a, const Symbolic& b);
Symbolic operator-(Symbolic a, const Symbolic& b);
Symbolic operator*(const Symbolic& a, const Symbolic& b);

/// No solver would read such a query in time, and writing it would take gigabytes.
class QueryTooLarge : public std::runtime_error {
 public:
  QueryTooLarge() : std::runtime_error("the query is too large") {}
};

/// A script in the making.
class Query {
 public:
  explicit Query(std::string sort) : sort_(std::move(sort)) {}

  std::string unknown(const std::string& name);
  /// Gives each compound coefficient a name, so that using it twice does not copy it.
  Symbolic named(const Symbolic& value);
  /// The polynomial, which has integer coefficients, at these values.
  Symbolic evaluate(const std::vector<PolynomialTerm>& polynomial,
                    const std::vector<Symbolic>& values);

  void require(const std::string& formula) { text_ += "(assert " + formula + ")\n"; }
  void require_zero(const Symbolic& value);
  void require_different(const std::vector<Symbolic>& a, const std::vector<Symbolic>& b);

  const std::string& text() const { return text_; }

 private:
  std::string sort_, text_;
  std::size_t names_ = 0;
};

}  // namespace quadloop::bench
