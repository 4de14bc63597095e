// The solutions are covered by finite sets and rigid curves. An infinite orbit among them would be
// dense in one of the curves, and a power of the update would be a symmetry of it, of infinite
// order. A group with such an element has a Lie algebra other than zero. docs/polynomials.md has
// the proof in full.
#include "symmetries/refusals.hpp"

#include <algorithm>

#include "polynomials/substitution.hpp"
#include "polynomials/univariate.hpp"
#include "symmetries/fields.hpp"
#include "systems/points.hpp"
#include "systems/solutions_of.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kDeepestSplit = 24;
constexpr std::size_t kGuesses = 200;
constexpr std::size_t kMostPoints = 100;
constexpr std::size_t kMostResidues = 20'000;
constexpr std::uint64_t kQuadricWork = 200'000;
constexpr long kSections = 6;

Reason finite(std::string why) { return {ReasonKind::kFinitelyMany, std::move(why)}; }

/// What is left once the variables that equations define are substituted.
struct Residue {
  explicit Residue(const System& system, Search& search)
      : definitions(definitions_in(system.equations)), ideal(definitions.residue(), search) {
    std::ranges::copy_if(system.locals(), std::back_inserter(variables),
                         [&](Variable v) { return !definitions.is_solved(v); });
  }

  Elimination definitions;
  Groebner ideal;
  std::vector<Variable> variables;
};

std::optional<Reason> by_a_quadric(const System& system, const Residue& residue, Search& search) {
  for (const Polynomial& equation : system.with(residue.ideal.basis()).equations) {
    if (equation.degree() != 2) continue;
    SolutionSet set = solutions_within(kQuadricWork, equation, system.domain, 1, search);
    set.reason.message = "for a quadratic equation that follows, " + set.reason.message;
    if (set.size == SolutionSet::kEmpty) return set.reason;
    if (set.size == SolutionSet::kFinite &&
        std::ranges::includes(equation.variables(), residue.variables))
      return finite(set.reason.message + ", and it determines all variables");
  }
  return std::nullopt;
}

/// The variety is a graph over a line, or over an irreducible plane curve.
bool is_prime_by_elimination(const Residue& residue) {
  const std::vector<Polynomial>& left = residue.ideal.basis();
  if (left.empty()) return residue.variables.size() == 1;
  if (left.size() > 1 || residue.variables.size() != 2) return false;
  const auto factors = left[0].factors_within(Polynomial::kLarge);
  return factors && factors->size() == 1 && factors->front().degree() == left[0].degree();
}

/// A curve cut out by n - 1 equations has no embedded points. If a hyperplane meets it in as many
/// points as its degree, all conjugate and distinct, it has one component, of multiplicity 1.
bool is_prime_by_section(const Variety& variety, Search& search) {
  const System& system = variety.system;
  if (system.equations.size() + 1 != system.variables) return false;
  const std::vector<Variable> variables = system.locals();
  Monomial corner;
  for (const Polynomial& member : variety.ideal.basis())
    corner = common_multiple(corner, first_of(member));
  const std::size_t degree = variety.ideal.standard_monomials(variables, corner.size()).back();
  for (long attempt = 0; attempt < kSections; ++attempt) {
    const auto random_form = [&] {
      Polynomial form(search.random_within(9));
      for (const Variable v : variables)
        form = form + Polynomial({v}, search.random_within(2 + attempt));
      return form;
    };
    const Polynomial plane = random_form();
    const Groebner section(system.with({plane}).equations, search);
    if (plane.degree() != 1 || !section.is_complete() || !section.is_finite(variables)) continue;
    const std::vector<Polynomial> factors = irreducible_factors(section.eliminant(random_form()));
    if (factors.size() == 1 && factors[0].degree() == degree) return true;
  }
  return false;
}

std::optional<Reason> by_rigidity(const Variety& variety, const Residue& residue, Search& search) {
  if (!variety.ideal.is_complete() || !variety.ideal.is_at_most_a_curve(variety.system.locals()) ||
      !tangent_fields(variety, {}, search).empty() ||
      !(is_prime_by_elimination(residue) || is_prime_by_section(variety, search)))
    return std::nullopt;
  return Reason{ReasonKind::kRigidCurve,
                "the solutions form an irreducible curve with only finitely many affine "
                "symmetries, and an infinite orbit on it would need one of infinite order"};
}

