// What a rule gives: a statement about polynomials that holds whatever their variables stand for.
// So it is safe in any scope and under any polarity, and leaves unsat cores right.
#pragma once

#include <set>
#include <variant>

#include "polynomials/combination.hpp"

namespace quadloop::plugin {

/// A set of signs.
enum Signs : unsigned {
  kNegative = 1,
  kZero = 2,
  kPositive = 4,
  kAtMostZero = kNegative | kZero,
  kAtLeastZero = kPositive | kZero,
  kNonZero = kNegative | kPositive,
};

constexpr Signs only(int sign) { return sign < 0 ? kNegative : sign > 0 ? kPositive : kZero; }
constexpr Signs or_zero(int sign) { return static_cast<Signs>(only(sign) | kZero); }
constexpr bool allows(Signs signs, int sign) { return (signs & only(sign)) != 0; }

/// The polynomial has one of the signs.
struct Condition {
  Polynomial polynomial;
  Signs signs = kZero;

  friend bool operator==(const Condition&, const Condition&) = default;
  friend bool operator<(const Condition& a, const Condition& b) {
    return a.signs != b.signs ? a.signs < b.signs : a.polynomial < b.polynomial;
  }
};

/// The conclusion is about the product of the two premises' polynomials.
struct BySigns {};
/// The conclusion says that the square of this is not negative.
struct BySquare {
  Polynomial root;
};
/// The conclusion is the sum of the premises, each times its cofactor. They are equations, but the
/// last may be anything if its cofactor is 1.
struct ByIdentity {
  std::vector<Polynomial> cofactors;
};
/// The engine has solved the premises. There is no short certificate for that.
struct ByNumberTheory {};

struct Lemma {
  std::vector<Condition> premises;
  /// If all premises hold, so do all conditions of one of these. With none, they cannot all hold.
  std::vector<std::vector<Condition>> cases;
  std::variant<BySigns, BySquare, ByIdentity, ByNumberTheory> proof;
};

/// What a lemma states, in one spelling whatever the signs and the order of its premises.
using Statement = std::pair<std::set<Condition>, std::vector<std::vector<Condition>>>;
Statement statement_of(const Lemma& lemma);

/// If the equations that the combination uses hold, `sum`, which it equals, is zero.
inline Lemma identity(std::span<const Polynomial> equations, const Combination& combination,
                      const Polynomial& sum) {
  std::vector<Condition> premises;
  ByIdentity proof;
  for (const auto& [equation, cofactor] : combination.cofactors) {
    premises.push_back({equations[equation], kZero});
    proof.cofactors.push_back(cofactor);
  }
  return {std::move(premises), {{{sum, kZero}}}, std::move(proof)};
}

}  // namespace quadloop::plugin
