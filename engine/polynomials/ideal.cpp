// Buchberger's algorithm: cancel the first terms of two members against each other, lowest degree
// first, and add what is left after division by all. FLINT has it too, but does not say how a
// member came from the equations, and cannot be stopped.
#include "polynomials/ideal.hpp"

#include <algorithm>

namespace quadloop {

/// `origin` gives the polynomial as a combination. Most reduce to zero, and never need it.
template <class Origin>
void Ideal::add(const Polynomial& polynomial, Origin origin, Pairs& pairs) {
  const auto [quotients, rest] = divide(polynomial, basis_);
  if (rest.is_zero()) return;
  if (basis_.size() == bounds_.members || rest.size() > bounds_.terms) {
    complete_ = false;
    return;
  }
  const Rational scale = 1 / rest.terms()[0].coefficient;
  Combination combination;
  combination.add(Polynomial(scale), origin());
  for (std::size_t i = 0; i < basis_.size(); ++i) {
    combination.add(scaled(quotients[i], -scale), origins_[i]);
    const std::size_t degree = common_multiple(first_of(rest), first_of(basis_[i])).size();
    // A pair whose first terms share no variable always reduces to zero.
    if (degree < rest.degree() + basis_[i].degree())
      pairs.emplace(degree, std::pair(i, basis_.size()));
  }
  basis_.push_back(scaled(rest, scale));
  origins_.push_back(std::move(combination));
}

Ideal::Ideal(std::span<const Polynomial> equations, const Bounds& bounds) : bounds_(bounds) {
  Pairs pairs;
  for (std::size_t i = 0; i < equations.size(); ++i)
    add(
        equations[i], [i] { return Combination::of(i); }, pairs);
  while (!pairs.empty() && pairs.begin()->first <= bounds_.degree &&
         basis_.size() < bounds_.members) {
    const std::pair<std::size_t, std::size_t> pair = pairs.extract(pairs.begin()).mapped();
    const Polynomial a = basis_[pair.first];
    const Polynomial b = basis_[pair.second];
    const Polynomial for_a(without(first_of(b), first_of(a)), 1);
    const Polynomial for_b(without(first_of(a), first_of(b)), -1);
    const auto origin = [&] {
      Combination combination;
      combination.add(for_a, origins_[pair.first]);
      combination.add(for_b, origins_[pair.second]);
      return combination;
    };
    add(for_a * a + for_b * b, origin, pairs);
  }
  complete_ = complete_ && pairs.empty();
}

Polynomial Ideal::remainder(const Polynomial& polynomial) const {
  return quadloop::remainder(polynomial, basis_);
}

Combination Ideal::certificate(const Polynomial& polynomial) const {
  const std::vector<Polynomial> quotients = divide(polynomial, basis_).quotients;
  Combination combination;
  for (std::size_t i = 0; i < basis_.size(); ++i) combination.add(quotients[i], origins_[i]);
  return combination;
}

}  // namespace quadloop
