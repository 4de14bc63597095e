#include "primes/factor.hpp"

#include <algorithm>

#include "primes/large_ecm.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"
#include "primes/quadratic_sieve.hpp"
#include "primes/small_ecm.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

constexpr std::uint32_t kTrialBound = 1024;

/// An odd prime p divides a word w exactly when w * inverse <= largest_quotient, modulo 2^64.
struct TrialPrime {
  std::uint64_t prime, inverse, largest_quotient;
};

/// Consecutive primes whose product fits a word, so that one long division serves them all.
struct TrialGroup {
  std::uint64_t product = 1;
  std::vector<TrialPrime> primes;
};

std::vector<TrialGroup> make_trial_groups() {
  std::vector<TrialGroup> groups(1);
  for (const std::uint64_t prime : small_primes()) {
    if (prime == 2) continue;
    if (groups.back().product > (1ULL << 61) / prime) groups.emplace_back();
    std::uint64_t inverse = prime;
    for (int step = 0; step < 5; ++step) inverse *= 2 - prime * inverse;
    groups.back().product *= prime;
    groups.back().primes.push_back({prime, inverse, UINT64_MAX / prime});
  }
  return groups;
}

}  // namespace

Factorisation remove_small_primes(Integer& n, std::uint32_t bound) {
  static const std::vector<TrialGroup> groups = make_trial_groups();
  Factorisation found;
  if (!n.is_odd()) found.push_back({2, remove_factor(n, 2)});
  for (const TrialGroup& group : groups) {
    if (group.primes.front().prime >= bound || n.is_one()) break;
    const std::uint64_t rest =
        n.is_small() ? static_cast<std::uint64_t>(n.small()) : n.residue(group.product);
    for (const TrialPrime& trial : group.primes) {
      if (rest * trial.inverse <= trial.largest_quotient) {
        found.push_back({trial.prime, remove_factor(n, trial.prime)});
      }
    }
  }
  return found;
}

Integer proper_divisor(const Integer& n, Search& search) {
  Integer rest = n;
  if (const auto small = remove_small_primes(rest, kTrialBound); !small.empty()) {
    return small.front().prime;
  }
  if (Integer root; fmpz_is_perfect_power(raw(root), raw(n)) != 0) return root;
  const std::size_t bits = n.bits();
  if (bits > kSmallEcmMaxBits) return large_ecm(n, 100, search);
  // The sieve's time depends on the whole number, so curves first look for a lucky small factor.
  const bool sieve = bits >= kSieveMinBits && bits <= kSieveMaxBits;
  for (;;) {
    if (auto divisor = small_ecm(n, sieve ? bits * 3 / 10 : bits / 2, search)) return *divisor;
    if (bits > kSieveMaxBits) return large_ecm(n, 11000, search);
    if (!sieve) continue;
    if (auto divisor = quadratic_sieve(n, search)) return *divisor;
  }
}

std::vector<Integer> split_by_gcds(const Integer& n, std::span<const Integer> hints) {
  std::vector<Integer> parts{n};
  for (const Integer& hint : hints) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
      Integer common = gcd(parts[i], hint);
      if (common.is_one() || common == parts[i]) continue;
      parts.push_back(exact_quotient(parts[i], common));
      parts[i] = std::move(common);
    }
  }
  return parts;
}

namespace {

std::optional<Factorisation> factor_up_to(std::size_t composite_bits, const Integer& n,
                                          Search& search) {
  Integer rest = abs(n);
  Factorisation found = remove_small_primes(rest, kTrialBound);
  std::vector<Integer> parts{rest};
  while (!rest.is_one()) {
    const Integer part = gcd(parts.back(), rest);
    parts.pop_back();
    if (part.is_one()) continue;
    if (part < kTrialBound * kTrialBound || is_prime(part, search)) {
      found.push_back({part, remove_factor(rest, part)});
    } else if (part.bits() > composite_bits) {
      return std::nullopt;
    } else {
      const Integer divisor = proper_divisor(part, search);
      parts.push_back(exact_quotient(part, divisor));
      parts.push_back(divisor);
    }
  }
  std::ranges::sort(found, {}, &PrimePower::prime);
  return found;
}

}  // namespace

std::optional<Factorisation> factor_easily(const Integer& n, Search& search) {
  return factor_up_to(62, n, search);
}

Factorisation factor(const Integer& n, Search& search) {
  return *factor_up_to(SIZE_MAX, n, search);
}

}  // namespace quadloop
