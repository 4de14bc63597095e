// Pollard's rho and Lenstra's elliptic curve method for numbers of a few limbs, where a curve takes
// less time than GMP-ECM needs to set one up. Curves, ladder and second stage follow Montgomery,
// "Speeding the Pollard and elliptic curve methods of factorization" (1987).
#include "primes/small_ecm.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "primes/modular.hpp"
#include "primes/primality.hpp"

#include "primes/montgomery.hpp"

namespace quadloop {
namespace {

struct Level {
  std::size_t factor_bits;
  std::uint32_t smooth_bound;
  int curves;
};
constexpr std::array<Level, 8> kLevels{{{24, 50, 3},
                                        {30, 120, 5},
                                        {36, 250, 8},
                                        {42, 600, 12},
                                        {48, 1300, 18},
                                        {54, 2800, 28},
                                        {60, 5500, 45},
                                        {66, 11000, 80}}};

/// What all curves of one level share.
struct Plan {
  Integer multiplier = 1;                           // every prime power up to the smooth bound
  std::uint32_t stride = 0;                         // of the giant steps
  std::vector<std::vector<std::uint32_t>> offsets;  // j with (i + 1) * stride +- j prime
};

Plan make_plan(std::uint32_t smooth_bound) {
  Plan plan;
  plan.stride = smooth_bound < 200 ? 60 : smooth_bound < 2000 ? 210 : 1050;
  for (const std::uint32_t prime : primes_below(smooth_bound * 40)) {
    for (std::uint64_t power = prime; power <= smooth_bound; power *= prime)
      plan.multiplier *= prime;
    if (prime <= smooth_bound) continue;
    const std::uint32_t giant = (prime + plan.stride / 2) / plan.stride;
    const std::uint32_t centre = giant * plan.stride;
    const std::uint32_t offset = prime > centre ? prime - centre : centre - prime;
    plan.offsets.resize(giant);
    auto& offsets = plan.offsets.back();
    if (std::find(offsets.begin(), offsets.end(), offset) == offsets.end())
      offsets.push_back(offset);
  }
  return plan;
}

template <std::size_t Index = 0>
const Plan& plan_of(std::size_t level) {
  if constexpr (Index + 1 < kLevels.size()) {
    if (level != Index) return plan_of<Index + 1>(level);
  }
  static const Plan plan = make_plan(kLevels[Index].smooth_bound);
  return plan;
}

/// B y^2 = x^3 + A x^2 + x, on the coordinates (x : z).
template <class Ring>
class Curve {
 public:
  using Residue = typename Ring::Residue;
  struct Point {
    Residue x, z;
  };

  Curve(const Ring& ring, const Integer& quarter_a_plus_2)
      : ring_(ring), a24_(ring.residue(quarter_a_plus_2)) {}

  Point twice(const Point& p) const {
    const Residue sum = square(ring_.add(p.x, p.z));
    const Residue difference = square(ring_.subtract(p.x, p.z));
    const Residue cross = ring_.subtract(sum, difference);
    return {ring_.multiply(sum, difference),
            ring_.multiply(cross, ring_.add(difference, ring_.multiply(a24_, cross)))};
  }

  Point sum(const Point& p, const Point& q, const Point& difference) const {
    const Residue u = ring_.multiply(ring_.subtract(p.x, p.z), ring_.add(q.x, q.z));
    const Residue v = ring_.multiply(ring_.add(p.x, p.z), ring_.subtract(q.x, q.z));
    return {ring_.multiply(difference.z, square(ring_.add(u, v))),
            ring_.multiply(difference.x, square(ring_.subtract(u, v)))};
  }

  Point multiple(const Point& p, const Integer& k) const {
    Point low = p;
    Point high = twice(p);
    for (std::size_t i = k.bits() - 1; i-- > 0;) {
      const bool set = fmpz_tstbit(raw(k), i) != 0;
      (set ? low : high) = sum(low, high, p);
      (set ? high : low) = twice(set ? high : low);
    }
    return low;
  }

