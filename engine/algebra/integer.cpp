#include "quadloop/integer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <ostream>
#include <stdexcept>

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

void require_divisor(const Integer& divisor) {
  if (divisor.is_zero()) throw std::domain_error("division by zero");
}

/// Truncated. Dividing half-words is several times faster, and most numbers are that short.
long quotient(long a, long b) {
  return (std::abs(a) | std::abs(b)) >> 31 == 0 ? static_cast<int>(a) / static_cast<int>(b) : a / b;
}

// FLINT keeps a cache of big integers for each thread, which would leak when the thread ends.
void free_cache_at_thread_exit() {
  struct Cleanup {
    Cleanup() = default;
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup() { flint_cleanup(); }
  };
  thread_local const Cleanup cleanup;
}

}  // namespace

void Integer::assign(const Integer& other) { fmpz_set(&word_, &other.word_); }
void Integer::assign_signed(long value) { fmpz_set_si(&word_, value); }
void Integer::assign_unsigned(unsigned long value) { fmpz_set_ui(&word_, value); }
void Integer::release() noexcept {
  free_cache_at_thread_exit();
  fmpz_clear(&word_);
}
int Integer::big_sign() const { return fmpz_sgn(&word_); }
Integer Integer::big_sum(const Integer& a, const Integer& b) { return metered(fmpz_add, a, b); }
Integer Integer::big_difference(const Integer& a, const Integer& b) {
  return metered(fmpz_sub, a, b);
}
Integer Integer::big_product(const Integer& a, const Integer& b) { return metered(fmpz_mul, a, b); }
int Integer::big_compare(const Integer& a, const Integer& b) { return fmpz_cmp(raw(a), raw(b)); }

std::optional<Integer> Integer::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  const std::string_view digits = text.substr(negative ? 1 : 0);
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;
  if (digits.size() > 18) return flint_result(fmpz_set_str, std::string(text).c_str(), 10);
  long value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return Integer(negative ? -value : value);
}

std::string Integer::str() const {
  if (is_small()) return std::to_string(word_);
  Meter::spend(words(*this));
  std::string text(fmpz_sizeinbase(&word_, 10) + 2, '\0');
  fmpz_get_str(text.data(), 10, &word_);
  text.resize(text.find('\0'));
  return text;
}

std::size_t Integer::bits() const {
  return is_small() ? std::bit_width(static_cast<std::uint64_t>(std::abs(word_)))
                    : fmpz_bits(&word_);
}

std::uint64_t Integer::residue(std::uint64_t modulus) const {
  require_divisor(modulus);
  return fmpz_fdiv_ui(&word_, modulus);
}

Integer exact_quotient(const Integer& a, const Integer& b) {
  require_divisor(b);
  if (b.is_one()) return a;
  if (a.is_small() && b.is_small()) return quotient(a.small(), b.small());
  return metered(fmpz_divexact, a, b);
}

Integer floor_quotient(const Integer& a, const Integer& b) {
  require_divisor(b);
  if (a.is_small() && b.is_small() && a.small() >= 0 && b.small() > 0)
    return quotient(a.small(), b.small());
  return metered(fmpz_fdiv_q, a, b);
}

Integer nearest_quotient(const Integer& a, const Integer& b) {
  return floor_quotient(a + a + b, b + b);
}

Integer mod(const Integer& a, const Integer& modulus) {
  require_divisor(modulus);
  if (a.is_small() && modulus.is_small()) {
    const long rest = a.small() % modulus.small();
    return rest < 0 ? rest + std::abs(modulus.small()) : rest;
  }
  return metered(fmpz_mod, a, abs(modulus));
}

bool divides(const Integer& divisor, const Integer& a) {
  if (divisor.is_zero()) return a.is_zero();
  if (a.is_small() && divisor.is_small())
    return quotient(a.small(), divisor.small()) * divisor.small() == a.small();
  return fmpz_divisible(raw(a), raw(divisor)) != 0;
}

Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }

Integer gcd(const Integer& a, const Integer& b) {
  if (a.is_one() || b.is_one()) return 1;
  if (a.is_small() && b.is_small()) return std::gcd(a.small(), b.small());
  return metered(fmpz_gcd, a, b);
}

Integer lcm(const Integer& a, const Integer& b) {
  return a.is_zero() || b.is_zero() ? Integer() : abs(a * exact_quotient(b, gcd(a, b)));
}

Integer pow(const Integer& base, std::uint64_t exponent) {
  return flint_result(fmpz_pow_ui, raw(base), exponent);
}

Integer floor_sqrt(const Integer& a) {
  if (a.sign() < 0) throw std::domain_error("square root of a negative number");
  return flint_result(fmpz_sqrt, raw(a));
}

std::optional<Integer> exact_sqrt(const Integer& a) {
  if (a.sign() < 0) return std::nullopt;
  constexpr std::uint64_t kSquaresMod64 = 0x0202021202030213;
  if (a.is_small() && ((kSquaresMod64 >> (a.small() & 63)) & 1) == 0) return std::nullopt;
  if (fmpz_is_square(raw(a)) == 0) return std::nullopt;
  return floor_sqrt(a);
}

std::ostream& operator<<(std::ostream& out, const Integer& a) { return out << a.str(); }

}  // namespace quadloop
