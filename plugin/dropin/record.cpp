#include "plugin/dropin/record.hpp"

#include <algorithm>
#include <charconv>

#include "smt2/skimming.hpp"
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

bool declares(std::string_view name) {
  return is_one_of(name, {"declare-const", "declare-fun", "declare-sort", "declare-datatype",
                          "declare-datatypes", "define-const", "define-fun", "define-sort",
                          "define-fun-rec", "define-funs-rec"});
}

bool may_declare(std::string_view name) {
  return (name.starts_with("declare-") && name != "declare-tactic") || name.starts_with("define") ||
         is_one_of(name, {"include", "model-add"});
}

std::string_view option_in(std::string_view command) { return elements(command, 2).back(); }

std::string push_of(std::size_t levels) { return "(push " + std::to_string(levels) + ")"; }

}  // namespace

void Record::add(const Command& command) {
  const std::string_view name = command.name();
  const bool scopes = is_one_of(name, {"push", "pop", "reset", "reset-assertions"});
  const bool changes_goal =
      (scopes && elements(command.text, 2).back() != "0") || name.starts_with("assert");
  if ((changes_goal && !command.rejected) || name.starts_with("check-sat")) ++epoch_;
  if (const auto parts = elements(command.text, name == "set-info" ? 3 : 0);
      parts.size() == 3 && parts[1] == ":status")
    expected_status_ = parts[2];
  if (name == "set-option") return set_option(command);
  if (only_asks(name)) {
    if (!smt2::term_names(command.text).empty()) append(Kind::kNames, command.text, command);
    return;
  }
  if (scopes) {
    change_scope(name, command);
  } else if (name == "set-logic") {
    if (smt2::unquoted(option_in(command.text)) == "HORN") doubt_ = "the logic is HORN";
    append(Kind::kLogic, command.text, command);
  } else if (declares(name) || name == "assert") {
    append(declares(name) ? Kind::kDeclaration : Kind::kAssertion, command.text, command);
  } else {
    if (may_declare(name)) doubt_ = "a command such as include may have declared names";
    append(Kind::kOther, command.text, command);
  }
  if (command.unheard) doubt_ = "Z3's errors went unseen";
}

void Record::append(Kind kind, std::string text, const Command& command) {
  entries_.push_back({kind, std::move(text), command.rejected, command.has_product});
  products_ += command.has_product ? 1 : 0;
}

void Record::set_option(const Command& command) {
  const bool was_global = settings_.global_declarations;
  if (!command.rejected) settings_.follow(command.text);
  // Z3 sets an option before it complains of what follows its value.
  if (elements(command.text, 4).size() > 3) settings_.is_exotic = true;
  if (command.unheard && settings_.global_declarations != was_global) settings_.is_exotic = true;
  const std::string option = Settings::normal_name(option_in(command.text));
  if (!is_one_of(option, {"timeout", "rlimit", "reproducible_resource_limit",
                          "regular_output_channel", "diagnostic_output_channel"}))
    return append(Kind::kOption, command.text, command);
  if (!command.rejected) late_options_[option] = command.text;
}

/// Keeps some of the entries from `first` on. Options outlast every scope, and verifiers set the
/// same ones again for each goal, so of those that come to stand together only the last is kept.
template <class Keep>
void Record::filter(std::size_t first, Keep keep) {
  std::vector<Entry> tail(std::make_move_iterator(entries_.begin() + static_cast<long>(first)),
                          std::make_move_iterator(entries_.end()));
  entries_.resize(first, {Kind::kOther, ""});
  for (Entry& entry : tail) {
    if (entry.kind == Kind::kOption && entry.rejected) continue;
    for (std::size_t i = entries_.size();
         entry.kind == Kind::kOption && i-- > 0 && entries_[i].kind == Kind::kOption;) {
      if (option_in(entries_[i].text) != option_in(entry.text)) continue;
      entries_.erase(entries_.begin() + static_cast<long>(i));
      break;
    }
    if (entry.kind == Kind::kOption || keep(entry)) {
      entries_.push_back(std::move(entry));
    } else {
      products_ -= entry.has_product ? 1 : 0;
    }
  }
}

namespace {

/// An assertion that is withdrawn while declarations stay leaves its names behind.
bool keep_names(Record::Entry& entry) {
  if (entry.kind != Record::Kind::kAssertion) return true;
  if (smt2::term_names(entry.text).empty()) return false;
  entry.text = "(display " + std::string(elements(entry.text, 2).back()) + "\n)";
  entry.kind = Record::Kind::kNames;
  return true;
}

}  // namespace

void Record::pop(std::size_t levels) {
  for (depth_ -= levels; levels > 0;) {
    Scope& scope = scopes_.back();
    const std::size_t taken = std::min(levels, scope.levels);
    levels -= taken;
    scope.levels -= taken;
    filter(scope.entry, [&](Entry& entry) {
      return entry.kind != Kind::kPush && entry.kind != Kind::kOther &&
             settings_.global_declarations && keep_names(entry);
    });
    if (scope.levels == 0) {
      scopes_.pop_back();
    } else {
      scope.entry = entries_.size();
      entries_.push_back({Kind::kPush, push_of(scope.levels)});
    }
  }
}

void Record::change_scope(std::string_view name, const Command& command) {
  const auto parts = elements(command.text, 3);
  unsigned levels = 1;
  bool well_formed = parts.size() == 1;
  if (parts.size() == 2 && !name.starts_with("reset")) {
    const char* const end = parts[1].data() + parts[1].size();
    const auto read = std::from_chars(parts[1].data(), end, levels);
    well_formed = read.ptr == end && read.ec == std::errc();
  }
  if (well_formed && name == "pop" && levels > depth_) return;  // Z3 pops nothing
  // Z3 acts on some faulty commands before it complains, and not on others.
  if (!well_formed || (command.rejected && name != "reset")) {
    doubt_ = "Z3 rejected a change of scope";
  } else if (name == "push" && levels > 0) {
    depth_ += levels;
    scopes_.push_back({entries_.size(), levels});
    entries_.push_back({Kind::kPush, push_of(levels)});
  } else if (name == "pop") {
    pop(levels);
  } else if (name == "reset") {
    filter(0, [](const Entry&) { return false; });
    // Z3 keeps this one option with its terms, and so forgets it.
    std::erase_if(entries_, [](const Entry& entry) {
      return option_in(entry.text) == ":int-real-coercions";
    });
    expected_status_.clear();
    scopes_.clear();
    depth_ = 0;
    doubt_ = {};
  } else if (name == "reset-assertions") {
    filter(0, [](Entry& entry) { return entry.kind != Kind::kOther && keep_names(entry); });
    auto scope = scopes_.begin();
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (entries_[i].kind == Kind::kPush) scope++->entry = i;
    }
  }
}

std::string Record::replay(std::size_t first) const {
  std::string text;
  for (std::size_t i = first; i < entries_.size(); ++i) text.append(entries_[i].text) += '\n';
  return text;
}

std::string Record::late_options() const {
  std::string text;
  for (const auto& [name, command] : late_options_) text.append(command) += '\n';
  return text;
}

}  // namespace quadloop::dropin
