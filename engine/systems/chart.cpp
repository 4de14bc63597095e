// An equation is solved for a variable with coefficient 1. Where there is none, Euclid's algorithm
// makes one, by unimodular changes that each bring in a new variable for an old one.
#include "systems/chart.hpp"

#include <algorithm>

#include "algebra/echelon.hpp"
#include "primes/factor.hpp"
#include "quadloop/write.hpp"
#include "solutions/solution_set.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

class ChartBuilder {
 public:
  ChartBuilder(const Problem& problem, const Deadline& deadline)
      : problem_(problem),
        deadline_(deadline),
        echelon_(deadline),
        meanings_(identity_map(problem.variables.size())),
        in_product_(problem.variables.size()) {
    for (const Quadratic& equation : problem.equations) {
      for (const Product& term : equation.products)
        in_product_[term.first] = in_product_[term.second] = true;
    }
  }

  std::variant<Chart, Refuted, Unknown> run() && {
    std::vector<Quadratic> equations = problem_.equations;
    for (std::size_t solved = 0;; solved = echelon_.rank()) {
      QuadraticSpan span;
      for (Quadratic& equation : equations) {
        deadline_.poll();
        const auto linear = span.add(std::move(equation));
        if (auto refuted = linear ? solve(*linear) : std::nullopt) return *refuted;
      }
      equations = std::move(span.members());
      if (echelon_.rank() == solved) break;
      const std::vector<AffineForm> solution = echelon_.solution(meanings_.size());
      for (Quadratic& equation : equations) equation = substitute(equation, solution);
    }
    if (equations.size() > 1) {
      const std::string second =
          to_infix(primitive(substitute(equations[1], meanings_)), problem_.variables) + " = 0";
      return Unknown{{ReasonKind::kUnsupported,
                      "a second independent quadratic, " + excerpt(second) + ", is out of scope"}};
    }
    return chart(equations.empty() ? Quadratic() : std::move(equations[0]));
  }

 private:
  std::optional<Refuted> solve(const AffineForm& equation) {
    for (AffineForm form = primitive(echelon_.reduced(equation)); !form.is_zero();
         form = echelon_.reduced(form)) {
      SparseVector unknowns = form.terms;
      std::erase_if(unknowns,
                    [&](const Term& term) { return problem_.is_parameter(term.variable); });
      if (unknowns.empty()) return contradiction(form);
      // Solving for a variable outside the products leaves the quadratic as plain as it was.
      const Term pivot =
          *std::ranges::min_element(unknowns.rbegin(), unknowns.rend(), {}, [&](const Term& term) {
            return std::pair(abs(term.coefficient), in_product(term.variable));
          });
      const bool integers = problem_.domain == Domain::kInteger;
      if (integers && !content(unknowns).is_one())
        return indivisible(content(unknowns).numerator());
      // Over the rationals the lattice only serves to keep small loops free of fractions.
      const bool long_numbers = std::ranges::any_of(
          unknowns, [](const Term& term) { return term.coefficient.bits() > 12; });
      if (abs(pivot.coefficient).is_one() || unknowns.size() == 1 || (!integers && long_numbers)) {
        echelon_.solve_for(pivot.variable, std::move(form));
        break;
      }
      exchange(form, pivot);
    }
    return std::nullopt;
  }

  bool in_product(Variable v) const { return v < in_product_.size() && in_product_[v]; }

  /// Replaces the pivot by a variable that takes up the multiples of its coefficient.
  void exchange(const AffineForm& form, const Term& pivot) {
    const auto rounded = [&](const Rational& a) {
      return nearest_quotient(a.numerator(), pivot.coefficient.numerator());
    };
    AffineForm combination{form.terms, rounded(form.constant)};
    for (Term& term : combination.terms) term.coefficient = rounded(term.coefficient);
    collect(combination.terms);
    meanings_.push_back(substitute(combination, meanings_));
    combination.terms.push_back({static_cast<Variable>(meanings_.size() - 1), -1});
    echelon_.solve_for(pivot.variable, std::move(combination));
  }

  Refuted contradiction(const AffineForm& form) const {
    if (form.terms.empty()) return {SolutionSet::none(Place::real(), problem_.domain).reason};
    return {{ReasonKind::kNoSolution, "there is no solution unless the parameters satisfy " +
                                          excerpt(to_infix(form, problem_.variables) + " = 0")}};
  }

  Refuted indivisible(const Integer& common) const {
    Search search(deadline_, 0);
    Reason reason =
        SolutionSet::none("a linear equation has no solution modulo " + common.str()).reason;
    if (const auto primes = factor_easily(common, search))
      reason = SolutionSet::none(Place{primes->front().prime}, Domain::kInteger).reason;
    if (!problem_.parameters.empty())
      reason.message = "for some values of the parameters " + reason.message;
    return {reason};
  }

  Chart chart(Quadratic equation) const {
    Chart result;
    std::vector<Variable> positions(meanings_.size());
    for (Variable v = 0; v < meanings_.size(); ++v) {
      if (echelon_.is_pivot(v)) continue;
      positions[v] = static_cast<Variable>(result.dimension++);
      result.coordinates.push_back(meanings_[v]);
      if (problem_.is_parameter(v)) result.parameters.push_back(positions[v]);
    }
    result.embedding = echelon_.solution(meanings_.size());
    result.embedding.resize(problem_.variables.size());
    for (AffineForm& form : result.embedding) {
      for (Term& term : form.terms) term.variable = positions[term.variable];
    }
    result.equation = primitive(renamed(std::move(equation), positions));
    return result;
  }

  const Problem& problem_;
  const Deadline& deadline_;
  Echelon echelon_;
  std::vector<AffineForm> meanings_;  // of the variables, old and new, in terms of the old
  std::vector<bool> in_product_;
};

}  // namespace

Point Chart::lifted(Point point) const {
  if (is_identity()) return point;
  Point result;
  for (const AffineForm& form : embedding) result.push_back(evaluate(form, point));
  return result;
}

State Chart::lifted(State state) const {
  if (is_identity()) return state;
  State result;
  for (const AffineForm& form : embedding) result.push_back(pulled_back(substitute(form, state)));
  return result;
}

AffineForm Chart::pulled_back(const AffineForm& form) const {
  return is_identity() ? form : substitute(form, coordinates);
}

State Chart::restricted(State state) const {
  if (is_identity()) return state;
  State result;
  for (const AffineForm& form : coordinates)
    result.push_back(substitute(substitute(form, state), embedding));
  return result;
}

std::vector<AffineForm> Chart::linear_equations() const {
  std::vector<AffineForm> equations;
  for (Variable v = 0; v < embedding.size(); ++v) {
    AffineForm difference = add_scaled(AffineForm::of(v), -1, pulled_back(embedding[v]));
    if (!difference.is_zero()) equations.push_back(std::move(difference));
  }
  return equations;
}

std::variant<Chart, Refuted, Unknown> chart_of(const Problem& problem, const Deadline& deadline) {
  if (problem.equations.size() == 1 && !problem.equations[0].products.empty()) {
    return Chart{
        problem.variables.size(), primitive(problem.equations[0]), problem.parameters, {}, {}};
  }
  return ChartBuilder(problem, deadline).run();
}

}  // namespace quadloop
