// The self-initialising quadratic sieve with one large prime (Contini, "Factoring integers with
// the self-initializing quadratic sieve", 1997). With b^2 = kn (mod a), the values
// ((a x + b)^2 - kn) / a are small, and those that split over the factor base are relations.
// Logarithms only choose what to try: every relation is found by exact division.
#include "primes/quadratic_sieve.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <set>

#include "primes/modular.hpp"
#include "primes/primality.hpp"
#include "primes/square_finder.hpp"

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

struct Tuning {
  std::size_t bits, primes;
  std::uint32_t length;  // of the sieved interval
};
constexpr std::array<Tuning, 9> kTunings{{{80, 80, 8192},
                                          {100, 160, 16384},
                                          {120, 340, 32768},
                                          {140, 700, 32768},
                                          {160, 1400, 32768},
                                          {180, 2500, 65536},
                                          {200, 4400, 65536},
                                          {220, 7500, 131072},
                                          {240, 12000, 131072}}};

Tuning tuning_for(std::size_t bits) {
  const std::size_t row = (bits - kTunings[0].bits) / 20;
  Tuning tuning = kTunings[row];
  tuning.primes += (kTunings[row + 1].primes - tuning.primes) * (bits - tuning.bits) / 20;
  return tuning;
}

/// The Knuth-Schroeppel multiplier k, for which many small primes split modulo kn.
std::uint32_t choose_multiplier(const Integer& n) {
  constexpr std::array<std::uint32_t, 14> kChoices{1,  3,  5,  7,  11, 13, 15,
                                                   17, 19, 21, 23, 29, 31, 37};
  const auto score = [&](std::uint32_t k) {
    const std::uint64_t mod8 = n.residue(8) * k % 8;
    double total = (mod8 == 1 ? 2.0 : mod8 == 5 ? 1.0 : 0.5) - std::log2(k) / 2;
    for (std::size_t i = 1; i < 40; ++i) {
      const std::uint32_t p = small_primes()[i];
      const int symbol = n_jacobi_unsigned(n.residue(p) * k % p, p);
      total += (symbol + 1) * std::log2(p) / (p - 1);
    }
    return total;
  };
  return std::ranges::max(kChoices, {}, score);
}

class Sieve {
 public:
  Sieve(const Integer& n, Search& search)
      : search_(search),
        tuning_(tuning_for(n.bits())),
        kn_(n * choose_multiplier(n)),
        cells_(tuning_.length) {
    for (const std::uint32_t p : primes_below(static_cast<std::uint32_t>(tuning_.primes) * 32)) {
      const std::uint64_t residue = kn_.residue(p);
      if (p != 2 && residue != 0 && n_jacobi_unsigned(residue, p) != 1) continue;
      primes_.push_back(p);
      roots_.push_back(p == 2 ? 1 : static_cast<std::uint32_t>(n_sqrtmod(residue, p)));
      logs_.push_back(static_cast<std::uint8_t>(std::lround(std::log2(p))));
      reciprocals_.push_back(UINT64_MAX / p + 1);
      if (primes_.size() == tuning_.primes) break;
    }
    while (primes_[first_sieved_] < 40) ++first_sieved_;
    first_.resize(primes_.size());
    second_.resize(primes_.size());
    large_bound_ = std::uint64_t{primes_.back()} * 60;
    const std::size_t value_bits = kn_.bits() / 2 + std::bit_width(tuning_.length) - 3;
    const std::size_t slack = std::bit_width(large_bound_) + 4 + n.bits() / 24;
    initial_cell_ = static_cast<std::uint8_t>(128 - (value_bits - slack));
  }

  /// The primes, and then -1.
  std::vector<long> base() const {
    std::vector<long> values(primes_.begin(), primes_.end());
    values.push_back(-1);
    return values;
  }

  void gather(SquareFinder& finder) {
    while (!finder.has_enough()) {
      choose_leading_coefficient();
      start_family();
      for (std::uint32_t index = 1;; ++index) {
        search_.spend(20 + cells_.size() / 400);
        sieve_interval();
        scan_interval(finder);
        if (index == 1U << (parts_.size() - 1) || finder.has_enough()) break;
        next_polynomial(index);
      }
    }
  }

