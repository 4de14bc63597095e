// Exact fractions, always in lowest terms with a positive denominator.
#pragma once

#include "quadloop/integer.hpp"

namespace quadloop {

class Rational {
 public:
  Rational() = default;
  Rational(Integer value) : numerator_(std::move(value)) {}
  template <std::integral T>
  Rational(T value) : numerator_(value) {}
  /// Throws std::domain_error on a zero denominator.
  Rational(const Integer& numerator, const Integer& denominator);

  /// "3", "-4/5" or "0.25", or nothing.
  static std::optional<Rational> parse(std::string_view text);
  std::string str() const;

  const Integer& numerator() const { return numerator_; }
  const Integer& denominator() const { return denominator_; }
  bool is_integer() const { return denominator_.is_one(); }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_one() const { return numerator_.is_one() && is_integer(); }
  int sign() const { return numerator_.sign(); }
  /// The bits of the numerator and of any denominator.
  std::size_t bits() const { return numerator_.bits() + (is_integer() ? 0 : denominator_.bits()); }

  friend Rational operator+(const Rational& a, const Rational& b) {
    return a.is_integer() && b.is_integer() ? Rational(a.numerator_ + b.numerator_) : sum(a, b);
  }
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
  friend Rational operator*(const Rational& a, const Rational& b) {
    return a.is_integer() && b.is_integer() ? Rational(a.numerator_ * b.numerator_) : product(a, b);
  }
  /// Throws std::domain_error on a zero divisor.
  friend Rational operator/(const Rational& a, const Rational& b) { return quotient(a, b); }
  Rational operator-() const {
    Rational negated(-numerator_);
    negated.denominator_ = denominator_;
    return negated;
  }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }

  friend bool operator==(const Rational& a, const Rational& b) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }

 private:
  static Rational sum(const Rational& a, const Rational& b);
  static Rational product(const Rational& a, const Rational& b);
  static Rational quotient(const Rational& a, const Rational& b);

  Integer numerator_;
  Integer denominator_ = 1;
};

Rational abs(const Rational& a);
/// The largest fraction of which both are integer multiples.
Rational gcd(const Rational& a, const Rational& b);
/// The non-negative root, if `a` is the square of a fraction.
std::optional<Rational> exact_sqrt(const Rational& a);

std::ostream& operator<<(std::ostream& out, const Rational& a);

}  // namespace quadloop
