#include "plugin/dropin/printing.hpp"

#include <algorithm>
#include <set>

#include "smt2/syntax.hpp"
#include "smt2/terms.hpp"

namespace quadloop::dropin {
namespace {

struct Names {
  std::set<std::string> bound, declared, built_in;
};

Names names_in(const z3::expr& term) {
  const auto text = [](const z3::symbol& name) {
    return name.kind() == Z3_STRING_SYMBOL ? name.str() : "k!" + std::to_string(name.to_int());
  };
  Names names;
  smt2::visit_subterms({term}, [&](const z3::expr& part) {
    if (part.is_app() && !part.is_numeral()) {
      const Z3_decl_kind kind = smt2::operator_of(part);
      const bool declared = kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_DT_CONSTRUCTOR ||
                            kind == Z3_OP_DT_ACCESSOR || kind == Z3_OP_DT_RECOGNISER;
      (declared ? names.declared : names.built_in).insert(text(part.decl().name()));
    }
    for (unsigned i = 0; part.is_quantifier() && i < Z3_get_quantifier_num_bound(part.ctx(), part);
         ++i) {
      names.bound.insert(text({part.ctx(), Z3_get_quantifier_bound_name(part.ctx(), part, i)}));
    }
    return true;
  });
  // The printer also writes these, in numerals and for operators that have another name inside.
  names.built_in.insert({"-", "/", "=", "=>", "ite"});
  return names;
}

/// The printer lets a binder capture a constant of the same name, also where it has added "!1".
bool has_capture(const Names& names) {
  const auto stem = [](const std::string& name) { return name.substr(0, name.find('!')); };
  std::set<std::string> bound;
  for (const std::string& name : names.bound) bound.insert(stem(name));
  const auto captured = [&](const std::string& name) { return bound.contains(stem(name)); };
  return std::ranges::any_of(names.declared, captured) ||
         std::ranges::any_of(names.built_in, captured);
}

bool is_read_back(const Names& names, z3::context& context, const Mirror& mirror) {
  // As in |-1|, which would be read as a number.
  const auto loses_bars = [&](const std::string& name) {
    const std::string symbol = smt2::symbol(name);
    return symbol != name && context.bool_const(name.c_str()).to_string() != symbol;
  };
  const auto is_overloaded = [&](const std::string& name) { return mirror.meanings_of(name) > 1; };
  const auto is_redefined = [&](const std::string& name) { return mirror.meanings_of(name) > 0; };
  return !has_capture(names) && std::ranges::none_of(names.bound, loses_bars) &&
         std::ranges::none_of(names.declared, loses_bars) &&
         std::ranges::none_of(names.declared, is_overloaded) &&
         std::ranges::none_of(names.built_in, is_redefined);
}

}  // namespace

std::optional<std::string> one_line(const z3::expr& term, const Mirror& mirror) {
  const std::string line = smt2::on_one_line(term.to_string());
  if (mirror.clashes_with_printer() && line.find("( let ") != std::string::npos)
    return std::nullopt;
  // The printer does not escape a backslash in a string.
  if (line.find_first_of("\n\\") != std::string::npos ||
      !is_read_back(names_in(term), term.ctx(), mirror))
    return std::nullopt;
  return line;
}

/// A lemma about an Int may be false of a Real. Should the child disagree with us on a constant's
/// sort, the annotations make it reject the assertion.
std::string assertion_of(const z3::expr& formula, const std::string& guard, const Mirror& mirror) {
  const auto text = one_line(formula, mirror);
  // Our own bindings would capture a constant of the same name.
  if (!text || (mirror.clashes_with_printer() && text->find("quadloop!") != std::string::npos))
    return "";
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

}  // namespace quadloop::dropin
