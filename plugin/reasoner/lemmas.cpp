#include "plugin/reasoner/lemmas.hpp"

#include <algorithm>
#include <unordered_set>

#include "algebra/echelon.hpp"
#include "check/real_zeros.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

constexpr std::size_t kMinimisedPremises = 24;

bool is_quadratic(const Constraint* constraint) { return !constraint->polynomial.products.empty(); }

/// Drops an equation, after solving it for a variable that occurs in no product.
bool eliminate_one(std::vector<Quadratic>& equations) {
  std::unordered_set<Variable> in_products;
  for (const Quadratic& equation : equations) {
    for (const Product& term : equation.products) in_products.insert({term.first, term.second});
  }
  for (auto equation = equations.begin(); equation != equations.end(); ++equation) {
    const auto& terms = equation->affine.terms;
    const auto pivot = std::ranges::find_if(
        terms, [&](const Term& term) { return !in_products.contains(term.variable); });
    if (pivot == terms.end()) continue;
    const Variable solved = pivot->variable;
    const Rational inverse = 1 / pivot->coefficient;
    const Quadratic removed = std::move(*equation);
    equations.erase(equation);
    for (Quadratic& other : equations) {
      const Rational factor = -coefficient(other.affine.terms, solved) * inverse;
      if (!factor.is_zero()) other = add_scaled(std::move(other), factor, removed);
    }
    return true;
  }
  return false;
}

/// Consequences of the equations without the Real leaves that linear ones define, and without the
/// leaves that only name a product.
std::vector<Quadratic> consequences(const LocalSystem& system, const std::vector<z3::expr>& terms,
                                    const Deadline& deadline) {
  Echelon reals(deadline, [&](const Term& term) { return terms[term.variable].is_int() ? 1 : 0; });
  std::vector<Quadratic> equations;
  for (const Quadratic& equation : system.problem.equations) {
    const AffineForm rest =
        equation.products.empty() ? reals.reduced(equation.affine) : AffineForm();
    if (std::ranges::any_of(rest.terms,
                            [&](const Term& term) { return !terms[term.variable].is_int(); })) {
      reals.add(rest);
    } else {
      equations.push_back(equation);
    }
  }
  const std::vector<AffineForm> solution = reals.solution(terms.size());
  for (Quadratic& equation : equations) equation = substitute(equation, solution);
  const auto quadratics = [&] {
    return std::ranges::count_if(
        equations, [](const Quadratic& equation) { return !equation.products.empty(); });
  };
  while (quadratics() > 1 && eliminate_one(equations)) deadline.poll();
  return equations;
}

z3::expr formula_of(const Oracle::Spaces& spaces, const std::vector<z3::expr>& terms,
                    z3::context& context) {
  std::vector<z3::expr> cases;
  for (const LinearSpace& space : spaces) {
    std::vector<z3::expr> equalities;
    for (const AffineForm& form : space) {
      const AffineForm whole = scaled(primitive(form), form.terms[0].coefficient.sign());
      const bool as_int = std::ranges::all_of(
          whole.terms, [&](const Term& term) { return terms[term.variable].is_int(); });
      equalities.push_back(smt2::term_of(context, {whole.terms, 0}, terms, as_int) ==
                           smt2::numeral(context, -whole.constant, as_int));
    }
    cases.push_back(smt2::conjunction(context, equalities));
  }
  return smt2::disjunction(context, cases);
}

}  // namespace

z3::expr Lemma::formula() const {
  std::vector<z3::expr> literals;
  for (const Constraint* premise : premises) {
    for (const smt2::Literal& literal : premise->literals) literals.push_back(literal.formula());
  }
  const z3::expr all = smt2::conjunction(conclusion.ctx(), literals);
  return conclusion.is_false() ? !all : z3::implies(all, conclusion);
}

std::optional<z3::expr> Lemmas::linear_equivalent(const Constraint& equation) {
  const Constraint* const only = &equation;
  const LocalSystem system = table_.system_of({&only, 1});
  const auto& spaces = oracle_.describe(system.problem);
  if (!spaces) return std::nullopt;
  return formula_of(*spaces, table_.terms_of(system.leaves), table_.context());
}

