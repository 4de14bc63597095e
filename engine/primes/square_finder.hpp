// The second half of a sieve: relations root^2 = product of primes (mod n) are combined, by
// elimination over GF(2), into a congruence of squares.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

struct Relation {
  Integer root;
  std::vector<std::uint32_t> factors;  // positions in the factor base, with repetition
  Integer large_prime = 1;
};

class SquareFinder {
 public:
  /// `base` holds the values of the factor base, -1 among them.
  SquareFinder(Integer n, std::vector<long> base) : n_(std::move(n)), base_(std::move(base)) {}

  void add(Relation relation);
  bool has_enough() const { return complete_.size() >= base_.size() + 24; }
  std::optional<Integer> divisor(const Search& search) const;

 private:
  std::optional<Integer> divisor_from(const std::vector<std::size_t>& chosen) const;

  Integer n_;
  std::vector<long> base_;
  std::vector<Relation> complete_;  // the large prime occurs squared
  std::unordered_map<long, Relation> waiting_;
};

}  // namespace quadloop
