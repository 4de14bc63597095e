// Any guess gives a valid instance, so nothing here needs to be trusted. The guesses come from an
// equation in the body. For "exists c: d*c = t" the example is t div d, if there is any. For
// "exists u, v: u*a + v*b = t" it is the cofactors that write t in terms of a and b. For
// "exists r: r*r = t" it is the root of a linear factor of r*r - t. For
// "exists u, v: u*v = t" it is a product that the goal has.
#include "plugin/reasoner/examples.hpp"

#include <algorithm>

namespace quadloop::plugin {
namespace {

constexpr std::size_t kMostUnknowns = 4;
constexpr std::size_t kTries = 10;

using Guess = std::vector<z3::expr>;

/// sum of coefficients[i] * unknowns[i] = target
struct Linear {
  std::vector<Polynomial> coefficients;
  Polynomial target;
};

std::optional<Linear> as_linear(Polynomial equation, const std::vector<Variable>& unknowns) {
  Linear linear;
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

  void by_cofactors(const Linear& linear) {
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
  void by_division(const Linear& linear) {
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

}  // namespace

Examples::Opened Examples::open(const z3::expr& quantifier, Leaves& leaves) {
  z3::context& context = quantifier.ctx();
  const unsigned count = Z3_get_quantifier_num_bound(context, quantifier);
  for (unsigned i = 0; i < count; ++i) {
    const z3::sort sort(context, Z3_get_quantifier_bound_sort(context, quantifier, i));
    if (count > kMostUnknowns || !sort.is_arith()) return {};
  }
  if (!wants_example(quantifier)) return {};
  Opened opened{{}, {}, count == 1 && triggers_of(quantifier).empty(), kTries};
  const Binding binding = fresh_binding(quantifier);
  for (const z3::expr& unknown : binding) {
    const auto leaf = leaves.read(unknown);
    if (!leaf) return {};
    opened.unknowns.push_back(leaf->variables()[0]);
  }
  const auto is_unknown = [&](const z3::expr& term) {
    return std::ranges::any_of(binding, [&](const z3::expr& other) { return z3::eq(term, other); });
  };
  smt2::visit_subterms(
      {slice_.guess_unfolded(body_at(quantifier, binding))}, [&](const z3::expr& term) {
        const auto fact =
            smt2::operator_of(term) == Z3_OP_EQ ? leaves.read(smt2::Literal{term}) : std::nullopt;
        if (!fact) return term.is_bool() && !term.is_quantifier();
        const auto hides_unknown = [&](Variable v) {
          return !is_unknown(leaves.term(v)) && smt2::has_subterm({leaves.term(v)}, is_unknown);
        };
        if (std::ranges::none_of(fact->polynomial.variables(), hides_unknown))
          opened.equations.push_back(fact->polynomial);
        return false;
      });
  return opened;
}

std::size_t Examples::instantiate(const Situation& situation) {
  std::size_t added = 0;
  for (const z3::expr& quantifier : situation.path.universals) {
    if (!opened_.contains(quantifier))
      opened_.emplace(quantifier, open(quantifier, situation.leaves));
    Opened& opened = opened_.at(quantifier);
    if (opened.tries_left == 0) continue;
    std::vector<Guess> guesses;
    for (const Polynomial& equation : opened.equations)
      std::ranges::move(Guesser(opened.unknowns, situation).from(equation),
                        std::back_inserter(guesses));
    if (guesses.empty() && opened.takes_any_leaf) {
      for (const Monomial& monomial : situation.path.monomials) {
        for (const Variable v : monomial) {
          if (situation.leaves.is_int(v) == situation.leaves.is_int(opened.unknowns[0]))
            guesses.push_back({situation.leaves.term(v)});
        }
      }
    }
    for (const Guess& guess : guesses) {
      if (opened.tries_left == 0 || !slice_.instantiate(quantifier, guess)) continue;
      --opened.tries_left;
      ++added;
    }
  }
  return added;
}

}  // namespace quadloop::plugin