 private:
  /// A new product of base primes near sqrt(2 kn) / half the interval.
  void choose_leading_coefficient() {
    const Integer target = floor_quotient(floor_sqrt(kn_ * 2), tuning_.length / 2);
    const std::size_t prime_bits = std::min<std::size_t>(11, std::bit_width(primes_.back()) - 2);
    const std::size_t count = (target.bits() + prime_bits - 1) / prime_bits;
    const std::size_t centre =
        position_near(flint_result(fmpz_root, raw(target), static_cast<long>(count)));
    for (std::size_t spread = 12;; ++spread) {
      search_.poll();
      a_ = 1;
      a_factors_.clear();
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t position = i + 1 == count ? position_near(floor_quotient(target, a_))
                                                    : std::max(centre, first_sieved_ + spread) -
                                                          spread + search_.random_below(2 * spread);
        if (position >= primes_.size() || roots_[position] == 0 || divides(primes_[position], a_))
          break;
        a_factors_.push_back(static_cast<std::uint32_t>(position));
        a_ *= primes_[position];
      }
      if (a_factors_.size() == count && used_.insert(a_).second) return;
    }
  }

  std::size_t position_near(const Integer& value) const {
    const auto found = std::lower_bound(primes_.begin(), primes_.end(), value);
    return std::clamp(static_cast<std::size_t>(found - primes_.begin()), first_sieved_,
                      primes_.size() - 1);
  }

  /// b is a sum of one part for each prime of a; changing their signs gives the family.
  void start_family() {
    parts_.clear();
    b_ = 0;
    for (const std::uint32_t position : a_factors_) {
      const Integer prime = primes_[position];
      const Integer cofactor = exact_quotient(a_, prime);
      parts_.push_back(cofactor * mod(*inverse_mod(cofactor, prime) * roots_[position], prime));
      b_ += parts_.back();
    }
    shifts_.assign(parts_.size(), std::vector<std::uint32_t>(primes_.size()));
    for (std::size_t i = first_sieved_; i < primes_.size(); ++i) {
      const std::uint64_t p = primes_[i];
      const std::uint64_t a = a_.residue(p);
      const std::uint64_t inverse = a == 0 ? 0 : n_invmod(a, p);
      std::uint64_t minus_b = 0;
      for (std::size_t k = 0; k < parts_.size(); ++k) {
        const std::uint64_t part = parts_[k].residue(p);
        minus_b += p - part;
        shifts_[k][i] = static_cast<std::uint32_t>(2 * part * inverse % p);
      }
      first_[i] =
          static_cast<std::uint32_t>(((minus_b + roots_[i]) * inverse + tuning_.length / 2) % p);
      second_[i] = static_cast<std::uint32_t>(
          ((minus_b + p - roots_[i]) * inverse + tuning_.length / 2) % p);
    }
  }

  /// In Gray code order one sign changes at a time, and each root moves by a known shift.
  void next_polynomial(std::uint32_t index) {
    const auto k = static_cast<std::size_t>(std::countr_zero(index));
    const bool subtract = (index >> (k + 1) & 1) == 0;
    b_ += parts_[k] * (subtract ? -2 : 2);
    for (std::vector<std::uint32_t>* positions : {&first_, &second_}) {
      std::uint32_t* position = positions->data();
      const std::uint32_t* shift = shifts_[k].data();
      const std::uint32_t* prime = primes_.data();
      for (std::size_t i = first_sieved_, end = primes_.size(); i < end; ++i) {
        const std::uint32_t moved = position[i] + (subtract ? shift[i] : prime[i] - shift[i]);
        position[i] = moved >= prime[i] ? moved - prime[i] : moved;
      }
    }
  }

  void sieve_interval() {
    std::uint8_t* const cells = cells_.data();
    const std::uint32_t length = tuning_.length;
    std::memset(cells, initial_cell_, length);
    for (std::size_t i = first_sieved_, end = primes_.size(); i < end; ++i) {
      const std::uint32_t p = primes_[i];
      const std::uint8_t log = logs_[i];
      std::uint32_t low = std::min(first_[i], second_[i]);
      std::uint32_t high = std::max(first_[i], second_[i]);
      if (low == high) continue;  // a prime of a or of the multiplier
      for (; high < length; low += p, high += p) {
        cells[low] += log;
        cells[high] += log;
      }
      if (low < length) cells[low] += log;
    }
  }

  void scan_interval(SquareFinder& finder) const {
    for (std::uint32_t start = 0; start < tuning_.length; start += 32) {
      std::array<std::uint64_t, 4> words{};
      std::memcpy(words.data(), &cells_[start], sizeof words);
      if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0) continue;
      for (std::uint32_t cell = start; cell < start + 32; ++cell) {
        if (cells_[cell] >= 128) try_cell(cell, finder);
      }
    }
  }

  void try_cell(std::uint32_t cell, SquareFinder& finder) const {
    Relation relation{a_ * (long{cell} - tuning_.length / 2) + b_, a_factors_, 1};
    Integer value = exact_quotient(relation.root * relation.root - kn_, a_);
    if (value.is_zero()) return;
    if (value.sign() < 0) relation.factors.push_back(static_cast<std::uint32_t>(primes_.size()));
    value = abs(value);
    const auto divide = [&](std::size_t i) {
      if (value.residue(primes_[i]) != 0) return;
      relation.factors.insert(relation.factors.end(), remove_factor(value, primes_[i]),
                              static_cast<std::uint32_t>(i));
    };
    for (std::size_t i = 0; i < first_sieved_; ++i) divide(i);
    // Most candidates can be dropped here: what was sieved leaves too much of the value.
    if (value.bits() > cells_[cell] - initial_cell_ + std::bit_width(large_bound_) + 2) return;
    for (const std::uint32_t i : a_factors_) divide(i);
    for (std::size_t i = first_sieved_; i < primes_.size(); ++i) {
      const auto rest =
          static_cast<std::uint32_t>(__uint128_t{reciprocals_[i] * cell} * primes_[i] >> 64);
      if (rest == first_[i] || rest == second_[i]) divide(i);
    }
    if (value >= large_bound_) return;
    relation.large_prime = std::move(value);
    finder.add(std::move(relation));
  }

  Search& search_;
  Tuning tuning_;
  Integer kn_;
  std::vector<std::uint8_t> cells_;
  std::uint8_t initial_cell_ = 0;  // a promising cell reaches 128
  std::uint64_t large_bound_ = 0;
  std::size_t first_sieved_ = 0;  // smaller primes cost more to sieve than they tell

  std::vector<std::uint32_t> primes_, roots_;
  std::vector<std::uint8_t> logs_;
  std::vector<std::uint64_t> reciprocals_;

  Integer a_, b_;
  std::set<Integer> used_;
  std::vector<std::uint32_t> a_factors_;
  std::vector<Integer> parts_;
  std::vector<std::vector<std::uint32_t>> shifts_;
  std::vector<std::uint32_t> first_, second_;  // the first cells that each prime divides
};

}  // namespace

std::optional<Integer> quadratic_sieve(const Integer& n, Search& search) {
  Sieve sieve(n, search);
  SquareFinder finder(n, sieve.base());
  sieve.gather(finder);
  return finder.divisor(search);
}

}  // namespace quadloop
