#include "plugin/reasoner/model/equalities.hpp"

#include <algorithm>

#include "plugin/reasoner/terms/meanings.hpp"

namespace quadloop::plugin {
namespace {

/// Leaves that are equal, as trees.
class Classes {
 public:
  Variable find(Variable v) const {
    for (auto parent = parents_.find(v); parent != parents_.end(); parent = parents_.find(v))
      v = parent->second;
    return v;
  }
  template <class Rank>
  void unite(Variable a, Variable b, Rank rank) {
    a = find(a);
    b = find(b);
    if (a != b) rank(a) < rank(b) ? parents_.emplace(b, a) : parents_.emplace(a, b);
  }

 private:
  std::unordered_map<Variable, Variable> parents_;
};

bool equates_two_leaves(const Condition& fact, const Leaves& leaves) {
  const auto& terms = fact.polynomial.terms();
  return fact.signs == kZero && terms.size() == 2 && terms[0].monomial.size() == 1 &&
         terms[1].monomial.size() == 1 && terms[0].coefficient == -terms[1].coefficient &&
         leaves.is_int(terms[0].monomial[0]) == leaves.is_int(terms[1].monomial[0]);
}

bool fixes_a_leaf(const Condition& fact) {
  const auto& terms = fact.polynomial.terms();
  return fact.signs == kZero && terms[0].monomial.size() == 1 &&
         (terms.size() == 1 || terms[1].monomial.empty());
}

}  // namespace

void Applications::meet(const z3::expr& term) {
  const Z3_decl_kind kind = leaves_.operator_of(term);
  if (term.num_args() == 0) return;
  if (kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT || kind == Z3_OP_DT_ACCESSOR) {
    add(term, term);
  } else if (kind == Z3_OP_STORE && term.num_args() == 3) {
    add(z3::select(term, term.arg(1)), term.arg(2));
  } else if (kind == Z3_OP_DT_CONSTRUCTOR) {
    for (const z3::expr& field : fields_of(term)) add(field.arg(0), field.arg(1));
  }
}

void Applications::add(const z3::expr& application, const z3::expr& value) {
  reads_[application.decl().id()].push_back({application, value});
}

const z3::expr& Applications::value_of(const z3::expr& term) {
  const auto known = values_.find(term);
  return (known != values_.end() ? known : values_.emplace(term, model_.evaluate(term)).first)
      ->second;
}

/// Two arrays need only agree at the index, which the values that are read tell.
bool Applications::agree(const z3::expr& a, const z3::expr& b, unsigned argument) {
  return z3::eq(a.arg(argument), b.arg(argument)) || a.arg(argument).is_array() ||
         z3::eq(value_of(a.arg(argument)), value_of(b.arg(argument)));
}

std::vector<Condition> Applications::equalities() {
  std::vector<Condition> found;
  for (const auto& [function, reads] : reads_) {
    if (reads.size() == 1 || !reads[0].value.is_arith()) continue;
    smt2::ByTerm<std::vector<const Read*>> by_value;
    for (const Read& read : reads) {
      std::vector<const Read*>& earlier = by_value[value_of(read.value)];
      const auto twin = std::ranges::find_if(earlier, [&](const Read* other) {
        unsigned i = 0;
        while (i < read.application.num_args() && agree(read.application, other->application, i))
          ++i;
        return i == read.application.num_args();
      });
      if (twin == earlier.end()) {
        if (earlier.size() < tuning::kComparedApplications) earlier.push_back(&read);
      } else if (const auto fact = leaves_.read(smt2::Literal{(*twin)->value == read.value})) {
        found.push_back(*fact);
      }
    }
  }
  return found;
}

std::vector<Condition> Applications::differences(
    const std::function<bool(const Polynomial&)>& wanted) {
  std::vector<Condition> found;
  for (const auto& [function, reads] : reads_) {
    const z3::expr& first = reads[0].application;
    for (unsigned i = 0; reads.size() > 1 && i < first.num_args(); ++i) {
      if (!first.arg(i).is_arith()) continue;
      std::vector<std::pair<const Read*, Polynomial>> earlier;
      for (const Read& read : reads) {
        // A function that only wraps an operation has no secrets.
        const auto result = read.value.is_arith() ? leaves_.read(read.value) : std::nullopt;
        if (result && wanted(*result)) continue;
        const auto argument = leaves_.read(read.application.arg(i));
        if (!argument || !wanted(*argument) || earlier.size() == tuning::kComparedApplications)
          continue;
        for (const auto& [other, its_argument] : earlier) {
          const Condition differ{normalised(*argument - its_argument), kNonZero};
          if (model_.satisfies(differ) && !z3::eq(value_of(read.value), value_of(other->value)))
            found.push_back(differ);
        }
        earlier.emplace_back(&read, *argument);
      }
    }
  }
  return found;
}

std::vector<Condition> with_equal_leaves_merged(const std::vector<Condition>& facts,
                                                const std::set<Variable>& multiplied,
                                                const Leaves& leaves) {
  // The rules know a remainder by its operator.
  const auto rank = [&](Variable v) {
    return std::tuple(!multiplied.contains(v), leaves.operator_of(leaves.term(v)) != Z3_OP_MOD, v);
  };
  Classes classes;
  for (const Condition& fact : facts) {
    const auto& terms = fact.polynomial.terms();
    if (equates_two_leaves(fact, leaves))
      classes.unite(terms[0].monomial[0], terms[1].monomial[0], rank);
  }
  std::unordered_map<Variable, Rational> numbers;
  for (const Condition& fact : facts) {
    const PolynomialTerm& first = fact.polynomial.terms()[0];
    if (fixes_a_leaf(fact))
      numbers.emplace(classes.find(first.monomial[0]),
                      -fact.polynomial.constant() / first.coefficient);
  }
  const auto merged = [&](PolynomialTerm term) {
    const Variable leaf = classes.find(term.monomial[0]);
    const auto number = numbers.find(leaf);
    if (number == numbers.end()) return PolynomialTerm{{leaf}, term.coefficient};
    return PolynomialTerm{{}, term.coefficient * number->second};
  };
  std::vector<Condition> result;
  std::set<Condition> seen;
  const auto add = [&](const std::vector<PolynomialTerm>& terms, Signs signs) {
    const Polynomial polynomial(terms);
    if (polynomial.degree() == 0) return;
    const Condition fact = signs == kZero || signs == kNonZero
                               ? Condition{normalised(polynomial), signs}
                               : leaves.tightened({polynomial, signs});
    if (seen.insert(fact).second) result.push_back(fact);
  };
  for (const Variable v : multiplied) add({{{v}, 1}, merged({{v}, -1})}, kZero);
  for (const Condition& fact : facts) {
    spend(1);
    if (equates_two_leaves(fact, leaves) || fixes_a_leaf(fact)) continue;
    std::vector<PolynomialTerm> terms = fact.polynomial.terms();
    for (PolynomialTerm& term : terms) {
      if (term.monomial.size() == 1 && !multiplied.contains(term.monomial[0])) term = merged(term);
    }
    add(terms, fact.signs);
  }
  return result;
}

}  // namespace quadloop::plugin
