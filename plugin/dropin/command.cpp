#include "plugin/dropin/command.hpp"

#include <algorithm>

#include "smt2/skimming.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::dropin {

using smt2::is_one_of;

void Position::advance(std::string_view text) {
  const std::size_t last = text.rfind('\n');
  line += static_cast<std::size_t>(std::ranges::count(text, '\n'));
  column = last == std::string_view::npos ? column + text.size() : text.size() - last - 1;
}

std::string Position::str() const {
  return "line " + std::to_string(line) + " column " + std::to_string(column + (line == 1 ? 1 : 0));
}

std::string_view Command::name() const { return smt2::command_name(text); }

std::string Command::with_tactic(std::string_view replacement) const {
  std::string result;
  const char* copied = text.data();
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view token = smt2::first_token(rest);
    if (smt2::unquoted(token) == "quadloop") {
      result.append(copied, token.data()).append(replacement);
      result.append(token.size() - std::min(token.size(), replacement.size()), ' ');
      copied = token.data() + token.size();
    }
    rest = smt2::skip_blanks(rest.substr(token.size()));
  }
  return result.append(copied, text.data() + text.size());
}

std::string Command::for_z3() const {
  if (names_our_tactic) return with_tactic("skip");
  std::string sent = text;
  if (role == Role::kGetLoop)
    std::ranges::replace_if(
        sent, [](char c) { return c != '\n'; }, ' ');
  return sent;
}

std::string Command::error(std::string_view message) const {
  Position last = start;
  last.advance(std::string_view(text).substr(0, text.size() - 1));
  return "(error \"" + last.str() + ": " + std::string(message) + "\")\n";
}

void classify(Command& command, bool may_be_nonlinear) {
  const std::string_view name = command.name();
  command.has_product = smt2::has_product(command.text);
  command.names_our_tactic =
      is_one_of(name, {"check-sat-using", "apply"}) && command.with_tactic("skip") != command.text;
  if (name == "get-loop") {
    command.role = Role::kGetLoop;
  } else if (command.names_our_tactic) {
    command.role = name == "apply" ? Role::kApply : Role::kCheck;
  } else if (!may_be_nonlinear && !command.has_product) {
    command.role = Role::kPlain;
  } else if (name == "check-sat" || name == "check-sat-assuming") {
    command.role = Role::kCheck;
  } else if (is_one_of(name, {"get-model", "get-value", "eval", "get-assignment", "labels",
                              "get-unsat-core", "get-unsat-assumptions"}) ||
             (name == "get-info" && command.text.find(":name") == std::string::npos)) {
    command.role = Role::kQuery;
  }
}

}  // namespace quadloop::dropin
