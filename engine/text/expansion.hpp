// Polynomials of low degree while they are being read, and the budget that bounds their growth.
#pragma once

#include <array>
#include <optional>
#include <stdexcept>

#include "algebra/search.hpp"
#include "quadloop/limits.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

class Budget {
 public:
  Budget(std::size_t terms, const Deadline& deadline) : terms_left_(terms), deadline_(&deadline) {}

  /// Pays for a term with a coefficient of this size, or throws LimitExceeded.
  void spend(std::size_t bits);
  void grant(std::size_t terms) { terms_left_ += terms; }

 private:
  std::size_t terms_left_;
  std::size_t until_poll_ = 0;
  const Deadline* deadline_;
};

class Expansion {
 public:
  struct Monomial {
    static constexpr Variable kNone = UINT32_MAX;
    std::array<Variable, limits::kDegree> factors{kNone, kNone, kNone,
                                                  kNone, kNone, kNone};  // sorted
    Rational coefficient;

    std::size_t degree() const;
  };

  Expansion() = default;
  explicit Expansion(Rational constant);
  static Expansion of(Variable variable);

  /// Like terms are collected only when needed, so that a long sum takes linear time.
  void add(Expansion other, Budget& budget);
  void scale(const Rational& factor, Budget& budget);
  /// Both return false, leaving no meaningful value, if the degree would pass the limit.
  bool multiply(Expansion other, Budget& budget);
  bool raise(const Integer& exponent, Budget& budget);

  const std::vector<Monomial>& terms();
  std::size_t degree();
  std::optional<Rational> constant();
  /// The terms of degree at most 2.
  Quadratic quadratic_part();

 private:
  std::vector<Monomial> terms_;
};

/// Throws LimitExceeded if the result would be too long.
Rational checked_power(const Rational& base, const Integer& exponent, Budget& budget);

}  // namespace quadloop
