// All coordinates but one are tried, and the equation is solved for that one. Along a row its
// discriminant is a quadratic in the position, and has to be a square. So the row is sieved first,
// 64 positions at a time, by whether it is one modulo some small numbers (as in Stoll's ratpoints).
#include "listing/sweep.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "forms/sparse_form.hpp"
#include "integers/cones.hpp"
#include "integers/quadric.hpp"

namespace quadloop {
namespace {

constexpr std::array<std::uint64_t, 16> kModuli{11, 13, 17, 19, 23, 64, 27, 25,
                                                29, 31, 37, 41, 43, 47, 49, 53};
constexpr long kShortestSieved = 40;
/// The masks of a row take memory, and there are more of them if there are many rows.
constexpr long kLongestRow = 1 << 17;
constexpr long kLongestOnlyRow = 1 << 24;
constexpr std::size_t kMostCoordinates = 16;

bool has_square(const Quadratic& equation, Variable v) {
  return std::ranges::any_of(
      equation.products, [v](const Product& term) { return term.first == v && term.second == v; });
}

/// The coordinate that is solved for, then the one along a row, then the others.
std::vector<Variable> roles_of(const Quadratic& equation, const Box& box) {
  std::vector<Variable> order(box.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Variable v) {
    return std::tuple(!box[v].is_finite(), box[v].is_finite() ? box[v].size().bits() : 0,
                      has_square(equation, v));
  });
  return order;
}

/// Which positions of a row make a i^2 + b i + c a square modulo each of the moduli.
class Sieve {
 public:
  Sieve(Integer a, std::size_t length) : a_(std::move(a)), length_(length) {}

  template <class Visit>
  bool visit_survivors(const Integer& b, const Integer& c, const Search& search, Visit visit) {
    std::array<const std::uint64_t*, kModuli.size()> masks{};
    const std::size_t words = (length_ + 63) / 64;
    search.spend(1 + words / 200);
    for (std::size_t word = 0; word < words; ++word) {
      std::uint64_t alive = ~std::uint64_t{0};
      for (std::size_t i = 0; i < masks.size() && alive != 0; ++i) {
        if (masks[i] == nullptr) masks[i] = mask(i, b.residue(kModuli[i]), c.residue(kModuli[i]));
        alive &= masks[i][word];
      }
      for (; alive != 0; alive &= alive - 1) {
        const std::size_t position = 64 * word + static_cast<std::size_t>(std::countr_zero(alive));
        if (position < length_ && !visit(position)) return false;
      }
    }
    return true;
  }

 private:
  const std::uint64_t* mask(std::size_t index, std::uint64_t b, std::uint64_t c) {
    const std::uint64_t q = kModuli[index];
    if (masks_[index].empty()) masks_[index].resize(q * q);
    std::vector<std::uint64_t>& words = masks_[index][b * q + c];
    if (!words.empty()) return words.data();
    const std::uint64_t a = a_.residue(q);
    std::uint64_t squares = 0, period = 0;
    for (std::uint64_t i = 0; 2 * i <= q; ++i) squares |= std::uint64_t{1} << (i * i % q);
    for (std::uint64_t i = 0; i < q; ++i)
      period |= (squares >> (((a * i + b) * i + c) % q) & 1) << i;
    words.resize((length_ + 63) / 64);
    for (std::size_t word = 0; word < words.size(); ++word) {
      if (word >= q) {
        words[word] = words[word - q];
        continue;
      }
      const std::uint64_t phase = 64 * word % q;
      words[word] = period >> phase;
      for (std::uint64_t filled = q - phase; filled < 64; filled += q)
        words[word] |= period << filled;
    }
    return words.data();
  }

  Integer a_;
  std::size_t length_;
  std::array<std::vector<std::vector<std::uint64_t>>, kModuli.size()> masks_;
};

class Sweep {
 public:
  Sweep(const Quadratic& equation, const Box& box, const Search& search, const PointVisitor& visit)
      : box_(box),
        search_(search),
        visit_(visit),
        roles_(roles_of(equation, box)),
        point_(box.size()) {
    std::vector<Variable> all(box.size() + 1);
    std::iota(all.begin(), all.end(), 0);
    gram_ = SparseForm(equation, box.size()).gram(all);
    for (std::size_t i = 1; i < roles_.size(); ++i) point_[roles_[i]] = *box[roles_[i]].least;
  }

