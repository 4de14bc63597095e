#include "primes/square_finder.hpp"

namespace quadloop {

void SquareFinder::add(Relation relation) {
  if (!relation.large_prime.is_one()) {
    const auto [found, first] = waiting_.try_emplace(relation.large_prime.small(), relation);
    const Relation& partner = found->second;
    if (first || abs(partner.root) == abs(relation.root)) return;
    relation.root *= partner.root;
    relation.factors.insert(relation.factors.end(), partner.factors.begin(), partner.factors.end());
  }
  complete_.push_back(std::move(relation));
}

std::optional<Integer> SquareFinder::divisor(const Search& search) const {
  using Row = std::vector<std::uint64_t>;
  const auto flip = [](Row& row, std::size_t bit) { row[bit / 64] ^= 1ULL << (bit % 64); };
  const auto test = [](const Row& row, std::size_t bit) {
    return (row[bit / 64] >> (bit % 64) & 1) != 0;
  };
  // A row is the parities of the exponents, large primes first as they are sparse, and then the
  // relations that were multiplied to give it.
  const std::size_t columns = base_.size();
  std::vector<Row> pivots(columns);
  for (std::size_t index = 0; index < complete_.size(); ++index) {
    search.poll();
    Row row((columns + index) / 64 + 1);
    for (const std::uint32_t factor : complete_[index].factors) flip(row, columns - 1 - factor);
    flip(row, columns + index);
    std::size_t column = 0;
    for (; column < columns; ++column) {
      if (!test(row, column)) continue;
      const Row& pivot = pivots[column];
      if (pivot.empty()) break;
      for (std::size_t word = column / 64; word < pivot.size(); ++word) row[word] ^= pivot[word];
    }
    if (column < columns) {
      pivots[column] = std::move(row);
      continue;
    }
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i <= index; ++i) {
      if (test(row, columns + i)) chosen.push_back(i);
    }
    if (auto found = divisor_from(chosen)) return found;
  }
  return std::nullopt;
}

std::optional<Integer> SquareFinder::divisor_from(const std::vector<std::size_t>& chosen) const {
  Integer left = 1;
  Integer right = 1;
  std::vector<std::uint32_t> exponents(base_.size());
  for (const std::size_t index : chosen) {
    const Relation& relation = complete_[index];
    left = mod(left * relation.root, n_);
    right = mod(right * relation.large_prime, n_);
    for (const std::uint32_t factor : relation.factors) ++exponents[factor];
  }
  for (std::size_t i = 0; i < base_.size(); ++i) {
    if (exponents[i] != 0) right = mod(right * pow(Integer(base_[i]), exponents[i] / 2), n_);
  }
  Integer divisor = gcd(left - right, n_);
  if (divisor.is_one() || divisor == n_) return std::nullopt;
  return divisor;
}

}  // namespace quadloop
