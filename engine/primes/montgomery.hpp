// Montgomery arithmetic on a fixed number of limbs. At these sizes a call into GMP costs more than
// the multiplication itself, and factoring is nearly all multiplications.
#pragma once

#include <array>
#include <cstdint>

#include "quadloop/integer.hpp"

#include "algebra/flint.hpp"

namespace quadloop {

template <std::size_t Limbs>
class Montgomery {
 public:
  using Residue = std::array<mp_limb_t, Limbs>;
  /// Two spare bits let sums and products go without a carry limb.
  static constexpr std::size_t kMaxBits = 64 * Limbs - 2;

  /// For an odd modulus of at most `kMaxBits` bits.
  explicit Montgomery(const Integer& modulus)
      : modulus_(modulus), limbs_(limbs_of(modulus)), negated_inverse_(limbs_[0]) {
    for (int step = 0; step < 5; ++step) negated_inverse_ *= 2 - limbs_[0] * negated_inverse_;
    negated_inverse_ = -negated_inverse_;
  }

  const Integer& modulus() const { return modulus_; }

  Residue residue(const Integer& a) const {
    return limbs_of(mod(flint_result(fmpz_mul_2exp, raw(a), 64 * Limbs), modulus_));
  }

  Integer gcd_with_modulus(const Residue& a) const {
    return gcd(flint_result(fmpz_set_ui_array, a.data(), static_cast<long>(Limbs)), modulus_);
  }

  Residue add(const Residue& a, const Residue& b) const { return subtract(sum(a, b), limbs_); }

  Residue subtract(const Residue& a, const Residue& b) const {
    Residue difference;
    mp_limb_t borrow = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Limbs; ++i) {
      const Wide wide = Wide{a[i]} - b[i] - borrow;
      difference[i] = static_cast<mp_limb_t>(wide);
      borrow = static_cast<mp_limb_t>(wide >> 64) & 1;
    }
    Residue correction = limbs_;
#pragma GCC unroll 4
    for (mp_limb_t& limb : correction) limb &= -borrow;
    return sum(difference, correction);
  }

  Residue multiply(const Residue& a, const Residue& b) const {
    Residue total{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Limbs; ++i) {
      Wide product = Wide{a[0]} * b[i] + total[0];
      const mp_limb_t quotient = static_cast<mp_limb_t>(product) * negated_inverse_;
      Wide reduced = Wide{quotient} * limbs_[0] + static_cast<mp_limb_t>(product);
#pragma GCC unroll 4
      for (std::size_t j = 1; j < Limbs; ++j) {
        product = Wide{a[j]} * b[i] + total[j] + static_cast<mp_limb_t>(product >> 64);
        reduced = Wide{quotient} * limbs_[j] + static_cast<mp_limb_t>(product) +
                  static_cast<mp_limb_t>(reduced >> 64);
        total[j - 1] = static_cast<mp_limb_t>(reduced);
      }
      total[Limbs - 1] =
          static_cast<mp_limb_t>(product >> 64) + static_cast<mp_limb_t>(reduced >> 64);
    }
    return subtract(total, limbs_);
  }

 private:
  using Wide = __uint128_t;

  static Residue limbs_of(const Integer& a) {
    Residue limbs{};
    fmpz_get_ui_array(limbs.data(), Limbs, raw(a));
    return limbs;
  }

  static Residue sum(const Residue& a, const Residue& b) {
    Residue total;
    Wide wide = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Limbs; ++i) {
      wide = Wide{a[i]} + b[i] + static_cast<mp_limb_t>(wide >> 64);
      total[i] = static_cast<mp_limb_t>(wide);
    }
    return total;
  }

  Integer modulus_;
  Residue limbs_;
  mp_limb_t negated_inverse_;
};

}  // namespace quadloop