  bool run() {
    if (roles_.size() == 1) return solve(slope(roles_[0]), value_at(gram_, point_));
    for (;;) {
      if (!sweep_row()) return false;
      std::size_t digit = 2;
      for (; digit < roles_.size(); ++digit) {
        const Variable v = roles_[digit];
        if ((point_[v] += 1) <= *box_[v].most) break;
        point_[v] = *box_[v].least;
      }
      if (digit == roles_.size()) return true;
    }
  }

 private:
  Integer slope(Variable v) const {
    return dot(point_, gram_.row(v).first(point_.size())) + gram_(v, point_.size());
  }

  bool sweep_row() {
    const Variable z = roles_[0], x = roles_[1];
    point_[x] = *box_[x].least;
    // At position i the equation is g_zz z^2 / 2 + (b + g_xz i) z + (g_xx i^2 / 2 + d i + c).
    const Integer b = slope(z), d = slope(x), c = value_at(gram_, point_);
    const Integer half = exact_quotient(gram_(x, x), 2);
    const auto try_position = [&](std::size_t i) {
      point_[x] = *box_[x].least + i;
      return solve(b + gram_(x, z) * i, (half * i + d) * i + c);
    };
    const auto length = static_cast<std::size_t>(box_[x].size().small());
    const Integer& twice_a = gram_(z, z);
    if (twice_a.is_zero() || length < kShortestSieved) {
      for (std::size_t i = 0; i < length; ++i) {
        if (!try_position(i)) return false;
      }
      return true;
    }
    if (!sieve_) sieve_.emplace(gram_(x, z) * gram_(x, z) - twice_a * gram_(x, x), length);
    return sieve_->visit_survivors((b * gram_(x, z) - twice_a * d) * 2, b * b - twice_a * c * 2,
                                   search_, try_position);
  }

  bool solve(const Integer& b, const Integer& c) {
    if (++solved_ % 8 == 0) search_.poll();
    const Integer& twice_a = gram_(roles_[0], roles_[0]);
    const Range& range = box_[roles_[0]];
    if (!twice_a.is_zero()) {
      const auto root = exact_sqrt(b * b - twice_a * c * 2);
      return !root ||
             (offer(*root - b, twice_a) && (root->is_zero() || offer(-*root - b, twice_a)));
    }
    if (!b.is_zero() || !c.is_zero()) return b.is_zero() || offer(-c, b);
    if (!range.is_finite()) throw LimitExceeded("a whole line of solutions cannot be listed");
    for (Integer value = *range.least; value <= *range.most; value += 1) {
      if (!offer(value, 1)) return false;
    }
    return true;
  }

  bool offer(const Integer& numerator, const Integer& denominator) {
    if (!divides(denominator, numerator)) return true;
    const Integer value = exact_quotient(numerator, denominator);
    if (intersection(box_[roles_[0]], {value, value}).is_empty()) return true;
    search_.poll();
    Point found = point_of(point_);
    found[roles_[0]] = value;
    return visit_(found);
  }

  const Box& box_;
  const Search& search_;
  const PointVisitor& visit_;
  std::vector<Variable> roles_;
  Matrix gram_;
  Vector point_;  // with 0 for the coordinate that is solved for
  std::optional<Sieve> sieve_;
  std::size_t solved_ = 0;
};

}  // namespace

std::optional<Integer> sweep_work(const Quadratic& equation, const Box& box) {
  if (box.empty() || box.size() > kMostCoordinates) return std::nullopt;
  const std::vector<Variable> roles = roles_of(equation, box);
  Integer work = 1;
  for (std::size_t i = equation.is_zero() ? 0 : 1; i < roles.size(); ++i) {
    if (!box[roles[i]].is_finite()) return std::nullopt;
    const Integer size = box[roles[i]].size();
    if (i == 1 && size > (box.size() == 2 ? kLongestOnlyRow : kLongestRow)) return std::nullopt;
    const bool is_sieved = has_square(equation, roles[0]) && size >= kShortestSieved;
    work *= i != 1 || equation.is_zero() ? size : floor_quotient(size, is_sieved ? 10'000 : 8) + 1;
  }
  return work;
}

bool sweep(const Quadratic& equation, const Box& box, const Search& search,
           const PointVisitor& visit) {
  return std::ranges::any_of(box, &Range::is_empty) || Sweep(equation, box, search, visit).run();
}

}  // namespace quadloop
