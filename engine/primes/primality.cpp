#include "primes/primality.hpp"

#include <algorithm>

#include "primes/modular.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

// Past this size one FLINT call would outlast a stop request, so the same test runs step by step.
constexpr std::size_t kUninterruptedBits = 3000;

bool bit(const Integer& n, std::size_t index) { return fmpz_tstbit(raw(n), index) != 0; }

bool is_strong_probable_prime_to_base_2(const Integer& n, const Search& search) {
  Integer odd = n - 1;
  const std::size_t twos = remove_factor(odd, 2);
  Integer power = 1;
  for (std::size_t i = odd.bits(); i-- > 0;) {
    search.poll();
    power = mod(power * power * (bit(odd, i) ? 2 : 1), n);
  }
  if (power.is_one()) return true;
  for (std::size_t i = 0; i < twos; ++i, power = mod(power * power, n)) {
    search.poll();
    if (power + 1 == n) return true;
  }
  return false;
}

// The extra strong test, with Q = 1 and the least P for which P^2 - 4 is a non-residue.
bool is_lucas_probable_prime(const Integer& n, const Search& search) {
  if (exact_sqrt(n)) return false;
  Integer p = 3;
  while (jacobi(p * p - 4, n) != -1) p += 1;
  Integer odd = n + 1;
  const std::size_t twos = remove_factor(odd, 2);
  Integer low = 2;
  Integer high = p;
  for (std::size_t i = odd.bits(); i-- > 0;) {
    search.poll();
    Integer& doubled = bit(odd, i) ? high : low;
    (bit(odd, i) ? low : high) = mod(low * high - p, n);
    doubled = mod(doubled * doubled - 2, n);
  }
  if ((low == 2 || low + 2 == n) && divides(n, high * 2 - p * low)) return true;
  for (std::size_t i = 0; i + 1 < twos; ++i, low = mod(low * low - 2, n)) {
    search.poll();
    if (low.is_zero()) return true;
  }
  return false;
}

}  // namespace

std::vector<std::uint32_t> primes_below(std::uint32_t bound) {
  std::vector<std::uint32_t> primes;
  if (bound > 2) primes.push_back(2);
  std::vector<char> composite(bound / 2);
  for (std::uint64_t n = 3; n < bound; n += 2) {
    if (composite[n / 2] != 0) continue;
    primes.push_back(static_cast<std::uint32_t>(n));
    for (std::uint64_t multiple = n * n; multiple < bound; multiple += 2 * n) {
      composite[multiple / 2] = 1;
    }
  }
  return primes;
}

const std::vector<std::uint32_t>& small_primes() {
  static const std::vector<std::uint32_t> primes = primes_below(1U << 16);
  return primes;
}

bool is_prime(const Integer& n, const Search& search) {
  if (n < 2) return false;
  if (!n.is_odd()) return n == 2;
  if (n < (1U << 16))
    return std::binary_search(small_primes().begin(), small_primes().end(), n.small());
  // FLINT's general entry point would first build a table of a million numbers in each thread.
  if (n.bits() <= 64) return n_is_probabprime_BPSW(fmpz_get_ui(raw(n))) != 0;
  search.poll();
  if (n.bits() <= kUninterruptedBits) return fmpz_is_probabprime_BPSW(raw(n)) != 0;
  return is_strong_probable_prime_to_base_2(n, search) && is_lucas_probable_prime(n, search);
}

}  // namespace quadloop