  /// Vanishes modulo each prime at which the order of p is one of the plan's larger primes.
  Residue second_stage(const Point& p, const Plan& plan) const {
    std::vector<Point> baby(plan.stride / 4 + 1, p);  // the odd multiples
    std::vector<Residue> baby_xz(baby.size());
    const Point step = twice(p);
    for (std::size_t j = 0; j < baby.size(); ++j) {
      if (j > 0) baby[j] = sum(baby[j - 1], step, baby[j < 2 ? 0 : j - 2]);
      baby_xz[j] = ring_.multiply(baby[j].x, baby[j].z);
    }
    const Point stride = multiple(p, plan.stride);
    Point giant = stride;
    Point next = twice(stride);
    Residue product = p.z;
    for (const auto& offsets : plan.offsets) {
      const Residue giant_xz = ring_.multiply(giant.x, giant.z);
      for (const std::uint32_t offset : offsets) {
        const Point& b = baby[offset / 2];
        const Residue cross = ring_.multiply(ring_.subtract(giant.x, b.x), ring_.add(giant.z, b.z));
        product = ring_.multiply(product,
                                 ring_.add(ring_.subtract(cross, giant_xz), baby_xz[offset / 2]));
      }
      giant = std::exchange(next, sum(next, stride, giant));
    }
    return product;
  }

 private:
  Residue square(const Residue& a) const { return ring_.multiply(a, a); }

  const Ring& ring_;
  Residue a24_;
};

/// A divisor of the modulus, possibly trivial, from one of Suyama's curves.
template <class Ring>
Integer try_curve(const Ring& ring, const Plan& plan, Search& search) {
  const Integer& n = ring.modulus();
  const Integer sigma = 6 + search.random_below(1U << 30);
  const Integer u = sigma * sigma - 5;
  const Integer v = sigma * 4;
  const Integer denominator = pow(u, 3) * v * 16;
  const auto inverse = inverse_mod(denominator, n);
  if (!inverse) return gcd(denominator, n);
  const Curve<Ring> curve(ring, pow(v - u, 3) * (u * 3 + v) * *inverse);
  const auto point =
      curve.multiple({ring.residue(pow(u, 3)), ring.residue(pow(v, 3))}, plan.multiplier);
  Integer divisor = ring.gcd_with_modulus(point.z);
  return divisor.is_one() ? ring.gcd_with_modulus(curve.second_stage(point, plan)) : divisor;
}

/// A divisor of the modulus, possibly trivial, from Brent's variant of rho.
template <class Ring>
Integer try_rho(const Ring& ring, std::size_t steps, Search& search) {
  const auto shift = ring.residue(search.random());
  auto hare = ring.residue(search.random());
  auto tortoise = hare;
  auto product = ring.residue(1);
  for (std::size_t step = 1; step <= steps; ++step) {
    hare = ring.add(ring.multiply(hare, hare), shift);
    const auto next = ring.multiply(product, ring.subtract(hare, tortoise));
    if (next == typename Ring::Residue{}) break;  // keep the factors that showed before the last
    product = next;
    if ((step & (step - 1)) == 0) tortoise = hare;
    if (step % 256 == 0 && !ring.gcd_with_modulus(product).is_one()) break;
  }
  return ring.gcd_with_modulus(product);
}

template <std::size_t Limbs>
std::optional<Integer> split(const Integer& n, std::size_t factor_bits, Search& search) {
  if constexpr (Montgomery<Limbs>::kMaxBits < kSmallEcmMaxBits) {
    if (n.bits() > Montgomery<Limbs>::kMaxBits) return split<Limbs + 1>(n, factor_bits, search);
  }
  const Montgomery<Limbs> ring(n);
  const auto proper = [&](const Integer& divisor) { return !divisor.is_one() && divisor != n; };
  // Curves find all the factors of a short number at once, which is of no use.
  if (Integer divisor = try_rho(ring, n.bits() <= 44 ? 8192 : 512, search); proper(divisor)) {
    return divisor;
  }
  for (std::size_t level = 0; level < kLevels.size(); ++level) {
    for (int curve = 0; curve < kLevels[level].curves; ++curve) {
      search.spend(kLevels[level].smooth_bound * (Limbs * Limbs + 2) / 12);
      if (Integer divisor = try_curve(ring, plan_of(level), search); proper(divisor))
        return divisor;
    }
    if (kLevels[level].factor_bits >= factor_bits) break;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Integer> small_ecm(const Integer& n, std::size_t factor_bits, Search& search) {
  return split<1>(n, factor_bits, search);
}

}  // namespace quadloop
