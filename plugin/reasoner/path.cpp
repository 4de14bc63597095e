#include "plugin/reasoner/path.hpp"

#include <algorithm>
#include <set>

#include "plugin/reasoner/effort.hpp"

namespace quadloop::plugin {
namespace {

using smt2::operator_of;

constexpr std::size_t kMostFacts = 160;
/// Applications of one function that are compared in pairs.
constexpr std::size_t kMostApplications = 12;

bool is_connective(const z3::expr& term) {
  const Z3_decl_kind kind = operator_of(term);
  if (kind == Z3_OP_ITE) return term.is_bool();
  if (kind == Z3_OP_EQ) return term.num_args() == 2 && term.arg(0).is_bool();
  return kind == Z3_OP_AND || kind == Z3_OP_OR || kind == Z3_OP_NOT || kind == Z3_OP_IMPLIES;
}

/// Truth values, each found once and only if it is needed.
class Truth {
 public:
  explicit Truth(Model& model) : model_(model) {}

  bool operator()(const z3::expr& formula) {
    for (std::vector<z3::expr> stack{formula}; !stack.empty();) {
      const z3::expr next = stack.back();
      if (values_.contains(next)) {
        stack.pop_back();
      } else if (!is_connective(next)) {
        values_.emplace(next, of_atom(next));
      } else if (const auto needed = settle(next)) {
        stack.push_back(*needed);
      }
    }
    return values_.at(formula);
  }

  /// For a conjunction, disjunction or implication: the value of an argument that decides it alone.
  static bool deciding(const z3::expr& formula, unsigned argument) {
    const Z3_decl_kind kind = operator_of(formula);
    return kind == Z3_OP_OR || (kind == Z3_OP_IMPLIES && argument + 1 == formula.num_args());
  }

 private:
  bool of_atom(const z3::expr& atom) {
    if (model_.abstraction().is_taken_as_true(atom)) return true;
    const auto condition = model_.abstraction().leaves().read(smt2::Literal{atom});
    const auto value = condition ? model_.value(condition->polynomial) : std::nullopt;
    return value ? allows(condition->signs, value->sign()) : model_.evaluate(atom).is_true();
  }

  /// Notes the value, or returns an argument whose value must be found first.
  std::optional<z3::expr> settle(const z3::expr& formula) {
    const Z3_decl_kind kind = operator_of(formula);
    const bool short_cut = kind == Z3_OP_AND || kind == Z3_OP_OR || kind == Z3_OP_IMPLIES;
    std::vector<bool>& known = partial_[formula];
    bool value = kind == Z3_OP_AND;
    for (auto i = static_cast<unsigned>(known.size()); i < formula.num_args(); ++i) {
      Meter::spend(Meter::kPerUnit / 2);
      const auto argument = values_.find(formula.arg(i));
      if (argument == values_.end()) return formula.arg(i);
      known.push_back(argument->second);
      if (short_cut && argument->second == deciding(formula, i)) {
        value = kind != Z3_OP_AND;
        break;
      }
    }
    if (kind == Z3_OP_NOT) value = !known[0];
    if (kind == Z3_OP_EQ) value = known[0] == known[1];
    if (kind == Z3_OP_ITE) value = known[known[0] ? 1 : 2];
    values_.emplace(formula, value);
    return std::nullopt;
  }

  Model& model_;
  std::unordered_map<Z3_ast, bool> values_;
  std::unordered_map<Z3_ast, std::vector<bool>> partial_;
};

class Walk {
 public:
  Walk(const Slice& slice, Model& model)
      : slice_(slice), model_(model), leaves_(model.abstraction().leaves()), truth_(model) {}

  Path run() && {
    for (pending_ = slice_.roots(); !pending_.empty();) {
      const z3::expr term = pending_.back();
      pending_.pop_back();
      if (seen_.insert(term).second) visit(term);
    }
    add_congruences();
    add_pinched_bounds();
    keep_connected_facts();
    return std::move(path_);
  }

 private:
  void visit(const z3::expr& term) {
    spend(1);
    const std::vector<z3::expr>& consequences = slice_.consequences_of(term);
    pending_.insert(pending_.end(), consequences.rbegin(), consequences.rend());
    if (term.is_quantifier()) {
      if (!term.is_lambda() && truth_(term) == term.is_forall()) path_.universals.push_back(term);
    } else if (is_connective(term)) {
      justify(term);
    } else if (operator_of(term) == Z3_OP_ITE) {
      pending_.insert(pending_.end(), {term.arg(0), term.arg(truth_(term.arg(0)) ? 1 : 2)});
    } else {
      if (term.is_bool()) add_fact(term);
      if (term.is_arith()) add_number(term);
      for (unsigned i = term.num_args(); i-- > 0;) pending_.push_back(term.arg(i));
    }
  }

  void justify(const z3::expr& formula) {
    const Z3_decl_kind kind = operator_of(formula);
    if (kind == Z3_OP_ITE) {
      pending_.insert(pending_.end(),
                      {formula.arg(0), formula.arg(truth_(formula.arg(0)) ? 1 : 2)});
      return;
    }
    const bool decided_by_one = (kind == Z3_OP_AND && !truth_(formula)) ||
                                ((kind == Z3_OP_OR || kind == Z3_OP_IMPLIES) && truth_(formula));
    for (unsigned i = 0; i < formula.num_args(); ++i) {
      if (decided_by_one && truth_(formula.arg(i)) != Truth::deciding(formula, i)) continue;
      pending_.push_back(formula.arg(i));
      if (decided_by_one) return;
    }
  }

