// Integers of any size. Values of up to 62 bits live in one word and never allocate.
#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace quadloop {

class Integer {
 public:
  Integer() = default;
  template <std::integral T>
  Integer(T value) {
    if (std::cmp_less_equal(value, kMaxSmall) && std::cmp_greater_equal(value, -kMaxSmall)) {
      word_ = static_cast<long>(value);
    } else if constexpr (std::is_signed_v<T>) {
      assign_signed(value);
    } else {
      assign_unsigned(value);
    }
  }
  Integer(const Integer& other) {
    if (other.is_small()) {
      word_ = other.word_;
    } else {
      assign(other);
    }
  }
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) release();
  }

  /// Decimal digits with an optional minus sign, or nothing.
  static std::optional<Integer> parse(std::string_view text);
  std::string str() const;

  bool is_small() const { return word_ <= kMaxSmall; }
  /// The value, if `is_small()`.
  long small() const { return word_; }
  bool is_zero() const { return word_ == 0; }
  bool is_one() const { return word_ == 1; }
  bool is_odd() const { return is_small() ? (word_ & 1) != 0 : residue(2) != 0; }
  int sign() const {
    return is_small() ? static_cast<int>(word_ > 0) - static_cast<int>(word_ < 0) : big_sign();
  }
  /// The bit length of the absolute value.
  std::size_t bits() const;
  /// The least non-negative residue.
  std::uint64_t residue(std::uint64_t modulus) const;

  friend Integer operator+(const Integer& a, const Integer& b) {
    return a.is_small() && b.is_small() ? Integer(a.word_ + b.word_) : big_sum(a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    return a.is_small() && b.is_small() ? Integer(a.word_ - b.word_) : big_difference(a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    long product = 0;
    if (a.is_small() && b.is_small() && !__builtin_mul_overflow(a.word_, b.word_, &product)) {
      return product;
    }
    return big_product(a, b);
  }
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }

  friend bool operator==(const Integer& a, const Integer& b) {
    return a.is_small() || b.is_small() ? a.word_ == b.word_ : big_compare(a, b) == 0;
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return a.is_small() && b.is_small() ? a.word_ <=> b.word_ : big_compare(a, b) <=> 0;
  }

 private:
  friend struct FlintAccess;
  static constexpr long kMaxSmall = (1L << 62) - 1;

  void assign(const Integer& other);
  void assign_signed(long value);
  void assign_unsigned(unsigned long value);
  void release() noexcept;
  int big_sign() const;
  static Integer big_sum(const Integer& a, const Integer& b);
  static Integer big_difference(const Integer& a, const Integer& b);
  static Integer big_product(const Integer& a, const Integer& b);
  static int big_compare(const Integer& a, const Integer& b);

  long word_ = 0;  // a FLINT fmpz: the value itself, or a tagged pointer to a GMP integer
};

// Every division throws std::domain_error on a zero divisor.

/// a / b, where b divides a.
Integer exact_quotient(const Integer& a, const Integer& b);
Integer floor_quotient(const Integer& a, const Integer& b);
Integer nearest_quotient(const Integer& a, const Integer& b);
/// The residue in [0, |modulus|).
Integer mod(const Integer& a, const Integer& modulus);
/// Zero divides only zero.
bool divides(const Integer& divisor, const Integer& a);

Integer abs(const Integer& a);
Integer gcd(const Integer& a, const Integer& b);
Integer lcm(const Integer& a, const Integer& b);
Integer pow(const Integer& base, std::uint64_t exponent);
/// Throws std::domain_error on a negative argument.
Integer floor_sqrt(const Integer& a);
/// The non-negative root, if `a` is a square.
std::optional<Integer> exact_sqrt(const Integer& a);

std::ostream& operator<<(std::ostream& out, const Integer& a);

}  // namespace quadloop
