#include "plugin/dropin/advice.hpp"

#include <algorithm>
#include <set>

#include "plugin/reasoner/findings.hpp"
#include "plugin/reasoner/transform.hpp"
#include "smt2/syntax.hpp"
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

/// Z3's printer lets a binder capture a constant of the same name, also where it has added "!1".
bool has_capture(const z3::expr& term) {
  const auto stem = [](const z3::symbol& name) {
    const std::string text = name.kind() == Z3_STRING_SYMBOL ? name.str() : "k";
    return text.substr(0, text.find('!'));
  };
  std::set<std::string> bound;
  std::set<std::string> free;
  smt2::visit_subterms({term}, [&](const z3::expr& part) {
    if (part.is_app()) free.insert(stem(part.decl().name()));
    for (unsigned i = 0; part.is_quantifier() && i < Z3_get_quantifier_num_bound(part.ctx(), part);
         ++i) {
      bound.insert(stem(z3::symbol(part.ctx(), Z3_get_quantifier_bound_name(part.ctx(), part, i))));
    }
    return true;
  });
  return std::ranges::any_of(bound, [&](const std::string& name) { return free.contains(name); });
}

/// Nothing if the text might not mean the term, or would upset Z3's count of lines.
std::optional<std::string> one_line(const z3::expr& term, const Mirror& mirror) {
  const std::string line = smt2::on_one_line(term.to_string());
  if (mirror.clashes_with_printer() && line.find("( let ") != std::string::npos)
    return std::nullopt;
  // The printer does not escape a backslash in a string.
  if (line.find_first_of("\n\\") != std::string::npos || has_capture(term)) return std::nullopt;
  return line;
}

/// A lemma about an Int may be false of a Real. Should the child disagree with us on a constant's
/// sort, the annotations make it reject the assertion.
std::string assertion_of(const z3::expr& formula, const std::string& guard, const Mirror& mirror) {
  const auto text = one_line(formula, mirror);
  if (!text) return "";
  std::string bindings = "(" + std::string(kLemmaMark) + " true)";
  std::size_t count = 0;
  smt2::visit_subterms({formula}, [&](const z3::expr& term) {
    if (smt2::is_symbol(term) && term.is_int())
      bindings +=
          "(quadloop!sort" + std::to_string(count++) + " (as " + term.to_string() + " Int))";
    return true;
  });
  return "(assert (let (" + bindings + ") " +
         (guard.empty() ? *text : "(=> " + guard + " " + *text + ")") + "))";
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
    if (i >= assertions.size() || !mirror.note_lemma(formulas[i])) continue;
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
