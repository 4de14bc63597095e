#include "smt2/problem_of.hpp"

#include <algorithm>
#include <unordered_map>

#include "smt2/literals.hpp"
#include "smt2/recogniser.hpp"
#include "text/unicode.hpp"

namespace quadloop::smt2 {
namespace {

class OutOfScope : public std::runtime_error {
 public:
  OutOfScope(const std::string& what, const std::string& term)
      : std::runtime_error(what + " " + excerpt(term) + " is out of scope") {}
};

std::string sketch(const Literal& literal) {
  return literal.positive ? smt2::sketch(literal.atom) : "(not " + smt2::sketch(literal.atom) + ")";
}

Quadratic dividend_of(const z3::expr& remainder, Recogniser& recogniser) {
  Expansion dividend = recogniser.difference(remainder.arg(0), remainder.ctx().int_val(0));
  if (dividend.degree() > 2) throw OutOfScope("the term", smt2::sketch(remainder));
  return dividend.quadratic_part();
}

/// Over the recogniser's leaves. An equation is a condition too, at first. Those of a degree above
/// 2 go to `higher`.
std::vector<SideCondition> conditions_of(const std::vector<Literal>& literals,
                                         Recogniser& recogniser, std::vector<Constraint>& higher) {
  std::vector<SideCondition> conditions;
  for (const Literal& literal : literals) {
    if (literal.atom.is_true() || literal.atom.is_false()) {
      conditions.push_back({{{}, {{}, 1}}, SideCondition::kZero});
      continue;
    }
    const auto comparison = comparison_of(literal);
    if (!comparison) throw OutOfScope("the constraint", sketch(literal));
    const auto& [left, right, relation] = *comparison;
    const bool is_equation = relation == Relation::kEqual;
    Expansion difference =
        is_equation ? recogniser.difference(left, right) : recogniser.difference(right, left);
    const auto sign = is_equation                      ? SideCondition::kZero
                      : relation == Relation::kUnequal ? SideCondition::kNotZero
                      : relation == Relation::kLess    ? SideCondition::kPositive
                                                       : SideCondition::kNotNegative;
    if (difference.degree() > 2) {
      higher.push_back({difference.all_terms(), sign});
    } else if (is_equation) {
      conditions.push_back({difference.quadratic_part(), sign});
    } else {
      conditions.push_back({primitive(difference.quadratic_part()), sign,
                            "the inequality " + excerpt(sketch(literal))});
    }
  }
  return conditions;
}

/// p >= 0 and -p >= 0 together are an equation.
void join_opposite_bounds(std::vector<SideCondition>& conditions, const Deadline& deadline) {
  std::vector<SideCondition> joined, bounds;
  for (SideCondition& condition : conditions)
    (condition.relation == SideCondition::kNotNegative ? bounds : joined)
        .push_back(std::move(condition));
  for (auto bound = bounds.begin(); bound != bounds.end(); ++bound) {
    deadline.poll();
    const Quadratic opposite = scaled(bound->polynomial, -1);
    const auto partner = std::ranges::find(bounds, opposite, &SideCondition::polynomial);
    if (partner == bounds.end()) joined.push_back(*bound);
    if (partner != bounds.end() && bound < partner)
      joined.push_back({opposite, SideCondition::kZero});
  }
  conditions = std::move(joined);
}

/// Adds the remainders by constants among the leaves to the problem, and returns each leaf's
/// variable.
std::vector<Variable> read_leaves(Recogniser& recogniser, const std::vector<z3::expr>& constants,
                                  Problem& problem) {
  std::unordered_map<unsigned, Variable> positions;
  for (const z3::expr& constant : constants) positions.emplace(constant.id(), positions.size());
  std::vector<std::pair<z3::expr, Remainder>> remainders;
  // Reading a dividend may add leaves.
  for (std::size_t i = 0; i < recogniser.leaves().size(); ++i) {
    const z3::expr leaf = recogniser.leaves()[i];
    if (positions.contains(leaf.id())) continue;
    const auto modulus =
        operator_of(leaf) == Z3_OP_MOD ? recogniser.constant(leaf.arg(1)) : std::nullopt;
    if (!modulus || modulus->is_zero()) throw OutOfScope("the term", smt2::sketch(leaf));
    remainders.emplace_back(leaf,
                            Remainder{dividend_of(leaf, recogniser), abs(modulus->numerator())});
  }
  // A remainder comes after those inside it, which are the smaller terms.
  std::ranges::stable_sort(remainders, {}, [](const auto& remainder) {
    std::size_t size = 0;
    visit_subterms({remainder.first}, [&](const z3::expr&) { return ++size > 0; });
    return size;
  });
  for (const auto& [leaf, remainder] : remainders) positions.emplace(leaf.id(), positions.size());
  std::vector<Variable> renaming;
  for (const z3::expr& leaf : recogniser.leaves()) renaming.push_back(positions.at(leaf.id()));
  for (const auto& [leaf, remainder] : remainders)
    problem.remainders.push_back({renamed(remainder.dividend, renaming), remainder.modulus});
  return renaming;
}

bool has_remainder(const Quadratic& polynomial, std::size_t variables) {
  return (!polynomial.affine.terms.empty() &&
          polynomial.affine.terms.back().variable >= variables) ||
         std::ranges::any_of(polynomial.products,
                             [&](const Product& term) { return term.second >= variables; });
}

}  // namespace

Problem problem_of(const std::vector<z3::expr>& formulas, const std::vector<z3::expr>& constants,
                   const Deadline& deadline) {
  Problem problem;
  for (const z3::expr& constant : constants) {
    problem.variables.push_back(constant.decl().name().str());
    if (constant.is_int()) problem.domain = Domain::kInteger;
  }
  if (formulas.empty()) return problem;
  Budget budget(limits::kExpansionTerms, deadline);
  Recogniser recogniser(formulas[0].ctx(), budget, limits::kPolynomialDegree);
  try {
    std::vector<Constraint> higher;
    std::vector<SideCondition> conditions = conditions_of(conjuncts(formulas), recogniser, higher);
    join_opposite_bounds(conditions, deadline);
    const std::vector<Variable> renaming = read_leaves(recogniser, constants, problem);
    for (auto& [polynomial, relation] : higher)
      problem.higher.push_back({renamed(std::move(polynomial), renaming), relation});
    for (SideCondition& condition : conditions) {
      condition.polynomial = renamed(std::move(condition.polynomial), renaming);
      if (condition.description.empty()) condition.description = "a remainder";
      if (condition.relation == SideCondition::kZero &&
          !has_remainder(condition.polynomial, constants.size())) {
        problem.equations.push_back(std::move(condition.polynomial));
      } else {
        problem.conditions.push_back(std::move(condition));
      }
    }
  } catch (const OutOfScope& reason) {
    problem.unsupported = reason.what();
  } catch (const Expansion::TooLarge& limit) {
    problem.unsupported = std::string("a term is out of scope: ") + limit.what();
  }
  return problem;
}

}  // namespace quadloop::smt2
