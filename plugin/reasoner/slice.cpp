// An axiom is instantiated where one application in the goal covers its variables. That could go on
// for ever, so terms are met breadth first from the last formula, which is where verifiers put the
// negated goal, and definitions come before other axioms, and those that bring new terms last.
#include "plugin/reasoner/slice.hpp"

#include <algorithm>

#include "plugin/reasoner/effort.hpp"
#include "plugin/reasoner/leaves.hpp"
#include "plugin/reasoner/meanings.hpp"
#include "smt2/literals.hpp"

namespace quadloop::plugin {
namespace {

using smt2::operator_of;

/// How many instances may lead to one, and how many there may be at each width.
constexpr unsigned kGenerations = 5;
constexpr std::size_t kInstances = 240;
constexpr std::size_t kWideningInstances = 40;

bool touches_numbers(const z3::expr& application) {
  return application.is_arith() ||
         std::ranges::any_of(smt2::parts_of(application), &z3::expr::is_arith);
}

}  // namespace

Slice::Slice(const std::vector<z3::expr>& formulas)
    : unfold_(smt2::arguments_of,
              [this](const z3::expr& term, const std::vector<z3::expr>& arguments) {
                return unfolded(term, arguments);
              }),
      instances_left_(kInstances) {
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    for (const smt2::Literal& literal : smt2::conjuncts({formulas[i]})) {
      if (const auto macro = literal.positive ? Macro::of(literal.atom) : std::nullopt)
        macros_.emplace(macro->head.decl().id(), std::pair(*macro, i));
    }
  }
  for (const z3::expr& formula : formulas) roots_.push_back(unfold_(formula));
  for (auto root = roots_.rbegin(); root != roots_.rend(); ++root)
    unexplored_.push_back({*root, 0});
  take_matches();
}

z3::expr Slice::unfolded(const z3::expr& term, const std::vector<z3::expr>& arguments) {
  if (arguments.empty()) return term;
  if (operator_of(term) == Z3_OP_LABEL) return arguments[0];
  z3::expr application = smt2::with_parts(term, arguments);
  const auto macro = macros_.find(term.decl().id());
  if (macro == macros_.end()) return application;
  macros_used_.insert(macro->second.second);
  z3::expr body = macro->second.first.at(application);
  unfoldings_.push_back(application == body);
  return body;
}

std::optional<z3::expr> Slice::seeming_value(const z3::expr& application) const {
  const auto triggers = triggers_.find(application.decl().id());
  if (triggers == triggers_.end()) return std::nullopt;
  std::optional<z3::expr> value;
  for (const auto& [quantifier, pattern] : triggers->second) {
    const auto binding = match(pattern, application);
    if (value || !binding || !defines(quantifier, pattern)) continue;
    smt2::visit_subterms({body_at(quantifier, *binding)}, [&](const z3::expr& part) {
      if (operator_of(part) == Z3_OP_EQ && z3::eq(part.arg(0), application) &&
          z3::eq(part.arg(1).get_sort(), application.get_sort()))
        value.emplace(part.arg(1));
      return !value && !part.is_quantifier();
    });
  }
  return value;
}

z3::expr Slice::guess_unfolded(const z3::expr& term) {
  smt2::Rewriter once(smt2::arguments_of, [&](const z3::expr& part, const auto& arguments) {
    if (arguments.empty()) return part;
    const z3::expr application = smt2::with_parts(part, arguments);
    return seeming_value(application).value_or(application);
  });
  std::vector<z3::expr> steps{unfold_(term)};
  while (steps.size() < kGenerations) steps.push_back(unfold_(once(steps.back())));
  return steps.back();
}

const std::vector<z3::expr>& Slice::consequences_of(const z3::expr& term) const {
  static const std::vector<z3::expr> none;
  const auto found = by_term_.find(term);
  return found == by_term_.end() ? none : found->second;
}

bool Slice::add_consequence(const z3::expr& about, const z3::expr& formula, unsigned generation) {
  std::vector<z3::expr>& known = by_term_[about];
  if (std::ranges::none_of(known, [&](const z3::expr& old) { return z3::eq(old, formula); }))
    known.push_back(formula);
  if (!stated_.insert(formula).second) return false;
  consequences_.push_back(formula);
  unexplored_.push_back({formula, generation});
  return true;
}

void Slice::explore(const z3::expr& formula, unsigned generation) {
  for (std::vector<std::pair<z3::expr, unsigned>> stack{{formula, kAsserted}}; !stack.empty();) {
    const z3::expr term = stack.back().first;
    unsigned& seen = seen_[term];
    const unsigned polarity = stack.back().second & ~seen;
    stack.pop_back();
    if (polarity == 0) continue;
    spend(1);
    if (std::exchange(seen, seen | polarity) == 0) meet(term, generation);
    if (term.is_quantifier()) {
      if (term.is_lambda()) continue;
      const unsigned for_all = term.is_forall() ? kAsserted : kDenied;
      if ((polarity & for_all) != 0) add_universal(term);
      if ((polarity & ~for_all) != 0) add_consequence(term, unfold_(example_of(term)), generation);
      continue;
    }
    const Z3_decl_kind kind = operator_of(term);
    const unsigned flipped = polarity == kEither ? polarity : polarity ^ kEither;
    for (unsigned i = term.num_args(); i-- > 0;) {
      const bool last = i + 1 == term.num_args();
      const bool keeps = kind == Z3_OP_AND || kind == Z3_OP_OR || (kind == Z3_OP_IMPLIES && last) ||
                         (kind == Z3_OP_ITE && i > 0);
      const bool flips = kind == Z3_OP_NOT || kind == Z3_OP_IMPLIES;
      // The quantifier that guards a consequence has been met with its true polarity.
      const z3::expr part = term.arg(i);
      const z3::expr guard = operator_of(part) == Z3_OP_NOT ? part.arg(0) : part;
      if (!last && guard.is_quantifier() && stated_.contains(term) && seen_.contains(guard))
        continue;
      stack.emplace_back(part, keeps ? polarity : flips ? flipped : kEither);
    }
  }
}

