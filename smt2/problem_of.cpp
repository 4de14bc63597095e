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

Quadratic polynomial_of(const Comparison& comparison, Recogniser& recogniser) {
  Expansion difference = recogniser.difference(comparison.left, comparison.right);
  for (const Expansion::Monomial& term : difference.terms()) {
    if (term.degree() <= 2) continue;
    std::string product = "(*";
    for (std::size_t i = 0; i < term.degree(); ++i)
      product += " " + smt2::sketch(recogniser.leaves()[term.factors[i]]);
    throw OutOfScope("the degree-" + std::to_string(term.degree()) + " term", product + ")");
  }
  return difference.quadratic_part();
}

std::vector<Quadratic> equations_of(const std::vector<Literal>& literals, Recogniser& recogniser,
                                    const Deadline& deadline) {
  std::vector<Quadratic> equations;
  std::vector<std::pair<Quadratic, const Literal*>> bounds;
  for (const Literal& literal : literals) {
    const auto comparison = comparison_of(literal);
    if (literal.atom.is_true() || literal.atom.is_false()) {
      equations.push_back({{}, {{}, 1}});
    } else if (!comparison || comparison->relation == Relation::kUnequal ||
               comparison->relation == Relation::kLess) {
      throw OutOfScope(comparison ? "the inequality" : "the constraint", sketch(literal));
    } else if (comparison->relation == Relation::kEqual) {
      equations.push_back(polynomial_of(*comparison, recogniser));
    } else {
      bounds.emplace_back(primitive(polynomial_of(*comparison, recogniser)), &literal);
    }
  }
  // p <= 0 and -p <= 0 together are an equation.
  for (auto bound = bounds.begin(); bound != bounds.end(); ++bound) {
    deadline.poll();
    const Quadratic opposite = scaled(bound->first, -1);
    const auto partner =
        std::ranges::find_if(bounds, [&](const auto& other) { return other.first == opposite; });
    if (partner == bounds.end()) throw OutOfScope("the inequality", sketch(*bound->second));
    if (bound < partner) equations.push_back(bound->first);
  }
  return equations;
}

}  // namespace

Problem problem_of(const std::vector<z3::expr>& formulas, const std::vector<z3::expr>& constants,
                   const Deadline& deadline) {
  Problem problem;
  std::unordered_map<unsigned, Variable> positions;
  for (const z3::expr& constant : constants) {
    positions.emplace(constant.id(), problem.variables.size());
    problem.variables.push_back(constant.decl().name().str());
    if (constant.is_int()) problem.domain = Domain::kInteger;
  }
  if (formulas.empty()) return problem;
  Budget budget(limits::kExpansionTerms, deadline);
  Recogniser recogniser(formulas[0].ctx(), budget);
  try {
    std::vector<Quadratic> equations = equations_of(conjuncts(formulas), recogniser, deadline);
    std::vector<Variable> renaming;
    for (const z3::expr& leaf : recogniser.leaves()) {
      const auto position = positions.find(leaf.id());
      if (position == positions.end()) throw OutOfScope("the term", smt2::sketch(leaf));
      renaming.push_back(position->second);
    }
    for (Quadratic& equation : equations)
      problem.equations.push_back(renamed(std::move(equation), renaming));
  } catch (const OutOfScope& reason) {
    problem.unsupported = reason.what();
  }
  return problem;
}

}  // namespace quadloop::smt2
