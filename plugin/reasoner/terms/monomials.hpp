// Each product of leaves gets a name, so that x*(y + 1) > 0 becomes m + x > 0, which is linear.
#pragma once

#include "plugin/reasoner/kernel/checks.hpp"
#include "plugin/reasoner/terms/leaves.hpp"

namespace quadloop::plugin {

/// Keys add when monomials are multiplied, so a product is looked up without being built. A clash
/// can only mislead the choice of lemmas.
using MonomialKey = std::uint64_t;
MonomialKey key_of(const Monomial& monomial);

class Monomials {
 public:
  explicit Monomials(Leaves& leaves) : leaves_(leaves) {}

  Leaves& leaves() const { return leaves_; }
  z3::expr name(const Monomial& monomial);
  /// A polynomial, a condition or a lemma, with names for its monomials.
  template <class Written>
  z3::expr write(const Written& written) {
    return leaves_.write(written, [this](const Monomial& monomial) { return name(monomial); });
  }

  /// The monomials of two or more factors that have a name, oldest first.
  const std::vector<Monomial>& named() const { return named_; }
  /// Any monomial that has a name, or a leaf that is a factor of one.
  const Monomial* find(MonomialKey key) const;

  /// A product, power or quotient, multiplied out. Nothing if it is a leaf, as a quotient by a
  /// variable is, or too large.
  std::optional<Polynomial> expansion_of(const z3::expr& operation);
  /// The same term as it is written, for the kernel.
  Circuit circuit_of(const z3::expr& operation);

 private:
  Leaves& leaves_;
  std::vector<Monomial> named_;
  std::map<Monomial, z3::expr> names_;
  std::unordered_map<MonomialKey, Monomial> by_key_;
};

}  // namespace quadloop::plugin
