#include "plugin/dropin/skimming.hpp"

#include "smt2/syntax.hpp"

namespace quadloop::dropin {
namespace {

bool is_numeral(std::string_view token) { return token[0] >= '0' && token[0] <= '9'; }

}  // namespace

bool has_product(std::string_view text) {
  if (text.find_first_of("*^") == std::string_view::npos) return false;
  struct List {
    std::string_view head;
    std::size_t varying = 0;
  };
  std::vector<List> open(1);
  for (text = smt2::skip_blanks(text); !text.empty();) {
    const std::string_view token = smt2::first_token(text);
    text = smt2::skip_blanks(text.substr(token.size()));
    if (token == "(") {
      if (open.back().head.empty()) open.back().head = token;
      open.emplace_back();
    } else if (token == ")" && open.size() > 1) {
      const List list = open.back();
      open.pop_back();
      if ((list.head == "*" && list.varying > 1) || (list.head == "^" && list.varying > 0))
        return true;
      open.back().varying += list.varying > 0 ? 1 : 0;
    } else if (open.back().head.empty()) {
      open.back().head = smt2::unquoted(token);
    } else if (!is_numeral(token)) {
      ++open.back().varying;
    }
  }
  return false;
}

std::set<std::string> declared_names(std::string_view command) {
  const std::string_view kind = smt2::command_name(command);
  const auto parts = smt2::elements(command, 2);
  std::set<std::string> names;
  if (parts.size() < 2) return names;
  if (kind.starts_with("declare-datatype")) {
    smt2::for_each_atom(command, [&](std::string_view atom) {
      if (!smt2::is_one_of(atom, {kind, "Int", "Real", "Bool", "_", ""}) && !is_numeral(atom))
        names.insert({std::string(atom), "is-" + std::string(atom)});
    });
  } else if (kind == "define-funs-rec") {
    for (const std::string_view signature : smt2::elements(parts[1])) {
      for (const std::string_view name : smt2::elements(signature, 1))
        names.emplace(smt2::unquoted(name));
    }
  } else {
    names.emplace(smt2::unquoted(parts[1]));
  }
  return names;
}

std::set<std::string> term_names(std::string_view text) {
  std::set<std::string> names;
  if (text.find(":named") == std::string_view::npos) return names;
  std::string_view previous;
  smt2::for_each_atom(text, [&](std::string_view atom) {
    if (previous == ":named") names.emplace(atom);
    previous = atom;
  });
  return names;
}

}  // namespace quadloop::dropin
