#include "symmetries/flows.hpp"

#include <algorithm>

#include "algebra/share.hpp"
#include "forms/pell.hpp"
#include "polynomials/univariate.hpp"
#include "primes/factor.hpp"

namespace quadloop {
namespace {

constexpr long kHighestWeight = 64;
constexpr std::size_t kUnitBits = 300;

Square exponential(const Square& nilpotent, const Rational& time) {
  Square sum = Square::identity(nilpotent.size());
  Square term = sum;
  for (long k = 1; !term.is_zero(); ++k) {
    term = scaled(term * nilpotent, time / k);
    sum = sum + term;
  }
  return sum;
}

/// The coefficient of the monic polynomial that stands `below` places after its first.
Rational coefficient_below(const Polynomial& univariate, std::size_t below) {
  return univariate.coefficients_in(0)[univariate.degree() - below].constant() /
         univariate.term(0).coefficient;
}

Rational mean_root(const Polynomial& factor) {
  return -coefficient_below(factor, 1) / factor.degree();
}

/// Coprime integers in the same ratios, if they are small and not all zero.
std::optional<std::vector<long>> weights_like(const Point& values) {
  Rational common;
  for (const Rational& value : values) common = gcd(common, value);
  std::vector<long> weights;
  for (const Rational& value : values) {
    if (common.is_zero() || abs(value / common) > kHighestWeight) return std::nullopt;
    weights.push_back((value / common).numerator().small());
  }
  return weights;
}

/// Of the quadratic field in which this is a square, as far as factoring is easy.
Integer discriminant_for(const Rational& square, Search& search) {
  Integer core = square.numerator() * square.denominator();
  for (const auto& [prime, exponent] : factor_easily(core, search).value_or(Factorisation()))
    core = exact_quotient(core, pow(prime, exponent / 2 * 2));
  return core.residue(4) == 1 ? core : core * 4;
}

std::vector<Unit> units_for(const Integer& discriminant, Domain domain, Search& search) {
  std::vector<Unit> units;
  if (domain == Domain::kRational) units.push_back(small_rational_unit(discriminant));
  if (discriminant.sign() < 0) return units;
  std::optional<Unit> unit;
  try_within(search, 20'000,
             [&](Search& own) { unit = fundamental_unit(discriminant, kUnitBits, own); });
  if (!unit) return units;
  units.push_back(*unit);
  // Its square root, of norm -1, as the golden ratio is for the Fibonacci numbers.
  if (const auto trace = exact_sqrt(unit->trace - 2))
    units.push_back({*trace, unit->root / *trace});
  return units;
}

}  // namespace

// The times that give integer entries are a group, which holds k! if N^(k+1) is 0.
std::vector<Square> exponentials(const Square& nilpotent) {
  if (nilpotent.is_zero()) return {};
  const Square field = Square::of(primitive(nilpotent.sparse()), nilpotent.size());
  Square high = field * field;
  const Square unit = Square::identity(field.size());
  if (high.is_zero()) return {unit + field, unit - field};
  long order = 1;
  Rational time = 1;
  for (; !high.is_zero(); high = high * field) time *= ++order;
  for (long divisor = 2; divisor <= order; ++divisor) {
    while (exponential(field, time / divisor).is_integral()) time = time / divisor;
  }
  return {exponential(field, time), exponential(field, -time)};
}

// Newton's method on the product of the distinct factors reaches the semisimple part exactly.
Spectrum::Spectrum(const Square& field) : semisimple(field) {
  const std::vector<Polynomial> factors = irreducible_factors(field.characteristic_polynomial());
  Polynomial product(1);
  for (const Polynomial& factor : factors) product = product * factor;
  for (Square rest = evaluate(product, field); !rest.is_zero();
       rest = evaluate(product, semisimple))
    semisimple = semisimple - rest * evaluate(product.derivative(0), semisimple).inverse().value();
  nilpotent = field - semisimple;
  for (const Polynomial& factor : factors) {
    const Square others = evaluate(divide(product, factor).quotients[0], semisimple);
    blocks.push_back({factor, others * (others + evaluate(factor, semisimple)).inverse().value()});
  }
}

// Every integer relation among the eigenvalues holds among the means of their conjugates too.
std::vector<Square> scalings(const Spectrum& spectrum, Domain domain) {
  Point means;
  Integer denominator = 1;
  for (const auto& [factor, projector] : spectrum.blocks) {
    means.push_back(mean_root(factor));
    denominator = lcm(denominator, common_denominator(projector.entries()));
  }
  auto weights = weights_like(means);
  if (!weights) return {};
  if (std::ranges::max(*weights) <= 0)
    std::ranges::transform(*weights, weights->begin(), std::negate());
  const auto stretched = [&](const Rational& base) {
    Square map(spectrum.semisimple.size());
    for (std::size_t i = 0; i < weights->size(); ++i) {
      Rational factor = 1;
      for (long k = std::abs((*weights)[i]); k > 0; --k) factor *= base;
      map = add_scaled(map, (*weights)[i] < 0 ? 1 / factor : factor, spectrum.blocks[i].projector);
    }
    return map;
  };
  std::vector<Square> maps;
  if (domain == Domain::kRational) maps = {stretched(2), stretched({1, 2})};
  if (std::ranges::min(*weights) < 0) return maps;
  // The last two always serve, as every power of them is 1 modulo the denominators.
  for (const int sign : {1, -1}) {
    for (const Integer& base : Vector{2, 3, 4, 5, 6, 7, std::max(denominator + sign, Integer(2))}) {
      Square map = stretched(base * sign);
      if (!map.is_integral()) continue;
      maps.push_back(std::move(map));
      break;
    }
  }
  return maps;
}

// On a block with the eigenvalues a + b sqrt(D) and a - b sqrt(D), (S - a) / b acts as sqrt(D).
std::vector<Square> rotations(const Spectrum& spectrum, Domain domain, Search& search) {
  const Square unit = Square::identity(spectrum.semisimple.size());
  std::vector<Spectrum::Block> left;
  std::ranges::copy_if(spectrum.blocks, std::back_inserter(left),
                       [](const Spectrum::Block& block) { return block.factor.degree() == 2; });
  const auto spread_of = [](const Polynomial& factor) {
    return mean_root(factor) * mean_root(factor) - coefficient_below(factor, 2);
  };
  std::vector<Square> maps;
  while (!left.empty()) {
    const Integer discriminant = discriminant_for(spread_of(left[0].factor), search);
    Point slopes;
    std::vector<std::pair<Square, Square>> projectors_and_roots;
    std::erase_if(left, [&](const Spectrum::Block& block) {
      const auto slope = exact_sqrt(spread_of(block.factor) / discriminant);
      if (!slope) return false;
      slopes.push_back(*slope);
      const Square centred = add_scaled(spectrum.semisimple, -mean_root(block.factor), unit);
      projectors_and_roots.emplace_back(block.projector,
                                        scaled(centred * block.projector, 1 / *slope));
      return true;
    });
    const auto weights = weights_like(slopes);
    if (!weights) continue;
    for (const auto& [trace, root] : units_for(discriminant, domain, search)) {
      for (const Rational& turn : {root, -root}) {
        Square map = unit;
        for (std::size_t i = 0; i < weights->size(); ++i) {
          const auto& [projector, surd] = projectors_and_roots[i];
          const Square once =
              add_scaled(add_scaled(unit, trace / 2 - 1, projector), turn / 2, surd);
          map = map * power(once, static_cast<std::size_t>((*weights)[i]));
        }
        if (auto integral = trace.is_integer() ? integral_power(map) : std::nullopt)
          maps.push_back(std::move(*integral));
        if (domain == Domain::kRational) maps.push_back(std::move(map));
      }
    }
  }
  return maps;
}

}  // namespace quadloop
