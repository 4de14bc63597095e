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

// By Horner's rule, with each inner value named.
// NOLINTNEXTLINE(misc-no-recursion): one level for each degree
Symbolic Query::evaluate(const std::vector<PolynomialTerm>& polynomial,
                         const std::vector<Symbolic>& values) {
  constexpr std::size_t kMostProducts = 200'000;
  constexpr std::size_t kMostBytes = 16 << 20;
  std::map<Variable, std::vector<PolynomialTerm>> rows;
  Symbolic total;
  for (const auto& [monomial, coefficient] : polynomial) {
    if (monomial.empty()) total = constant(numeral(coefficient.numerator()));
    if (!monomial.empty())
      rows[monomial[0]].push_back({{monomial.begin() + 1, monomial.end()}, coefficient});
  }
  for (const auto& [v, row] : rows) {
    const Symbolic inner = named(evaluate(row, values));
    if (values[v].size() * inner.size() > kMostProducts || text_.size() > kMostBytes)
      throw QueryTooLarge();
    total = std::move(total) + values[v] * inner;
  }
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