void Slice::meet(const z3::expr& term, unsigned generation) {
  if (const auto meaning = meaning_of(term)) add_consequence(term, *meaning, generation);
  if (!can_trigger(term) || !touches_numbers(term) || generation >= kGenerations) return;
  const Ground ground{term, generation};
  applications_[term.decl().id()].push_back(ground);
  for (const Trigger& trigger : triggers_[term.decl().id()]) matches_.push_back({trigger, ground});
}

void Slice::add_universal(const z3::expr& quantifier) {
  const auto multiplies = [&](const z3::expr& term) {
    return is_nonlinear_operation(term) ||
           (term.is_app() && term.num_args() > 1 && macros_.contains(term.decl().id()));
  };
  denies_nonlinear_exists_ =
      denies_nonlinear_exists_ ||
      (wants_example(quantifier) && smt2::has_subterm({quantifier}, multiplies));
  for (const z3::expr& pattern : triggers_of(quantifier)) {
    const Trigger trigger{quantifier, pattern};
    triggers_[pattern.decl().id()].push_back(trigger);
    for (const Ground& ground : applications_[pattern.decl().id()])
      matches_.push_back({trigger, ground});
  }
}

/// So is whatever an instance has brought in, such as the `abs` in the bounds of a remainder.
bool Slice::is_arithmetic(const Ground& ground) {
  if (ground.generation > 0) return true;
  const auto [known, is_new] = arithmetic_.try_emplace(ground.term.decl().id());
  if (is_new) {
    known->second = std::ranges::any_of(triggers_[known->first], [](const Trigger& trigger) {
      return std::ranges::all_of(smt2::parts_of(trigger.pattern), &z3::expr::is_var) &&
             smt2::has_subterm({trigger.quantifier}, is_nonlinear_operation);
    });
  }
  return known->second;
}

bool Slice::brings_new_terms(const z3::expr& instance) const {
  bool found = false;
  smt2::visit_subterms({instance}, [&](const z3::expr& term) {
    if (found || seen_.contains(term) || term.is_quantifier()) return false;
    found = can_trigger(term) && std::ranges::any_of(smt2::parts_of(term), [&](const auto& part) {
              return !seen_.contains(part);
            });
    return true;
  });
  return found;
}

void Slice::take_matches() {
  while (!unexplored_.empty() || (!matches_.empty() && instances_left_ > 0)) {
    if (!unexplored_.empty()) {
      explore(unexplored_.front().term, unexplored_.front().generation);
      unexplored_.pop_front();
      continue;
    }
    const auto [trigger, ground] = matches_.front();
    matches_.pop_front();
    const auto binding = match(trigger.pattern, ground.term);
    if (!binding) continue;
    const bool is_definition = defines(trigger.quantifier, trigger.pattern);
    if (!is_definition && (width_ == Width::kDefinitions ||
                           (width_ == Width::kArithmetic && !is_arithmetic(ground)))) {
      held_back_.push_back({trigger, ground});
      continue;
    }
    const z3::expr instance = unfold_(instance_of(trigger.quantifier, *binding));
    if (!is_definition && brings_new_terms(instance)) {
      if (new_terms_left_ == 0) {
        held_back_.push_back({trigger, ground});
        continue;
      }
      --new_terms_left_;
    }
    if (add_consequence(ground.term, instance, ground.generation + 1)) --instances_left_;
  }
}

bool Slice::widen(Width width) {
  const std::size_t before = consequences_.size();
  width_ = width;
  instances_left_ = kInstances;
  new_terms_left_ = width == Width::kNewTerms ? std::min(held_back_.size(), kWideningInstances) : 0;
  for (; !held_back_.empty(); held_back_.pop_back()) matches_.push_front(held_back_.back());
  take_matches();
  return consequences_.size() > before;
}

bool Slice::add_remainder(const z3::expr& term, const Integer& modulus) {
  const z3::expr divisor = smt2::numeral(term.ctx(), modulus, true);
  if (!add_consequence(term, meaning_of(z3::mod(term, divisor)).value(), kGenerations))
    return false;
  take_matches();
  return true;
}

bool Slice::instantiate(const z3::expr& quantifier, const Binding& binding) {
  if (!add_consequence(quantifier, unfold_(instance_of(quantifier, binding)), 1)) return false;
  take_matches();
  return true;
}

}  // namespace quadloop::plugin
