#include "quadloop/rational.hpp"

#include <ostream>
#include <stdexcept>

#include "algebra/flint.hpp"

namespace quadloop {

Rational::Rational(const Integer& numerator, const Integer& denominator) {
  if (denominator.is_zero()) throw std::domain_error("division by zero");
  if (!denominator.is_small()) {
    // Long numbers often divide exactly, which one division shows where a gcd would take three.
    Meter::spend(words(numerator));
    Integer rest;
    fmpz_tdiv_qr(raw(numerator_), raw(rest), raw(numerator), raw(denominator));
    if (rest.is_zero()) return;
  }
  const Integer common = gcd(numerator, denominator) * denominator.sign();
  numerator_ = exact_quotient(numerator, common);
  denominator_ = exact_quotient(denominator, common);
}

Rational Rational::sum(const Rational& a, const Rational& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  Meter::spend(words(a.denominator_) + words(b.denominator_));
  Rational result;
  _fmpq_add(raw(result.numerator_), raw(result.denominator_), raw(a.numerator_),
            raw(a.denominator_), raw(b.numerator_), raw(b.denominator_));
  return result;
}

Rational Rational::product(const Rational& a, const Rational& b) {
  const Integer left = gcd(a.numerator_, b.denominator_);
  const Integer right = gcd(b.numerator_, a.denominator_);
  Rational result(exact_quotient(a.numerator_, left) * exact_quotient(b.numerator_, right));
  result.denominator_ =
      exact_quotient(a.denominator_, right) * exact_quotient(b.denominator_, left);
  return result;
}

Rational Rational::quotient(const Rational& a, const Rational& b) {
  if (b.is_one()) return a;
  if (a.is_integer() && b.is_integer()) return {a.numerator_, b.numerator_};
  if (b.is_zero()) throw std::domain_error("division by zero");
  Rational inverse(b.denominator_ * b.sign());
  inverse.denominator_ = abs(b.numerator_);
  return a * inverse;
}

std::optional<Rational> Rational::parse(std::string_view text) {
  const std::size_t mark = text.find_first_of("/.");
  if (mark == std::string_view::npos) return Integer::parse(text);
  const std::string_view before = text.substr(0, mark);
  const std::string_view after = text.substr(mark + 1);
  if (after.starts_with('-')) return std::nullopt;
  const bool decimal = text[mark] == '.';
  const auto numerator = Integer::parse(std::string(before) += decimal ? after : "");
  const auto denominator = decimal ? pow(Integer(10), after.size()) : Integer::parse(after);
  if (!numerator || !denominator || denominator->is_zero()) return std::nullopt;
  return Rational(*numerator, *denominator);
}

std::string Rational::str() const {
  return is_integer() ? numerator_.str() : numerator_.str() + '/' + denominator_.str();
}

Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }

Rational gcd(const Rational& a, const Rational& b) {
  Integer numerator = gcd(a.numerator(), b.numerator());
  if (a.is_integer() && b.is_integer()) return numerator;
  return {numerator, lcm(a.denominator(), b.denominator())};
}

std::optional<Rational> exact_sqrt(const Rational& a) {
  const auto numerator = exact_sqrt(a.numerator());
  const auto denominator = exact_sqrt(a.denominator());
  if (!numerator || !denominator) return std::nullopt;
  return Rational(*numerator, *denominator);
}

std::ostream& operator<<(std::ostream& out, const Rational& a) { return out << a.str(); }

}  // namespace quadloop
