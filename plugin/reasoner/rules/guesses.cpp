// Step: an instance of a "for all" that no pattern serves, which is how an "exists" is proved.
// Any guess gives a valid instance, so nothing here needs to be trusted. The guesses come from an
// equation in the body. For "exists c: d*c = t" the example is t div d, if there is any. For
// "exists u, v: u*a + v*b = t" it is the cofactors that write t in terms of a and b. For
// "exists r: r*r = t" it is the root of a linear factor of r*r - t. For
// "exists u, v: u*v = t" it is a product that the goal has.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {
namespace {

using Guess = std::vector<z3::expr>;

/// sum of coefficients[i] * unknowns[i] = target
struct LinearEquation {
  std::vector<Polynomial> coefficients;
  Polynomial target;
};

std::optional<LinearEquation> as_linear(Polynomial equation,
                                        const std::vector<Variable>& unknowns) {
  LinearEquation linear;
  for (const Variable v : unknowns) {
    const std::vector<Polynomial> parts = equation.coefficients_in(v);
    if (parts.size() != 2) return std::nullopt;
    const std::vector<Variable> inside = parts[1].variables();
    if (std::ranges::find_first_of(inside, unknowns) != inside.end()) return std::nullopt;
    linear.coefficients.push_back(parts[1]);
    equation = parts[0];
  }
  linear.target = -equation;
  return linear;
}

class Guesser {
 public:
  Guesser(const std::vector<Variable>& unknowns, const Situation& situation)
      : unknowns_(unknowns), situation_(situation), leaves_(situation.leaves) {}

  std::vector<Guess> from(const Polynomial& equation) && {
    const Polynomial& reduced = situation_.solved.reduced(equation);
    if (const auto linear = as_linear(reduced, unknowns_)) by_cofactors(*linear);
    if (unknowns_.size() == 1) by_factors(reduced);
    if (unknowns_.size() == 2 && !as_linear(equation, unknowns_)) by_products(equation);
    if (const auto linear = as_linear(equation, unknowns_)) by_division(*linear);
    return std::move(guesses_);
  }

 private:
  z3::expr term(const Polynomial& polynomial) const {
    return leaves_.write(polynomial, leaves_.products());
  }

  void add(Guess guess) {
    Guess typed;
    for (std::size_t i = 0; i < guess.size(); ++i) {
      if (leaves_.is_int(unknowns_[i]) && !guess[i].is_int()) return;
      typed.push_back(guess[i].is_int() && !leaves_.is_int(unknowns_[i]) ? z3::to_real(guess[i])
                                                                         : guess[i]);
    }
    guesses_.push_back(std::move(typed));
  }

  void by_cofactors(const LinearEquation& linear) {
    std::vector<Polynomial> generators = linear.coefficients;
    std::ranges::copy(situation_.solved.elimination().residue(), std::back_inserter(generators));
    const Ideal ideal(generators, {4, 16, 60});
    if (!ideal.remainder(linear.target).is_zero()) return;
    Combination combination = ideal.certificate(linear.target);
    Guess guess;
    for (std::size_t i = 0; i < unknowns_.size(); ++i)
      guess.push_back(term(combination.cofactors[i]));
    add(guess);
  }

  void by_factors(const Polynomial& equation) {
    std::vector<Polynomial> forms{equation};
    if (const Ideal* ideal = situation_.solved.ideal(situation_.effort))
      forms.push_back(ideal->remainder(equation));
    for (const Polynomial& form : forms) {
      if (form.coefficients_in(unknowns_[0]).size() < 3) continue;
      for (const Polynomial& factor : situation_.factors(form)) {
        const std::vector<Polynomial> parts = factor.coefficients_in(unknowns_[0]);
        if (parts.size() == 2 && parts[1].degree() == 0)
          add({term(scaled(parts[0], -1 / parts[1].constant()))});
      }
    }
  }