std::optional<z3::expr> Lemmas::solved(const Constraints& equations) {
  LocalSystem system = table_.system_of(equations);
  const std::vector<z3::expr> terms = table_.terms_of(system.leaves);
  system.problem.equations = consequences(system, terms, oracle_.deadline());
  // Number theory says nothing about a Real: one that is left keeps the description over the reals.
  const std::vector<Variable> used = variables_of(system.problem.equations);
  LocalSystem rest{{}, used};
  std::vector<z3::expr> rest_terms;
  for (const Variable v : used) {
    rest.problem.variables.push_back(system.problem.variables[v]);
    rest_terms.push_back(terms[v]);
  }
  for (const Quadratic& equation : system.problem.equations)
    rest.problem.equations.push_back(rest.localised(equation));
  if (std::ranges::all_of(rest_terms, &z3::expr::is_int)) rest.problem.domain = Domain::kInteger;
  const auto& spaces = oracle_.describe(rest.problem);
  if (!spaces || std::ranges::any_of(*spaces, &LinearSpace::empty)) return std::nullopt;
  return formula_of(*spaces, rest_terms, table_.context());
}

Lemma Lemmas::with_unfoldings(Constraints premises, const z3::expr& conclusion) {
  std::vector<z3::expr> instances;
  for (const Constraint* premise : premises) {
    for (const z3::expr& instance : table_.unfoldings(*premise)) instances.push_back(instance);
  }
  return {std::move(premises),
          instances.empty()
              ? conclusion
              : z3::implies(smt2::conjunction(table_.context(), instances), conclusion)};
}

std::optional<Lemma> Lemmas::by_solving(Constraints equations) {
  const auto conclusion = solved(equations);
  if (!conclusion) return std::nullopt;
  return with_unfoldings(std::move(equations), *conclusion);
}

// The target denies that a polynomial is zero, and the equations force it to be.
std::optional<Lemma> Lemmas::by_identity(Constraints target_and_equations) {
  Constraints& all = target_and_equations;
  const auto forced = [&](const Constraints& some) {
    const LocalSystem system = table_.system_of(std::span(some).subspan(1), some[0]);
    return vanish_on_real_zeros({system.localised(*some[0]->denied)}, system.problem.equations,
                                system.leaves.size(), oracle_.deadline()) == true;
  };
  if (!forced(all)) return std::nullopt;
  // Fewer premises make the lemma hold on other paths too.
  for (std::size_t i = all.size(); all.size() <= kMinimisedPremises && i-- > 1;) {
    Constraints fewer = all;
    fewer.erase(fewer.begin() + static_cast<long>(i));
    if (forced(fewer)) all = std::move(fewer);
  }
  return with_unfoldings(std::move(all), table_.context().bool_val(false));
}

const Lemma* Lemmas::remembered(Method method, const Constraints& constraints) {
  std::vector<std::size_t> key;
  for (const Constraint* constraint : constraints) key.push_back(constraint->id);
  std::ranges::sort(key);
  auto entry = known_.find(key);
  if (entry == known_.end())
    entry = known_.emplace(std::move(key), (this->*method)(constraints)).first;
  return entry->second ? &*entry->second : nullptr;
}

void Lemmas::solve_around(const Constraints& equations, std::vector<const Lemma*>& lemmas) {
  const auto adds = [&](const Constraints& some) {
    const Lemma* lemma = remembered(&Lemmas::by_solving, some);
    if (lemma != nullptr) lemmas.push_back(lemma);
    return lemma != nullptr;
  };
  Constraints linear;
  std::ranges::remove_copy_if(equations, std::back_inserter(linear), is_quadratic);
  for (const Constraint* equation : equations) {
    if (!is_quadratic(equation) || adds({equation}) || linear.empty()) continue;
    linear.push_back(equation);
    adds(linear);
    linear.pop_back();
  }
  if (equations.size() > linear.size() + 1) adds(equations);
}

std::vector<const Lemma*> Lemmas::deduce(const Scenario& scenario, std::size_t old) {
  std::vector<const Lemma*> lemmas;
  std::unordered_set<const Constraint*> covered;
  const auto refute = [&](const Constraint* target) {
    if (!target->nonlinear || !covered.insert(target).second) return;
    if (!target->denied) return;
    Constraints all = scenario.around(*target).equations;
    all.insert(all.begin(), target);
    if (const Lemma* lemma = remembered(&Lemmas::by_identity, all)) lemmas.push_back(lemma);
  };
  for (const Constraint* fresh : std::span(scenario.constraints()).subspan(old)) {
    oracle_.deadline().poll();
    if (!fresh->is_equation()) refute(fresh);
    if (!fresh->is_equation() || covered.contains(fresh)) continue;
    const auto [equations, others] = scenario.around(*fresh);
    covered.insert(equations.begin(), equations.end());
    solve_around(equations, lemmas);
    std::ranges::for_each(others, refute);
  }
  return lemmas;
}

}  // namespace quadloop::plugin
