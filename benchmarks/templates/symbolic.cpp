#include "benchmarks/templates/symbolic.hpp"

#include <algorithm>

namespace quadloop::bench {

std::string numeral(const Integer& value) {
  return value.sign() < 0 ? "(- " + abs(value).str() + ")" : value.str();
}

std::string sum_of(const std::vector<std::string>& terms) {
  if (terms.size() < 2) return terms.empty() ? "0" : terms[0];
  std::string sum = "(+";
  for (const std::string& term : terms) sum += " " + term;
  return sum + ")";
}

std::string product_of(const std::string& a, const std::string& b) {
  return a == "1" ? b : b == "1" ? a : "(* " + a + " " + b + ")";
}

Symbolic constant(const std::string& term) {
  return term == "0" ? Symbolic() : Symbolic{{{}, {term}}};
}
Symbolic symbol(Variable index) { return {{{index}, {"1"}}}; }

Symbolic operator+(Symbolic a, const Symbolic& b) {
  for (const auto& [monomial, terms] : b)
    a[monomial].insert(a[monomial].end(), terms.begin(), terms.end());
  return a;
}

Symbolic operator-(Symbolic a, const Symbolic& b) {
  for (const auto& [monomial, terms] : b) a[monomial].push_back("(- " + sum_of(terms) + ")");
  return a;
}

Symbolic operator*(const Symbolic& a, const Symbolic& b) {
  Symbolic product;
  for (const auto& [left, left_terms] : a) {
    for (const auto& [right, right_terms] : b) {
      Monomial monomial;
      std::ranges::merge(left, right, std::back_inserter(monomial));
      product[monomial].push_back(product_of(sum_of(left_terms), sum_of(right_terms)));
    }
  }
  return product;
}

std::string Query::unknown(const std::string& name) {
  text_ += "(declare-const " + name + " " + sort_ + ")\n";
  return name;
}

Symbolic Query::named(const Symbolic& value) {
  Symbolic result;
  for (const auto& [monomial, terms] : value) {
    std::string term = sum_of(terms);
    if (term.starts_with('(')) {
      const std::string name = "e" + std::to_string(names_++);
      text_ += "(define-fun " + name + " () " + sort_ + " " +
               (sort_ == "Real" ? "(+ 0.0 " + term + ")" : term) + ")\n";
      term = name;
    }
    result[monomial] = {term};
  }
  return result;
}

Symbolic Query::evaluate(const Quadratic& polynomial, const std::vector<Symbolic>& values) {
  const auto weight = [](const Rational& coefficient) {
    return constant(numeral(coefficient.numerator()));
  };
  std::map<Variable, Symbolic> rows;
  for (const Product& term : polynomial.products)
    rows[term.first] = std::move(rows[term.first]) + weight(term.coefficient) * values[term.second];
  for (const Term& term : polynomial.affine.terms)
    rows[term.variable] = std::move(rows[term.variable]) + weight(term.coefficient);
  Symbolic total = weight(polynomial.affine.constant);
  for (const auto& [v, row] : rows) total = std::move(total) + values[v] * named(row);
  return total;
}

void Query::require_zero(const Symbolic& value) {
  for (const auto& entry : value) require("(= " + sum_of(entry.second) + " 0)");
}

void Query::require_different(const std::vector<Symbolic>& a, const std::vector<Symbolic>& b) {
  std::string cases = "(or false";
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const auto& entry : a[i] - b[i]) cases += " (not (= " + sum_of(entry.second) + " 0))";
  }
  require(cases + (cases == "(or false" ? " false)" : ")"));
}

}  // namespace quadloop::bench
