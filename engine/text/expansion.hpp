// Polynomials while they are being read, and the budget that bounds their growth.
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
  /// Unlike a budget that runs out, this leaves the rest of the input worth reading.
  class TooLarge : public LimitExceeded {
   public:
    using LimitExceeded::LimitExceeded;
  };

  Expansion() = default;
  explicit Expansion(Rational constant);
  static Expansion of(Variable variable);

  /// Like terms are collected only when needed, so that a long sum takes linear time.
  void add(Expansion other, Budget& budget);
  void scale(const Rational& factor, Budget& budget);
  /// Both throw TooLarge if the result would pass a limit on polynomials.
  void multiply(Expansion other, Budget& budget);
  void raise(const Integer& exponent, Budget& budget);

  std::size_t degree();
  std::optional<Rational> constant();
  /// The terms of degree at most 2.
  Quadratic quadratic_part();
  std::vector<PolynomialTerm> all_terms();

 private:
  /// A term of low degree, which needs no memory of its own.
  struct ShortTerm {
    static constexpr Variable kNone = UINT32_MAX;
    std::array<Variable, limits::kDegree> factors{kNone, kNone, kNone,
                                                  kNone, kNone, kNone};  // sorted
    Rational coefficient;

    std::size_t degree() const;
  };

  void collect_terms();
  void multiply_long(Expansion& other, Budget& budget);

  std::vector<ShortTerm> terms_;
  std::vector<PolynomialTerm> long_terms_;
};

/// Throws LimitExceeded if the result would be too long.
Rational checked_power(const Rational& base, const Integer& exponent, Budget& budget);

}  // namespace quadloop
