#include "plugin/reasoner/kernel/lemma.hpp"

namespace quadloop::plugin {
namespace {

Condition with_first_positive(const Condition& condition) {
  if (condition.polynomial.is_zero() || condition.polynomial.terms()[0].coefficient > 0)
    return condition;
  const unsigned mirrored = (condition.signs & kZero) |
                            (allows(condition.signs, 1) ? kNegative : 0U) |
                            (allows(condition.signs, -1) ? kPositive : 0U);
  return {-condition.polynomial, static_cast<Signs>(mirrored)};
}

}  // namespace

Statement statement_of(const Lemma& lemma) {
  Statement statement{{}, lemma.cases};
  for (const Condition& premise : lemma.premises)
    statement.first.insert(with_first_positive(premise));
  for (std::vector<Condition>& conditions : statement.second) {
    for (Condition& condition : conditions) condition = with_first_positive(condition);
  }
  return statement;
}

}  // namespace quadloop::plugin
