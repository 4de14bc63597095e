#include "plugin/reasoner/paths.hpp"

#include <algorithm>

#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

using smt2::Literal;
using Literals = std::vector<Literal>;

constexpr std::size_t kVisitsPerFormula = 4;
/// Extra visits for all formulas together, with which a small goal has all its paths followed.
constexpr std::size_t kSpareVisits = 2000;
constexpr std::size_t kRecentGuards = 128;
constexpr std::size_t kCombinations = 300;
constexpr std::size_t kCombinedForks = 8;
/// Up to this modulus, each remainder is a case.
constexpr int kLargestSplit = 32;

/// Formulas under a Boolean constant, as Dafny states its loop invariants. They hold on a path once
/// the constant does.
class Guards {
 public:
  std::size_t size() const { return entries_.size(); }
  void truncate(std::size_t size) {
    while (entries_.size() > size) entries_.pop_back();
  }

  /// Returns what holds now that the literal does.
  Literals note(const Literal& literal) {
    if (smt2::is_symbol(literal.atom)) return add({literal, {}});
    const auto cases = smt2::cases_of(literal);
    for (std::size_t i = 0; cases.size() == 2 && i < 2; ++i) {
      const bool negation = smt2::operator_of(cases[i][0].atom) == Z3_OP_NOT;
      const z3::expr atom = negation ? cases[i][0].atom.arg(0) : cases[i][0].atom;
      if (cases[i].size() == 1 && smt2::is_symbol(atom))
        return add({{atom, cases[i][0].positive == negation}, cases[1 - i]});
    }
    return {};
  }

 private:
  struct Entry {
    Literal guard;
    Literals guarded;  // empty if the entry says that the guard holds
  };

  Literals add(Entry entry) {
    const auto recent = std::span(entries_).last(std::min(entries_.size(), kRecentGuards));
    const auto same = [&](const Entry& other) {
      return other.guard.positive == entry.guard.positive &&
             z3::eq(other.guard.atom, entry.guard.atom);
    };
    if (std::ranges::any_of(
            recent, [&](const Entry& other) { return other.guarded.empty() && same(other); }))
      return entry.guarded;
    Literals released;
    for (const Entry& other : recent) {
      if (entry.guarded.empty() && same(other))
        released.insert(released.end(), other.guarded.begin(), other.guarded.end());
    }
    entries_.push_back(std::move(entry));
    return released;
  }

  std::vector<Entry> entries_;
};

class Paths {
 public:
  Paths(ConstraintTable& table, Reach reach) : table_(table), reach_(reach), scenario_(table) {}

  void follow(Literals roots, const std::function<bool(const Scenario&, std::size_t)>& visit) {
    struct Branch {
      Literals literals;
      std::size_t constraints, guards;
      Literals later_forks = {};
    };
    std::size_t branches = 0;
    for (std::vector<Branch> stack{{std::move(roots), 0, 0}}; !stack.empty();) {
      if (reach_ == Reach::kCombinations && ++branches > kCombinations) return;
      Branch branch = std::move(stack.back());
      stack.pop_back();
      scenario_.truncate(branch.constraints);
      guards_.truncate(branch.guards);
      Literals compound = assume(std::move(branch.literals));
      const std::size_t size = scenario_.constraints().size();
      if (size > branch.constraints && scenario_.has_nonlinear() &&
          !visit(scenario_, branch.constraints))
        return;
      Literals later = std::move(branch.later_forks);
      if (reach_ == Reach::kCombinations) {
        for (const Literal& literal : std::exchange(compound, {})) {
          const auto same = [&](const Literal& other) {
            return other.positive == literal.positive && z3::eq(other.atom, literal.atom);
          };
          if (later.size() < kCombinedForks && std::ranges::none_of(later, same) &&
              !smt2::cases_of(literal).empty())
            later.push_back(literal);
        }
        if (later.empty()) continue;
        compound.push_back(later.back());
        later.pop_back();
      }
      for (auto literal = compound.rbegin(); literal != compound.rend(); ++literal) {
        auto cases = smt2::cases_of(*literal);
        for (auto next = cases.rbegin(); next != cases.rend(); ++next)
          stack.push_back({std::move(*next), size, guards_.size(), later});
      }
    }
  }

