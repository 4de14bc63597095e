#include "plugin/dropin/tracker.hpp"

#include <algorithm>
#include <charconv>

#include "smt2/syntax.hpp"

namespace quadloop::dropin {
namespace {

using smt2::elements;
using smt2::is_one_of;

bool only_asks(std::string_view name) {
  return name.starts_with("get-") || name.starts_with("check-sat") ||
         is_one_of(name, {"set-info", "echo", "eval", "simplify", "display", "help", "help-tactic",
                          "labels", "apply", "exit"});
}

bool may_declare(std::string_view name) {
  return (name.starts_with("declare-") && name != "declare-tactic") || name.starts_with("define") ||
         is_one_of(name, {"include", "model-add"});
}

}  // namespace

void Tracker::follow(std::string_view command, std::size_t first_line, std::size_t last_line,
                     Settings& settings) {
  const std::string_view name = smt2::command_name(command);
  if (name == "set-option") return set_option(command, settings);
  if (name == "set-logic") {
    const auto parts = elements(command, 2);
    state_.horn = state_.horn || smt2::unquoted(parts.back()) == "HORN";
    if (state_.lines.empty()) mirror_->set_logic(command);
    return;
  }
  state_.started =
      state_.started || !is_one_of(name, {"set-info", "get-info", "get-option", "echo"});
  if (!only_asks(name)) {
    if (state_.lines.empty() || state_.lines.back().second + 1 < first_line)
      state_.lines.emplace_back(first_line, first_line);
    state_.lines.back().second = last_line;
    // An error would go where we do not see it.
    if (settings.output_diverted || settings.errors_reworded) state_.exact = false;
    change_assertions(name, command, settings);
  }
  if (name != "assert") mirror_->declare_named_terms(command);
}

void Tracker::note_error(std::size_t line) {
  const auto range = std::ranges::lower_bound(state_.lines, line, {},
                                              &std::pair<std::size_t, std::size_t>::second);
  if (range != state_.lines.end() && range->first <= line) state_.exact = false;
}

void Tracker::set_option(std::string_view command, Settings& settings) {
  const auto parts = elements(command, 3);
  if (parts.size() != 3) return;
  const bool was_global = settings.global_declarations;
  settings.set(std::string(parts[1].substr(1)), smt2::unquoted(parts[2]));
  // Z3 refuses this one once it has started work, and a reset does not restore it.
  if (settings.global_declarations != was_global && state_.started) scoping_in_doubt_ = true;
}

void Tracker::change_assertions(std::string_view name, std::string_view command,
                                const Settings& settings) {
  if (is_one_of(name, {"push", "pop", "reset", "reset-assertions"}))
    return change_scope(name, command, settings);
  if (is_one_of(name, {"declare-const", "declare-fun", "declare-sort", "declare-datatype",
                       "declare-datatypes", "define-const", "define-fun", "define-sort"}))
    return mirror_->declare(command);
  if (name == "assert") {
    const auto parts = elements(command, 3);
    if (parts.size() == 2) return mirror_->add_assertion(parts[1]);
    mirror_->declare_named_terms(command);
  } else if (name == "define-fun-rec" || name == "define-funs-rec") {
    mirror_->declare(command);
  } else if (may_declare(name)) {
    state_.knows_all_names = false;
  }
  if (!name.ends_with("-rec") &&
      !is_one_of(name, {"minimize", "maximize", "assert-soft", "declare-tactic"}))
    state_.complete = false;
  state_.plain_satisfiability = false;
}

void Tracker::change_scope(std::string_view name, std::string_view command,
                           const Settings& settings) {
  const auto parts = elements(command, 3);
  unsigned levels = 1;
  if (parts.size() > 1) {
    const char* const end = parts[1].data() + parts[1].size();
    const auto read = std::from_chars(parts[1].data(), end, levels);
    // Z3 acts on some malformed commands before it complains, and not on others.
    if (parts.size() > 2 || name.starts_with("reset") || read.ptr != end ||
        read.ec != std::errc()) {
      state_.knows_all_names = false;
      return;
    }
  }
  if (name == "push") mirror_->push(levels);
  if (name == "pop") mirror_->pop(levels, settings.global_declarations);
  if (name == "reset-assertions") mirror_->drop_assertions();
  if (name == "reset") {
    mirror_.emplace();
    state_ = {};
  }
}

}  // namespace quadloop::dropin
