#include "plugin/reasoner/findings.hpp"

#include <set>
#include <unordered_set>

#include "plugin/reasoner/existentials.hpp"
#include "plugin/reasoner/lemmas.hpp"
#include "plugin/reasoner/paths.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

class Examination {
 public:
  Examination(const std::vector<z3::expr>& formulas, z3::context& context, Oracle& oracle)
      : formulas_(formulas),
        context_(context),
        oracle_(oracle),
        table_(context, oracle.deadline()),
        lemmas_(table_, oracle) {}

  Findings run() && {
    try {
      table_.learn_definitions(formulas_);
      for (const z3::expr& formula : formulas_) open(formula);
      if (solve_atoms()) follow_paths();
    } catch (const Interrupted&) {
      // What has been found so far is valid all the same.
    } catch (const LimitExceeded&) {
    }
    return assemble();
  }

 private:
  void open(const z3::expr& formula) {
    opened_.push_back(open_existentials(formula, oracle_.deadline()));
    bodies_.push_back(opened_.back().body);
    for (const z3::expr& constant : opened_.back().constants)
      owners_.emplace(constant, opened_.size() - 1);
  }

  /// Returns whether anything is nonlinear.
  bool solve_atoms() {
    bool any = false;
    smt2::visit_subterms(bodies_, [&](const z3::expr& term) {
      oracle_.deadline().poll();
      any = any || (term.is_arith() && table_.is_nonlinear(term));
      if (!term.is_bool()) return true;
      any = any || smt2::operator_of(term) == Z3_OP_DISTINCT;
      if (!table_.is_nonlinear_comparison(term)) return true;
      any = true;
      const bool positive = smt2::operator_of(term) == Z3_OP_EQ;
      const Constraint* equation = table_.constraint({term, positive});
      if (equation == nullptr || !equation->is_equation() || !table_.unfoldings(*equation).empty())
        return true;
      if (const auto linear = lemmas_.linear_equivalent(*equation))
        equivalents_.emplace(term, positive ? *linear : !*linear);
      return true;
    });
    return any;
  }

  void follow_paths() {
    std::unordered_set<const Lemma*> seen;
    const auto deduce = [&](const Scenario& scenario, std::size_t old) {
      for (const Lemma* lemma : lemmas_.deduce(scenario, old)) {
        const auto& literals = lemma->premises[0]->literals;
        const bool said = lemma->premises.size() == 1 && literals.size() == 1 &&
                          equivalents_.contains(literals[0].atom);
        if (!said && seen.insert(lemma).second) deduced_.push_back(lemma->formula());
      }
      return true;
    };
    for (const Reach reach : {Reach::kPaths, Reach::kCombinations})
      for_each_scenario(bodies_, table_, reach, deduce);
  }

  /// The formulas whose quantified variables occur in the term.
  std::set<std::size_t> owners_of(const z3::expr& term) const {
    std::set<std::size_t> owners;
    if (owners_.empty()) return owners;
    smt2::visit_subterms({term}, [&](const z3::expr& part) {
      if (const auto owner = owners_.find(part); owner != owners_.end())
        owners.insert(owner->second);
      return true;
    });
    return owners;
  }

  z3::expr with_equivalents(const z3::expr& formula) const {
    if (equivalents_.empty() && deduced_.empty()) return formula;
    return smt2::rewrite(formula, [&](const z3::expr& term) {
      const auto found = equivalents_.find(term);
      return found != equivalents_.end() ? std::optional(found->second) : std::nullopt;
    });
  }

  /// Adds the equivalences that lie under no quantifier. Returns whether there are others.
  bool state_equivalences(const z3::expr& body, std::unordered_set<Z3_ast>& stated,
                          Findings& findings) const {
    bool quantified = false;
    if (equivalents_.empty()) return false;
    smt2::visit_subterms({body}, [&](const z3::expr& term) {
      if (term.is_quantifier()) quantified = quantified || !z3::eq(with_equivalents(term), term);
      const auto found = equivalents_.find(term);
      if (found != equivalents_.end() && !owners_of(term).empty()) {
        quantified = true;
      } else if (found != equivalents_.end() && stated.insert(term).second) {
        findings.lemmas.push_back(term == found->second);
      }
      return !term.is_quantifier();
    });
    return quantified;
  }

  Findings assemble() const {
    Findings findings{{}, formulas_, {}, {}};
    std::vector<std::vector<z3::expr>> inner(opened_.size());
    for (const z3::expr& lemma : deduced_) {
      const std::set<std::size_t> owners = owners_of(lemma);
      if (owners.size() == 1) inner[*owners.begin()].push_back(lemma);
      if (!owners.empty()) continue;
      findings.lemmas.push_back(lemma);
      findings.lemmas_after_restating.push_back(with_equivalents(lemma));
    }
    std::unordered_set<Z3_ast> stated;
    for (std::size_t i = 0; i < opened_.size(); ++i) {
      const bool quantified = state_equivalences(bodies_[i], stated, findings) || !inner[i].empty();
      inner[i].insert(inner[i].begin(), quantified ? bodies_[i] : formulas_[i]);
      const z3::expr body = with_equivalents(smt2::conjunction(context_, inner[i]));
      const z3::expr restated = quantified ? opened_[i].closed(body) : body;
      findings.restated[i] = restated;
      if (quantified) findings.restated_under_quantifiers.push_back(i);
    }
    return findings;
  }

  const std::vector<z3::expr>& formulas_;
  z3::context& context_;
  Oracle& oracle_;
  ConstraintTable table_;
  Lemmas lemmas_;
  std::vector<Opened> opened_;
  std::vector<z3::expr> bodies_;
  std::unordered_map<Z3_ast, std::size_t> owners_;
  std::unordered_map<Z3_ast, z3::expr> equivalents_;
  std::vector<z3::expr> deduced_;
};

}  // namespace

Findings examine(const std::vector<z3::expr>& formulas, z3::context& context, Oracle& oracle) {
  return Examination(formulas, context, oracle).run();
}

}  // namespace quadloop::plugin