  void add_fact(const z3::expr& atom) {
    if (!smt2::comparison_of({atom})) return;
    if (const auto fact = leaves_.read(smt2::Literal{atom, truth_(atom)})) add_fact(*fact);
  }

  void add_fact(const Condition& fact) {
    if (fact.polynomial.degree() > 0 && stated_.insert(fact).second) facts_.push_back(fact);
  }

  void add_number(const z3::expr& term) {
    const Z3_decl_kind kind = operator_of(term);
    if (kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT || kind == Z3_OP_DT_ACCESSOR) {
      if (term.num_args() > 0) applications_[term.decl().id()].push_back(term);
    } else if (kind == Z3_OP_MOD) {
      const auto divisor = leaves_.read(term.arg(1));
      if (divisor && std::ranges::find(path_.divisors, *divisor) == path_.divisors.end())
        path_.divisors.push_back(*divisor);
    } else if (smt2::is_polynomial_operator(kind) && is_nonlinear_operation(term)) {
      add_product(term);
    }
  }

  void add_product(const z3::expr& term) {
    const auto whole = leaves_.read(term);
    if (!whole || whole->degree() < 2) return;
    for (const auto& [monomial, coefficient] : whole->terms()) {
      if (monomial.size() > 1 && monomials_.insert(monomial).second)
        path_.monomials.push_back(monomial);
    }
    const bool is_product = operator_of(term) == Z3_OP_MUL;
    for (unsigned i = 0; i < (is_product ? term.num_args() : 1); ++i) {
      const auto factor = leaves_.read(term.arg(i));
      if (!factor || factor->degree() == 0 || factor->degree() == whole->degree()) continue;
      path_.products.emplace_back(*factor, divide(*whole, *factor).quotients[0]);
      if (term.num_args() == 2) break;
    }
  }

  /// f(a) = f(b) where the model has a = b: the linear solver knows this, but no atom says so.
  void add_congruences() {
    for (auto& [function, applications] : applications_) {
      std::vector<std::pair<std::vector<z3::expr>, z3::expr>> earlier;
      for (const z3::expr& application : applications) {
        if (applications.size() == 1 || earlier.size() == kMostApplications) break;
        std::vector<z3::expr> arguments;
        for (const z3::expr& argument : smt2::parts_of(application))
          arguments.push_back(model_.evaluate(argument));
        const auto twin = std::ranges::find_if(earlier, [&](const auto& other) {
          return std::ranges::equal(other.first, arguments,
                                    [](const auto& a, const auto& b) { return z3::eq(a, b); });
        });
        if (twin == earlier.end()) {
          earlier.emplace_back(arguments, application);
        } else if (const auto fact = leaves_.read(smt2::Literal{twin->second == application})) {
          if (model_.satisfies(*fact)) add_fact(*fact);
        }
      }
    }
  }

  /// p >= 0 and -p >= 0 are an equation.
  void add_pinched_bounds() {
    for (const Condition& fact : std::vector(facts_)) {
      if (fact.signs == kAtLeastZero && model_.satisfies({fact.polynomial, kZero}) &&
          stated_.contains({-fact.polynomial, kAtLeastZero}))
        add_fact({normalised(fact.polynomial), kZero});
    }
  }

  void keep_connected_facts() {
    std::map<Variable, std::vector<std::size_t>> users;
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      for (const Variable v : facts_[i].polynomial.variables()) users[v].push_back(i);
    }
    std::vector<Variable> queue;
    for (const Monomial& monomial : path_.monomials)
      queue.insert(queue.end(), monomial.begin(), monomial.end());
    std::set<std::size_t> kept;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const std::size_t i : std::exchange(users[queue[next]], {})) {
        if (kept.size() == kMostFacts || !kept.insert(i).second) continue;
        path_.facts.push_back(facts_[i]);
        std::ranges::copy(facts_[i].polynomial.variables(), std::back_inserter(queue));
      }
    }
  }

  const Slice& slice_;
  Model& model_;
  Leaves& leaves_;
  Truth truth_;
  std::vector<z3::expr> pending_;
  std::unordered_set<Z3_ast> seen_;
  std::vector<Condition> facts_;
  std::set<Condition> stated_;
  std::set<Monomial> monomials_;
  std::map<unsigned, std::vector<z3::expr>> applications_;
  Path path_;
};

}  // namespace

Path common_path(const Slice& slice, Leaves& leaves) {
  Path path;
  for (const smt2::Literal& literal : smt2::conjuncts(slice.roots())) {
    const auto fact = path.facts.size() < kMostFacts ? leaves.read(literal) : std::nullopt;
    if (!fact) continue;
    path.facts.push_back(*fact);
    for (const auto& [monomial, coefficient] : fact->polynomial.terms()) {
      if (monomial.size() > 1) path.monomials.push_back(monomial);
    }
  }
  return path;
}

Path path_of(const Slice& slice, Model& model) { return Walk(slice, model).run(); }

}  // namespace quadloop::plugin
