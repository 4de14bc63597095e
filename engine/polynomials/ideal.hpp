// What follows from polynomial equations by adding and multiplying.
#pragma once

#include "polynomials/combination.hpp"

namespace quadloop {

class Ideal {
 public:
  struct Bounds {
    std::size_t degree = 8;  // of a pair's common multiple
    std::size_t members = 48;
    std::size_t terms = 200;  // of a member
  };

  /// Computes as much of a Gröbner basis as the bounds allow.
  Ideal(std::span<const Polynomial> equations, const Bounds& bounds);

  /// Whether the basis is whole, so that a remainder other than zero proves a polynomial not to be
  /// a combination. A zero remainder proves that it is one in any case.
  bool is_complete() const { return complete_; }
  const std::vector<Polynomial>& basis() const { return basis_; }

  Polynomial remainder(const Polynomial& polynomial) const;
  /// Equals the polynomial minus its remainder.
  Combination certificate(const Polynomial& polynomial) const;

 private:
  using Pairs = std::multimap<std::size_t, std::pair<std::size_t, std::size_t>>;
  template <class Origin>
  void add(const Polynomial& polynomial, Origin origin, Pairs& pairs);

  Bounds bounds_;
  std::vector<Polynomial> basis_;
  std::vector<Combination> origins_;
  bool complete_ = true;
};

}  // namespace quadloop
