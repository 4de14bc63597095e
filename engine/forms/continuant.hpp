#pragma once

#include <cstdlib>
#include <vector>

#include "quadloop/integer.hpp"

namespace quadloop {

/// (a b; c d)
struct Matrix2 {
  Integer a = 1, b = 0, c = 0, d = 1;

  friend Matrix2 operator*(const Matrix2& x, const Matrix2& y) {
    return {x.a * y.a + x.b * y.c, x.a * y.b + x.b * y.d, x.c * y.a + x.d * y.c,
            x.c * y.b + x.d * y.d};
  }
};

/// The product of the matrices (q 1; 1 0) over the terms q of a continued fraction. Factors of like
/// size are multiplied together, which takes near-linear time where one by one is quadratic.
class Continuant {
 public:
  /// With `negated` the factor is (q 1; -1 0).
  void append(const Integer& term, bool negated = false) {
    Integer a = negated ? last_.a * term - last_.b : last_.a * term + last_.b;
    Integer c = negated ? last_.c * term - last_.d : last_.c * term + last_.d;
    last_ = {std::move(a), std::move(last_.a), std::move(c), std::move(last_.c)};
    if (!last_.a.is_small() || std::abs(last_.a.small()) >> 52 != 0) carry();
  }
  /// Roughly the size of the entries.
  std::size_t bits() const { return bits_; }
  Matrix2 product() const;

 private:
  void carry();

  std::vector<Matrix2> done_;  // of falling size
  Matrix2 last_;
  std::size_t bits_ = 0;
};

}  // namespace quadloop
