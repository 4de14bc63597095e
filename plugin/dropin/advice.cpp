#include "plugin/dropin/advice.hpp"

#include <algorithm>

#include "plugin/dropin/printing.hpp"
#include "plugin/reasoner/findings.hpp"
#include "plugin/reasoner/transform.hpp"
#include "smt2/terms.hpp"

namespace quadloop::dropin {
namespace {

plugin::Seconds share_of(const Settings& settings) {
  plugin::Seconds share = plugin::kDefaultShare;
  for (const auto& limit : {settings.timeout_seconds, settings.hard_timeout_seconds}) {
    if (limit) share = std::min(share, plugin::Seconds(*limit / 5));
  }
  return share;
}

/// Versions of Z3 differ on the sort of a power, and so on the value of one that is no product.
bool has_exotic_power(const z3::expr& formula) {
  bool found = false;
  smt2::visit_subterms({formula}, [&](const z3::expr& term) {
    if (smt2::operator_of(term) != Z3_OP_POWER) return true;
    const z3::expr exponent =
        smt2::operator_of(term.arg(1)) == Z3_OP_TO_REAL ? term.arg(1).arg(0) : term.arg(1);
    unsigned value = 0;
    found = found || !exponent.is_numeral() || !exponent.is_numeral_u(value) || value == 0;
    return true;
  });
  return found;
}

}  // namespace

Advice advise(Mirror& mirror, plugin::Oracle& oracle, const Settings& settings,
              const std::vector<std::string_view>& assumptions, bool wants_witness) {
  std::vector<Mirror::Assertion*> assertions = mirror.affordable_assertions();
  std::erase_if(assertions, [](const Mirror::Assertion* assertion) { return !assertion->formula; });
  std::vector<z3::expr> formulas;
  formulas.reserve(assertions.size());
  for (const Mirror::Assertion* assertion : assertions) formulas.push_back(*assertion->formula);
  const auto assumed = mirror.parse(assumptions);
  if (assumed) formulas.insert(formulas.end(), assumed->begin(), assumed->end());

  z3::context& context = mirror.context();
  oracle.allow(share_of(settings));
  const plugin::Findings findings = plugin::examine(formulas, context, oracle);
  Advice advice;
  for (const z3::expr& lemma : findings.lemmas) {
    if (mirror.note_lemma(lemma)) advice.lemmas += assertion_of(lemma, "", mirror);
  }
  for (const std::size_t i : findings.restated_under_quantifiers) {
    if (i >= assertions.size() || !mirror.note_lemma(formulas[i]) || has_exotic_power(formulas[i]))
      continue;
    // A named assertion must still be to blame in an unsat core, so it takes a name that we know.
    if (settings.cores && assertions[i]->text.find(":named") != std::string::npos) continue;
    advice.restatements +=
        assertion_of(findings.restated[i], settings.cores ? assertions[i]->name : "", mirror);
  }
  // A witness to part of the goal would probably fail, and leave Z3 in its weaker incremental mode.
  if (!wants_witness || !assumed || assertions.size() != mirror.assertion_count()) return advice;
  const auto witness = plugin::find_witness(formulas, context, oracle);
  for (const z3::expr& equality : witness ? witness->equalities : std::vector<z3::expr>()) {
    if (const auto text = one_line(equality, mirror)) advice.witness.push_back(*text);
  }
  return advice;
}

}  // namespace quadloop::dropin