std::optional<Reason> by_a_modulus(const System& system) {
  for (const long modulus : {2, 3, 4, 5, 7, 8, 9, 11, 13, 16}) {
    if (system.domain != Domain::kInteger ||
        pow(Integer(modulus), system.variables) > kMostResidues)
      break;
    Point point(system.variables);
    const auto vanishes = [&](const Polynomial& equation) {
      return divides(Integer(modulus), evaluate(equation.terms(), point).numerator());
    };
    while (!std::ranges::all_of(system.equations, vanishes)) {
      auto digit = point.begin();
      for (; digit != point.end() && (*digit += 1) == modulus; ++digit) *digit = 0;
      if (digit == point.end())
        return Reason{ReasonKind::kNoSolution,
                      "there is no integer solution, as there is none modulo " +
                          std::to_string(modulus) +
                          " once linear equations are solved and common factors removed"};
    }
  }
  return std::nullopt;
}

std::optional<Reason> by_listing(const System& system, Search& search) {
  PointSearch points(system.equations, system.variables, system.domain, search);
  std::size_t count = 0;
  while (count < kMostPoints && points.next(kGuesses)) ++count;
  if (!points.is_exhausted()) return std::nullopt;
  const std::string kind = system.domain == Domain::kInteger ? "integer" : "rational";
  const std::string how = "splitting into cases, by roots, factors and divisors, leaves ";
  if (count == 0) return Reason{ReasonKind::kNoSolution, how + "no " + kind + " solution"};
  return finite(how + "just " + std::to_string(count) + " " + kind +
                (count > 1 ? " solutions" : " solution"));
}

// NOLINTBEGIN(misc-no-recursion): limited by `depth`
std::optional<Reason> refusal_at(const System& outer, std::size_t depth, Search& search);

std::optional<Reason> by_factors(const Variety& variety, std::size_t depth, Search& search) {
  const std::vector<Polynomial> factors =
      depth < kDeepestSplit ? variety.splitting() : std::vector<Polynomial>();
  if (factors.empty()) return std::nullopt;
  Reason worst{ReasonKind::kNoSolution, "an equation factors, and no factor leaves a solution"};
  for (const Polynomial& factor : factors) {
    auto part = refusal_at(variety.system.with({factor}), depth + 1, search);
    if (!part || factors.size() == 1) return part;
    if (part->kind == ReasonKind::kRigidCurve) {
      worst = {part->kind,
               "the solutions lie on points and irreducible curves, each with only finitely many "
               "affine symmetries, and an infinite orbit would need one of infinite order"};
    } else if (part->kind == ReasonKind::kFinitelyMany && worst.kind == ReasonKind::kNoSolution) {
      worst = finite("an equation factors, and each factor leaves at most finitely many solutions");
    }
  }
  return worst;
}

std::optional<Reason> refusal_at(const System& outer, std::size_t depth, Search& search) {
  const auto variety = variety_of(outer, search);
  if (!variety) {
    return Reason{ReasonKind::kNoSolution,
                  outer.domain == Domain::kInteger
                      ? "a linear equation follows that has no integer solution"
                      : "the equations contradict each other"};
  }
  const System& system = variety->system;
  if (variety->ideal.is_finite(system.locals())) {
    return by_listing(system, search)
        .value_or(finite("there are only finitely many solutions, even in the complex numbers"));
  }
  const Residue residue(system, search);
  std::optional<Reason> reason = by_a_quadric(system, residue, search);
  if (!reason) reason = by_rigidity(*variety, residue, search);
  if (!reason) reason = by_factors(*variety, depth, search);
  if (!reason) reason = by_a_modulus(system);
  return reason ? reason : by_listing(system, search);
}
// NOLINTEND(misc-no-recursion)

}  // namespace

std::optional<Reason> refusal_for(const System& system, Search& search) {
  return refusal_at(system, 0, search);
}

}  // namespace quadloop
