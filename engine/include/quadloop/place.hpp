#pragma once

#include "quadloop/integer.hpp"

namespace quadloop {

/// A completion of the rationals: the reals, or the p-adic numbers for a prime p.
struct Place {
  Integer prime;  // 0 for the reals

  static Place real() { return {}; }
  bool is_real() const { return prime.is_zero(); }
  std::string str() const { return is_real() ? "real" : prime.str(); }
  friend bool operator==(const Place&, const Place&) = default;
};

}  // namespace quadloop
