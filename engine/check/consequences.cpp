// From the cheapest proof on: a linear combination of the equations; a combination with polynomial
// cofactors; and a power of the polynomial as one.
#include "check/consequences.hpp"

#include "algebra/share.hpp"

namespace quadloop {
namespace {

constexpr std::uint64_t kRadicalWork = 30'000;

}  // namespace

const Consequences::Solved& Consequences::solved() {
  if (solved_) return *solved_;
  std::optional<Elimination> definitions;
  // Substituting may pass the limit on the degree, and then nothing is substituted.
  if (!try_within(search_, Groebner::kWork,
                  [&](Search&) { definitions = definitions_in(equations_); }))
    return solved_.emplace(Solved{definitions_in({}), Groebner(equations_, search_)});
  Groebner rest(definitions->residue(), search_);
  return solved_.emplace(Solved{std::move(*definitions), std::move(rest)});
}

Polynomial Consequences::reduced(const Polynomial& polynomial) {
  const auto& [definitions, rest] = solved();
  return rest.remainder(definitions.reduced(polynomial));
}

const Groebner& Consequences::without_repeated_factors() {
  if (squarefree_) return *squarefree_;
  std::vector<Polynomial> parts;
  for (const Polynomial& equation : span_.members()) {
    const auto factors = equation.factors_within(Polynomial::kLarge);
    is_one_squarefree_ = factors && span_.members().size() == 1;
    Polynomial product(1);
    for (const Polynomial& factor : factors.value_or(std::vector{equation}))
      product = product * factor;
    parts.push_back(product);
  }
  return squarefree_.emplace(parts, search_);
}

// Where p is not zero, 1 - t p = 0 has a solution.
bool Consequences::is_in_radical(const Polynomial& polynomial) {
  std::vector<Polynomial> system = without_repeated_factors().basis();
  system.push_back(polynomial);
  Variable fresh = 0;
  for (const Polynomial& equation : system) {
    for (const Variable v : equation.variables()) fresh = std::max(fresh, v + 1);
  }
  system.back() = Polynomial(1) - Polynomial::of(fresh) * polynomial;
  return Groebner(system, search_, kRadicalWork).has_one();
}

bool Consequences::include(const Polynomial& polynomial) {
  if (span_.remainder(polynomial).is_zero()) return true;
  if (span_.members().empty()) return false;
  bool is_proved = false;
  try_within(search_, 4 * Groebner::kWork,
             [&](Search&) { is_proved = reduced(polynomial).is_zero(); });
  if (is_proved) return true;
  const Polynomial rest = without_repeated_factors().remainder(polynomial);
  return rest.is_zero() || (!is_one_squarefree_ && is_in_radical(rest));
}

}  // namespace quadloop
