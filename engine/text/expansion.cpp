#include "text/expansion.hpp"

#include <algorithm>
#include <string>

#include "algebra/collect.hpp"
#include "polynomials/multivariate.hpp"

namespace quadloop {

void Budget::spend(std::size_t bits) {
  if (bits > limits::kNumberBits) {
    throw LimitExceeded("a number has more than the limit of " +
                        std::to_string(limits::kNumberBits) + " bits");
  }
  const std::size_t cost = 1 + bits / 128;
  if (cost > terms_left_)
    throw LimitExceeded("multiplying out passes the limit on the number and size of terms");
  terms_left_ -= cost;
  if (cost > until_poll_) {
    deadline_->poll();
    until_poll_ = cost + 1024;
  }
  until_poll_ -= cost;
}

std::size_t Expansion::ShortTerm::degree() const {
  return static_cast<std::size_t>(std::ranges::find(factors, kNone) - factors.begin());
}

Expansion::Expansion(Rational constant) { terms_.emplace_back().coefficient = std::move(constant); }

Expansion Expansion::of(Variable variable) {
  Expansion result(1);
  result.terms_[0].factors[0] = variable;
  return result;
}

void Expansion::collect_terms() {
  if (!long_terms_.empty())
    collect_by(
        long_terms_, [](const PolynomialTerm& term) -> const auto& { return term.monomial; });
  if (terms_.size() == 1 && !terms_[0].coefficient.is_zero()) return;
  collect_by(
      terms_, [](const ShortTerm& term) -> const auto& { return term.factors; });
}

std::size_t Expansion::degree() {
  collect_terms();
  std::size_t highest = 0;
  for (const ShortTerm& term : terms_) highest = std::max(highest, term.degree());
  for (const PolynomialTerm& term : long_terms_) highest = std::max(highest, term.monomial.size());
  return highest;
}

std::vector<PolynomialTerm> Expansion::all_terms() {
  collect_terms();
  std::vector<PolynomialTerm> all = long_terms_;
  all.reserve(all.size() + terms_.size());
  for (const ShortTerm& term : terms_)
    all.push_back({{term.factors.begin(), term.factors.begin() + term.degree()}, term.coefficient});
  std::ranges::stable_sort(all, std::greater(),
                           [](const PolynomialTerm& term) { return term.monomial.size(); });
  return all;
}

std::optional<Rational> Expansion::constant() {
  if (degree() > 0) return std::nullopt;
  return terms_.empty() ? Rational() : terms_[0].coefficient;
}

void Expansion::add(Expansion other, Budget& budget) {
  if (other.terms_.size() > terms_.size()) std::swap(terms_, other.terms_);
  for (ShortTerm& term : other.terms_) {
    budget.spend(0);
    terms_.push_back(std::move(term));
  }
  if (other.long_terms_.size() > long_terms_.size()) std::swap(long_terms_, other.long_terms_);
  std::ranges::move(other.long_terms_, std::back_inserter(long_terms_));
}

void Expansion::scale(const Rational& factor, Budget& budget) {
  const auto times = [&](auto& term) {
    budget.spend(term.coefficient.bits() + factor.bits());
    term.coefficient *= factor;
  };
  std::ranges::for_each(terms_, times);
  std::ranges::for_each(long_terms_, times);
}

void Expansion::multiply_long(Expansion& other, Budget& budget) {
  Polynomial product;
  try {
    product = Polynomial(all_terms()) * Polynomial(other.all_terms());
  } catch (const LimitExceeded& limit) {
    throw TooLarge(limit.what());
  }
  *this = Expansion();
  for (const PolynomialTerm& term : product.terms()) {
    budget.spend(term.coefficient.bits());
    if (term.monomial.size() > limits::kDegree) {
      long_terms_.push_back(term);
    } else {
      std::ranges::copy(term.monomial, terms_.emplace_back().factors.begin());
      terms_.back().coefficient = term.coefficient;
    }
  }
}

void Expansion::multiply(Expansion other, Budget& budget) {
  if (degree() + other.degree() > limits::kDegree) return multiply_long(other, budget);
  const auto times = [&](ShortTerm& a, const ShortTerm& b) {
    budget.spend(a.coefficient.bits() + b.coefficient.bits());
    const std::size_t degree = a.degree();
    std::copy_n(b.factors.begin(), b.degree(), a.factors.begin() + degree);
    for (std::size_t i = std::max<std::size_t>(degree, 1); i < limits::kDegree; ++i) {
      for (std::size_t j = i; j > 0 && a.factors[j] < a.factors[j - 1]; --j)
        std::swap(a.factors[j], a.factors[j - 1]);
    }
    a.coefficient *= b.coefficient;
  };
  if (terms_.size() == 1) std::swap(terms_, other.terms_);
  if (other.terms_.size() == 1) {
    for (ShortTerm& term : terms_) times(term, other.terms_[0]);
    return;
  }
  std::vector<ShortTerm> product;
  for (const ShortTerm& a : terms_) {
    for (const ShortTerm& b : other.terms_) times(product.emplace_back(a), b);
  }
  terms_ = std::move(product);
}

void Expansion::raise(const Integer& exponent, Budget& budget) {
  if (const auto base = constant()) {
    *this = Expansion(checked_power(*base, exponent, budget));
    return;
  }
  if (exponent * degree() > limits::kPolynomialDegree)
    throw TooLarge("a polynomial passes the limit of " + std::to_string(limits::kPolynomialDegree) +
                   " on the degree");
  const Expansion base = *this;
  if (exponent.is_zero()) *this = Expansion(1);
  for (long i = 1; i < exponent.small(); ++i) multiply(base, budget);
}

Quadratic Expansion::quadratic_part() {
  Quadratic result;
  collect_terms();
  result.products.reserve(terms_.size());
  for (const ShortTerm& term : terms_) {
    const std::size_t degree = term.degree();
    if (degree == 0) result.affine.constant = term.coefficient;
    if (degree == 1) result.affine.terms.push_back({term.factors[0], term.coefficient});
    if (degree == 2)
      result.products.push_back({term.factors[0], term.factors[1], term.coefficient});
  }
  return result;
}

Rational checked_power(const Rational& base, const Integer& exponent, Budget& budget) {
  if (exponent.is_zero()) return 1;
  if (base.is_zero() || abs(base).is_one()) return exponent.is_odd() ? base : abs(base);
  const std::size_t bits_per_factor = abs(base.numerator() * base.denominator()).bits() - 1;
  budget.spend(static_cast<std::size_t>(
      std::min(abs(exponent) * bits_per_factor, Integer(INT32_MAX)).small()));
  const auto count = static_cast<std::uint64_t>(abs(exponent).small());
  const Rational power = Rational(pow(base.numerator(), count)) / pow(base.denominator(), count);
  return exponent.sign() > 0 ? power : 1 / power;
}

}  // namespace quadloop
