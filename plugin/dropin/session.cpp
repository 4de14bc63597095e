#include "plugin/dropin/session.hpp"

#include <algorithm>

#include "plugin/dropin/get_loop.hpp"
#include "plugin/dropin/printing.hpp"

namespace quadloop::dropin {
namespace {

using smt2::elements;

/// Enough to finish a goal that the lemmas or a witness have settled.
constexpr std::string_view kSettle = "(then simplify propagate-values solve-eqs simplify)";

constexpr std::string_view kAssertionsInDoubt =
    "(error \"get-loop: cannot tell what is asserted, since an earlier command was rejected, had "
    "its errors diverted, or is one like include; use (reset)\")\n";

std::size_t lines_in(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

/// The command with each `quadloop` replaced; nothing if it has none.
std::optional<std::string> with_tactic(std::string_view command, std::string_view replacement) {
  std::string result;
  const char* copied = command.data();
  for (std::string_view rest = command; !rest.empty();) {
    const std::string_view token = smt2::first_token(rest);
    if (smt2::unquoted(token) == "quadloop") {
      result.append(copied, token.data()).append(replacement);
      copied = token.data() + token.size();
    }
    rest = smt2::skip_blanks(rest.substr(token.size()));
  }
  if (result.empty()) return std::nullopt;
  return result.append(copied, command.data() + command.size());
}

}  // namespace

Session::Session(Child& child, const Settings& settings) : child_(child), settings_(settings) {
  child_.on_error_line = [this](std::size_t line) { tracker_.note_error(line); };
}

void Session::feed(std::string_view text) {
  while (!text.empty()) {
    const auto end = splitter_.scan(text);
    const std::string_view read = text.substr(0, end.value_or(text.size()));
    text.remove_prefix(read.size());
    const std::size_t inside = std::min(splitter_.command_length(), read.size());
    forward(read.substr(0, read.size() - inside));
    open_command_ += read.substr(read.size() - inside);
    if (!end || open_command_.empty()) continue;
    handle(open_command_);
    open_command_.clear();
  }
}

void Session::finish() {
  forward(open_command_);
  child_.finish();
}

void Session::forward(std::string_view text) {
  line_ += lines_in(text);
  child_.send(text);
}

void Session::skip(std::string_view command) { forward(std::string(lines_in(command), '\n')); }

void Session::handle(std::string_view command) {
  const std::string_view name = smt2::command_name(command);
  tracker_.follow(command, line_, line_ + lines_in(command), settings_);
  if (name == "check-sat" || name == "check-sat-assuming") return check(name, command);
  if (name == "check-sat-using" || name == "apply") return use_tactic(name, command);
  if (name == "get-assertions" && has_advised_ && !settings_.output_diverted)
    return list_assertions(command);
  if (name == "get-loop") {
    if (!settings_.output_diverted) child_.catch_up();
    write_output(tracker_.is_faithful()
                     ? get_loop(command, tracker_.mirror().script(), settings_.timeout_seconds)
                     : std::string(kAssertionsInDoubt));
    return skip(command);
  }
  forward(command);
}

Advice Session::give_advice(const std::vector<std::string_view>& assumptions) {
  Mirror& mirror = tracker_.mirror();
  const auto is_nonlinear = [&](std::string_view term) { return mirror.may_be_nonlinear(term); };
  // A proof would show our lemmas as if the client had asserted them.
  if (settings_.proofs || settings_.output_diverted || tracker_.is_horn() ||
      !tracker_.knows_all_names() ||
      (!mirror.has_nonlinear() && std::ranges::none_of(assumptions, is_nonlinear)))
    return {};
  Advice advice;
  try {
    advice = advise(mirror, oracle_, settings_, assumptions, tracker_.is_plain_satisfiability());
  } catch (const std::exception&) {
    return {};  // whatever went wrong, Z3 can still answer alone
  }
  if (advice.empty()) return advice;
  has_advised_ = true;
  child_.catch_up();
  if (!tracker_.is_exact()) advice.restatements.clear();
  if (!advice.lemmas.empty() || !advice.restatements.empty())
    child_.ask(advice.lemmas + advice.restatements);
  return advice;
}

bool Session::answer_by_witness(const Advice& advice,
                                const std::vector<std::string_view>& assumptions,
                                std::string_view command) {
  if (advice.witness.empty()) return false;
  std::string literals;
  for (const std::string_view assumption : assumptions)
    literals += smt2::on_one_line(assumption) + " ";
  for (const std::string& equality : advice.witness) literals += equality;
  if (lines_in(literals) > 0) return false;
  const std::string answer = child_.ask("(check-sat-assuming (" + literals + "))");
  if (!answer.starts_with("sat\n")) return false;
  write_output(answer);
  skip(command);
  return true;
}

void Session::check(std::string_view name, std::string_view command) {
  std::vector<std::string_view> assumptions = elements(command);
  assumptions.erase(assumptions.begin());
  if (name == "check-sat-assuming") {
    if (assumptions.size() != 1 || !assumptions[0].starts_with('(')) return forward(command);
    assumptions = elements(assumptions[0]);
  }
  if (!answer_by_witness(give_advice(assumptions), assumptions, command)) forward(command);
}

bool Session::is_valid_tactic(std::string_view command) {
  const auto parts = elements(command);
  if (parts.size() < 2 || settings_.errors_reworded) return false;
  std::string trial = "(apply (or-else skip " + smt2::on_one_line(parts[1]) + ") ";
  for (std::size_t i = 2; i < parts.size(); ++i) trial += smt2::on_one_line(parts[i]);
  return lines_in(trial) == 0 && !child_.ask(trial + ":print false)").starts_with("(error");
}

void Session::use_tactic(std::string_view name, std::string_view command) {
  const auto skipping = with_tactic(command, "skip");
  if (!skipping) return forward(command);
  const Advice advice = give_advice({});
  if (name == "check-sat-using" && !advice.witness.empty() && is_valid_tactic(*skipping) &&
      answer_by_witness(advice, {}, command))
    return;
  const bool applies_witness = name == "apply" && !advice.witness.empty();
  if (applies_witness) {
    std::string assertions = "(push)";
    for (const std::string& equality : advice.witness) assertions += "(assert " + equality + ")";
    child_.ask(assertions);
  }
  forward(applies_witness || tracker_.mirror().has_lemmas() ? *with_tactic(command, kSettle)
                                                            : *skipping);
  if (!applies_witness) return;
  child_.catch_up();
  child_.ask("(pop)");
}

void Session::list_assertions(std::string_view command) {
  child_.catch_up();
  const std::string listed = child_.ask("(get-assertions)");
  skip(command);
  if (listed.starts_with("(error") || listed.find(kLemmaMark) == std::string::npos)
    return write_output(listed);
  std::string theirs;
  for (const std::string_view assertion : elements(listed)) {
    if (assertion.find(kLemmaMark) == std::string_view::npos)
      theirs += (theirs.empty() ? "" : "\n ") + std::string(assertion);
  }
  write_output("(" + theirs + ")\n");
}

}  // namespace quadloop::dropin
