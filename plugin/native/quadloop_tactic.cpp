// The tactic inside Z3. The goal is translated to a context of the public API, where the same
// reasoner works on it as in the other fronts.
#include "tactic/quadloop/quadloop_tactic.h"

#include "api/api_context.h"
#include "ast/ast_translation.h"
#include "ast/converters/model_converter.h"
#include "tactic/core/propagate_values_tactic.h"
#include "tactic/core/simplify_tactic.h"
#include "tactic/tactical.h"

#include "api/api_model.h"
#include "plugin/reasoner/transform.hpp"

namespace {

class quadloop_tactic : public tactic {
 public:
  explicit quadloop_tactic(ast_manager& manager) : m(manager) {}

  tactic* translate(ast_manager& other) override { return alloc(quadloop_tactic, other); }
  const char* name() const override { return "quadloop"; }
  void cleanup() override {}

  void operator()(const goal_ref& g, goal_ref_buffer& result) override {
    const tactic_report report("quadloop", *g);
    // Z3 has no proof rule for these lemmas.
    if (g->proofs_enabled() || g->inconsistent() || !change(*g.get()))
      return result.push_back(g.get());
    g->inc_depth();
    tactic_ref settle = and_then(mk_simplify_tactic(m), mk_propagate_values_tactic(m));
    (*settle)(g, result);
  }

 private:
  bool change(goal& g) {
    z3::context context;
    ast_manager& theirs = mk_c(context)->m();
    ast_translation there(m, theirs);
    std::vector<z3::expr> formulas;
    for (unsigned i = 0; i < g.size(); ++i)
      formulas.emplace_back(context, of_expr(there(g.form(i))));

    oracle.allow(quadloop::plugin::kDefaultShare);
    const quadloop::plugin::Transformation found =
        quadloop::plugin::transform(formulas, context, oracle);
    ast_translation back(theirs, m);
    if (found.witness) {
      model_ref witness = to_model_ref(found.witness->model)->translate(back);
      g.reset();
      g.add(model2model_converter(witness.get()));
      return true;
    }
    for (unsigned i = 0; found.changed && i < found.formulas.size() && !g.inconsistent(); ++i) {
      const expr_ref formula(back(to_expr(found.formulas[i])), m);
      // An equivalent keeps its formula's place in unsat cores, and a lemma needs none.
      if (i < formulas.size()) {
        g.update(i, formula, nullptr, g.dep(i));
      } else {
        g.assert_expr(formula);
      }
    }
    return found.changed;
  }

  ast_manager& m;
  quadloop::plugin::Oracle oracle;
};

}  // namespace

tactic* mk_quadloop_tactic(ast_manager& m, const params_ref& /*p*/) {
  return alloc(quadloop_tactic, m);
}