  /// The factors of a product on the path, if the equation holds of them in the model.
  void by_products(const Polynomial& equation) {
    const Polynomial product = Polynomial::of(unknowns_[0]) * Polynomial::of(unknowns_[1]);
    const Division division = divide(equation, product);
    if (division.quotients[0].degree() > 0) return;
    for (const auto& [a, b] : situation_.path.products) {
      if (!situation_.model.satisfies({division.quotients[0] * a * b + division.remainder, kZero}))
        continue;
      add({term(a), term(b)});
      add({term(b), term(a)});
    }
  }

  /// The quotient for one unknown, and the remainder for a second whose coefficient is a unit.
  void by_division(const LinearEquation& linear) {
    const auto is_unit = [](const Polynomial& c) { return c * c == Polynomial(1); };
    const std::size_t first = unknowns_.size() == 2 && is_unit(linear.coefficients[0]) ? 1 : 0;
    if (!guesses_.empty() && unknowns_.size() == 1) return;
    const Polynomial& coefficient = linear.coefficients[first];
    const Polynomial sign(coefficient.terms()[0].coefficient.sign());
    z3::expr_vector operands(leaves_.context());
    for (const Polynomial& operand : {linear.target * sign, coefficient * sign}) {
      const z3::expr written = term(operand);
      if (leaves_.is_int(unknowns_[first]) && !written.is_int()) return;
      const bool widen = written.is_int() && !leaves_.is_int(unknowns_[first]);
      operands.push_back(widen ? z3::to_real(written) : written);
    }
    const z3::expr quotient = operands[0] / operands[1];
    if (unknowns_.size() == 1) return add({quotient});
    if (unknowns_.size() > 2 || !quotient.is_int() || !is_unit(linear.coefficients[1 - first]))
      return;
    const z3::expr rest =
        term(linear.coefficients[1 - first] * sign) * z3::mod(operands[0], operands[1]);
    add(first == 0 ? Guess{quotient, rest} : Guess{rest, quotient});
  }

  const std::vector<Variable>& unknowns_;
  const Situation& situation_;
  Leaves& leaves_;
  std::vector<Guess> guesses_;
};

/// The equations that a quantifier's body asks of its variables, which stand as new constants.
class Body {
 public:
  Body(const z3::expr& name, const Binding& constants, const Situation& situation)
      : constants_(constants), leaves_(situation.leaves) {
    const z3::expr body = situation.solver.quantifiers().body_at(name, constants);
    const bool denies_exists = situation.solver.quantifiers().named(name).denies_exists;
    for (const z3::expr& constant : constants)
      unknowns.push_back(leaves_.read(constant).value().variables()[0]);
    smt2::visit_subterms({body}, [&](const z3::expr& term) {
      const Z3_decl_kind kind = leaves_.operator_of(term);
      is_wrapped = is_wrapped || (term.is_app() && term.num_args() > 0 && has_unknown(term) &&
                                  (kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT));
      has_division =
          has_division || ((kind == Z3_OP_MOD || kind == Z3_OP_IDIV) && has_unknown(term));
      const auto fact = kind == Z3_OP_EQ ? leaves_.read(smt2::Literal{term}) : std::nullopt;
      if (fact && (denies_exists || multiplies(fact->polynomial))) add(fact->polynomial);
      return !term.is_quantifier();
    });
    if (is_wrapped && denies_exists) add_unwrapped(situation.path, situation.model);
  }

  std::vector<Variable> unknowns;
  std::vector<Polynomial> equations;
  /// Whether a function is applied to a variable, and whether a division is.
  bool is_wrapped = false, has_division = false;

 private:
  /// An equation such as i = j is an invariant's, which Z3's patterns serve.
  static bool multiplies(const Polynomial& equation) {
    return std::ranges::any_of(equation.terms(), [](const PolynomialTerm& term) {
      return term.monomial.size() > 1 ||
             (term.monomial.size() == 1 && !abs(term.coefficient).is_one());
    });
  }
  bool has_unknown(const z3::expr& term) const {
    return smt2::has_subterm({term}, [&](const z3::expr& part) {
      return std::ranges::any_of(constants_,
                                 [&](const z3::expr& one) { return z3::eq(part, one); });
    });
  }
  bool hides_unknown(Variable v) const {
    return std::ranges::find(unknowns, v) == unknowns.end() && has_unknown(leaves_.term(v));
  }

