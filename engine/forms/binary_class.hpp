// Reduction theory of one primitive binary form whose discriminant is not a square.
#pragma once

#include <map>
#include <optional>

#include "algebra/search.hpp"
#include "forms/continuant.hpp"

namespace quadloop {

/// a x^2 + b x y + c y^2
struct BinaryForm {
  Integer a, b, c;

  Integer discriminant() const { return b * b - a * c * 4; }
  Integer operator()(const Integer& x, const Integer& y) const {
    return (a * x + b * y) * x + c * y * y;
  }
  friend bool operator==(const BinaryForm&, const BinaryForm&) = default;
};

struct Pair {
  Integer x, y;
  friend bool operator==(const Pair&, const Pair&) = default;
  friend Pair operator*(const Matrix2& m, const Pair& p) {
    return {m.a * p.x + m.b * p.y, m.c * p.x + m.d * p.y};
  }
};

class BinaryClass {
 public:
  /// A definite form must be positive.
  BinaryClass(const BinaryForm& form, const Search& search);

  /// A point at which the form takes the value `other.a`, if the two are properly equivalent.
  /// Throws LimitExceeded if the point is too long.
  std::optional<Pair> represent(const BinaryForm& other);

  /// With the units -1, it generates the proper automorphisms. Throws LimitExceeded.
  const Matrix2& automorphism();

 private:
  Integer step(BinaryForm& form) const;
  bool is_reduced(const BinaryForm& form) const;
  Matrix2 reduce(BinaryForm& form) const;
  std::optional<std::size_t> position_in_cycle(const BinaryForm& target);

  const Search& search_;
  BinaryForm form_;
  Integer discriminant_, root_;
  BinaryForm reduced_;
  Matrix2 to_reduced_;
  std::optional<Matrix2> automorphism_;

  std::size_t queries_ = 0;
  std::map<std::pair<Integer, Integer>, std::size_t> positions_;  // of the cycle's first forms
  BinaryForm frontier_;                                           // the first that is not stored
};

}  // namespace quadloop
