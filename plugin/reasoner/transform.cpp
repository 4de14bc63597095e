#include "plugin/reasoner/transform.hpp"

#include "plugin/reasoner/findings.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {

Transformation transform(const std::vector<z3::expr>& formulas, z3::context& context,
                         Oracle& oracle) {
  Findings findings = examine(formulas, context, oracle);
  Transformation result{std::move(findings.restated), find_witness(formulas, context, oracle),
                        !findings.lemmas.empty() || !findings.restated_under_quantifiers.empty()};
  result.formulas.insert(result.formulas.end(), findings.lemmas_after_restating.begin(),
                         findings.lemmas_after_restating.end());
  return result;
}

}  // namespace quadloop::plugin