  void add(const Polynomial& equation) {
    const std::vector<Variable> variables = equation.variables();
    if (std::ranges::find_first_of(variables, unknowns) != variables.end() &&
        std::ranges::none_of(variables, [&](Variable v) { return hides_unknown(v); }))
      equations.push_back(equation);
  }

  /// Once the solver has the body at the constants, Z3 unfolds its functions. The equations that it
  /// asks for are then on the path, denied.
  void add_unwrapped(const Path& path, Model& model) {
    std::vector<Polynomial> definitions;
    for (const auto& [polynomial, signs] : path.facts) {
      if (signs == kZero) definitions.push_back(polynomial);
    }
    // A factor with the value of an unknown that it hides is that unknown, out of its box.
    for (const Monomial& monomial : path.monomials) {
      for (const Variable v : monomial) {
        for (const Variable unknown : unknowns) {
          if (hides_unknown(v) && model.value(v) == model.value(unknown))
            definitions.push_back(Polynomial::of(v) - Polynomial::of(unknown));
        }
      }
    }
    const Elimination unwrapped(definitions, [&](const Polynomial&, const PolynomialTerm& term) {
      return hides_unknown(term.monomial[0]) ? std::optional(0L) : std::nullopt;
    });
    for (const auto& [polynomial, signs] : path.facts) {
      if (signs == kNonZero) add(unwrapped.reduced(polynomial));
    }
  }

  const Binding& constants_;
  Leaves& leaves_;
};

/// For a body with nothing that Z3 could match.
std::vector<Guess> multiplied_leaves(bool are_ints, const Situation& situation) {
  std::vector<Guess> found;
  for (const Monomial& monomial : situation.path.monomials) {
    for (const Variable v : monomial) {
      if (situation.leaves.is_int(v) == are_ints) found.push_back({situation.leaves.term(v)});
    }
  }
  return found;
}

}  // namespace

void guesses(const Situation& situation, Batch& batch) {
  for (const z3::expr& name : situation.path.universals) {
    const Quantifiers::Universal& universal = situation.solver.quantifiers().named(name);
    const std::vector<z3::sort>& sorts = universal.sorts;
    if (sorts.size() > tuning::kGuessedVariables ||
        !std::ranges::all_of(sorts, &z3::sort::is_arith))
      continue;
    // Each instance brings terms for more, so only the nearest quantifier gets any in one round.
    if (!batch.instances.empty()) return;
    Opened& opened = situation.memory.opened[name];
    while (opened.constants.size() < sorts.size())
      opened.constants.push_back(smt2::fresh_constant(sorts[opened.constants.size()]));
    if (opened.guesses.size() >= tuning::kGuessesPerQuantifier) continue;
    const Body body(name, opened.constants, situation);
    std::vector<Guess> found;
    for (const Polynomial& equation : body.equations)
      std::ranges::move(Guesser(body.unknowns, situation).from(equation),
                        std::back_inserter(found));
    if (found.empty() && body.is_wrapped) {
      if (universal.denies_exists) found.push_back(opened.constants);
    } else if (found.empty() && sorts.size() == 1 && !body.has_division) {
      found = multiplied_leaves(sorts[0].is_int(), situation);
    }
    for (const Guess& guess : found) {
      const auto is_same = [&](const Guess& old) {
        return std::ranges::equal(old, guess, smt2::SameTerm());
      };
      if (opened.guesses.size() == tuning::kGuessesPerQuantifier ||
          std::ranges::any_of(opened.guesses, is_same))
        continue;
      opened.guesses.push_back(guess);
      batch.instances.push_back({name, guess});
    }
  }
}

}  // namespace quadloop::plugin::rules