 private:
  /// Adds true formulas about the leaves. A lemma states them as premises, like any other.
  void explain_leaves(const Constraint& constraint, Literals& pending) {
    if (meanings_.contains(constraint.literals[0].atom)) return;
    for (const z3::expr& leaf : table_.terms_of(constraint.leaves)) {
      const Z3_decl_kind kind = smt2::operator_of(leaf);
      if (kind == Z3_OP_ITE)
        pending.push_back({noted(leaf == leaf.arg(1)) || noted(leaf == leaf.arg(2))});
      if (kind == Z3_OP_MOD || kind == Z3_OP_IDIV) {
        const bool fixed =
            kind == Z3_OP_MOD && constraint.is_equation() && constraint.leaves.size() == 1;
        explain_division(leaf.arg(0), leaf.arg(1), fixed, pending);
      }
    }
  }

  void explain_division(const z3::expr& dividend, const z3::expr& divisor, bool remainder_is_fixed,
                        Literals& pending) {
    const auto modulus = table_.constant(divisor);
    if (!modulus || modulus->is_zero()) return;
    const z3::expr remainder = z3::mod(dividend, divisor);
    pending.push_back({noted(dividend == divisor * (dividend / divisor) + remainder)});
    if (remainder_is_fixed || abs(*modulus) > kLargestSplit) return;
    std::vector<z3::expr> cases;
    for (int value = 0; value < abs(*modulus); ++value) cases.push_back(noted(remainder == value));
    pending.push_back({smt2::disjunction(table_.context(), cases)});
  }

  z3::expr noted(const z3::expr& meaning) {
    return meanings_.emplace(meaning, meaning).first->second;
  }

  /// Returns the conjuncts at which the path forks.
  Literals assume(Literals pending) {
    Literals compound;
    while (!pending.empty()) {
      for (const Literal& literal : smt2::conjuncts(std::exchange(pending, {}))) {
        std::size_t& count = visits_[{literal.atom, literal.positive}];
        if (++count == 1) table_.budget().grant(8 * kVisitsPerFormula);
        table_.budget().spend(0);
        if (const Constraint* constraint = table_.constraint(literal)) {
          scenario_.assume(*constraint);
          if (reach_ == Reach::kCombinations) explain_leaves(*constraint, pending);
        } else if (const Literals released = guards_.note(literal); !released.empty()) {
          pending.insert(pending.end(), released.begin(), released.end());
        } else if (count <= kVisitsPerFormula || (spare_ > 0 && spare_-- > 0)) {
          compound.push_back(literal);
        }
      }
    }
    return compound;
  }

  ConstraintTable& table_;
  Reach reach_;
  std::map<Z3_ast, z3::expr> meanings_;
  Scenario scenario_;
  Guards guards_;
  std::map<std::pair<Z3_ast, bool>, std::size_t> visits_;
  std::size_t spare_ = kSpareVisits;
};

}  // namespace

bool is_explained(const z3::expr& term) {
  const Z3_decl_kind kind = smt2::operator_of(term);
  return kind == Z3_OP_MOD || kind == Z3_OP_IDIV || (kind == Z3_OP_ITE && term.is_arith());
}

void for_each_scenario(const std::vector<z3::expr>& formulas, ConstraintTable& table, Reach reach,
                       const std::function<bool(const Scenario&, std::size_t)>& visit) {
  Literals roots;
  for (const z3::expr& formula : formulas) roots.push_back({formula, true});
  Paths(table, reach).follow(std::move(roots), visit);
}

}  // namespace quadloop::plugin
