#include "plugin/dropin/opinion.hpp"

#include <algorithm>
#include <sstream>

#include "plugin/dropin/reading.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::dropin {
namespace {

constexpr std::string_view kMark = "quadloop!stand-in";

/// The same work takes several times as long under AddressSanitizer.
#ifdef __SANITIZE_ADDRESS__
constexpr double kSlowdown = 4;
#else
constexpr double kSlowdown = 1;
#endif

/// Z3's parser, and a few steps of its solver, cannot be counted as work. This limit on processor
/// time is far enough beyond the budget to end only what has run away.
double backstop(plugin::Work budget) {
  return kSlowdown * (0.2 + 1.5e-6 * static_cast<double>(budget));
}

std::vector<std::string_view> assumptions_of(const Command& check) {
  if (check.names_our_tactic) return {};
  std::vector<std::string_view> terms = smt2::elements(check.text);
  terms.erase(terms.begin());
  if (check.name() == "check-sat") return terms;
  if (terms.size() != 1 || !terms[0].starts_with('(')) throw z3::exception("the check is faulty");
  return smt2::elements(terms[0]);
}

/// Lines: the finding, an account of it, and then a core or the assertions of a witness.
std::string report(const Record& record, const Command& check, plugin::Work budget,
                   z3::context& context) {
  try {
    Reading reading = read(record, assumptions_of(check), budget, context);
    reading.question.even_if_linear = check.names_our_tactic && check.role == Role::kCheck;
    plugin::Effort effort(budget);
    const plugin::Verdict verdict = plugin::reason(reading.question, context, effort);
    std::string text = verdict.core ? "unsat" : verdict.witness ? "witness" : "none";
    text += (verdict.ran_out ? " ran-out\n" : "\n") + verdict.account + "\n";
    if (verdict.core) {
      std::string names;
      for (const std::size_t i : *verdict.core)
        names += (names.empty() ? "" : " ") + reading.names.at(i);
      return text + "(" + names + ")\n";
    }
    // The stand-in checks the user's own text, so a misprint here can only lose the answer.
    for (const z3::expr& equality : verdict.witness.value_or(plugin::Witness()).equalities)
      text += "(assert " + equality.to_string() + ")\n";
    return text;
  } catch (const z3::exception&) {
    return "none\nthe script could not be read\n";
  }
}

}  // namespace

Opinion::Opinion(const Record& record, const Command& check, plugin::Work budget,
                 const Means& means)
    : record_(record),
      check_(check.names_our_tactic ? "(check-sat)" : check.text),
      budget_(budget),
      means_(means) {
  const auto work = [&] {
    // The process ends without cleaning up, which for a context takes as long as a small proof.
    static z3::context* const context = means.context != nullptr ? means.context : new z3::context;
    return report(record, check, budget, *context) + '\0';
  };
  process_ = std::make_unique<Process>(work, backstop(budget));
}

Opinion::State Opinion::advance() {
  if (state_ == State::kThinking && process_->has_ended()) take_report();
  if (state_ == State::kConfirming) take_confirmation();
  if (state_ == State::kNone || state_ == State::kUnsat) process_.reset();
  return state_;
}

void Opinion::take_report() {
  state_ = State::kNone;
  if (!process_->output().ends_with('\0')) {
    account_ = "the reasoner was stopped";
    ran_out_ = true;
    return;
  }
  std::istringstream lines{std::string(process_->output())};
  std::string finding, rest;
  std::getline(std::getline(std::getline(lines, finding), account_), rest, '\0');
  ran_out_ = finding.ends_with("ran-out");
  if (finding.starts_with("unsat")) {
    state_ = State::kUnsat;
    reply_ = "unsat\n";
    core_ = rest;
  }
  // With an objective, a model is not yet the answer.
  const auto is_objective = [](const Record::Entry& entry) {
    return entry.kind == Record::Kind::kOther && smt2::command_name(entry.text) != "declare-tactic";
  };
  if (!finding.starts_with("witness") || std::ranges::any_of(record_.entries(), is_objective))
    return;
  state_ = State::kConfirming;
  start_stand_in(rest);
  process_->send("(set-option :timeout 0)(set-option :rlimit " +
                 std::to_string(std::min<plugin::Work>(budget_, INT32_MAX)) + ")");
  ask(check_);
}

void Opinion::start_stand_in(const std::string& assertions) {
  std::vector<std::string> arguments = means_.arguments;
  arguments.emplace_back("-in");
  process_ = std::make_unique<Process>(means_.z3, arguments, Process::Errors::kDiscarded);
  process_->send(record_.replay() + assertions);
  replayed_ = record_.entries().size();
}

void Opinion::stand_in_for_tactics() {
  if (state_ == State::kUnsat) start_stand_in("(assert false)");
}

/// A stand-in that rejects what the first Z3 accepted holds another goal.
bool Opinion::has_replayed_faithfully() const {
  const std::string_view output = process_->output();
  const std::string_view replay = output.substr(0, output.find(kMark));
  long errors = 0;
  for (std::size_t at = 0; (at = replay.find("(error", at)) != std::string_view::npos; ++at)
    ++errors;
  return errors <= std::ranges::count_if(record_.entries(), [](const Record::Entry& entry) {
           return entry.rejected || entry.kind == Record::Kind::kNames;
         });
}

void Opinion::take_confirmation() {
  const bool is_faithful = has_replayed_faithfully();
  const auto confirmation = answer();
  if (!confirmation && process_->processor_time().count() < backstop(budget_) / 3) return;
  const bool confirmed = is_faithful && confirmation && confirmation->starts_with("sat\n");
  state_ = confirmed ? State::kSat : State::kNone;
  account_ += confirmed ? "; Z3 confirmed a witness" : "; Z3 did not confirm a witness";
  if (!confirmed) return;
  reply_ = *confirmation;
  process_->send("(set-option :rlimit 0)");
}

void Opinion::ask(const std::string& command) {
  const std::string mark = "(echo \"" + std::string(kMark) + "\")\n";
  process_->send(record_.replay(std::exchange(replayed_, record_.entries().size())) + mark +
                 command + mark);
}

std::optional<std::string> Opinion::answer() {
  const std::string_view output = process_->output();
  const std::size_t start = output.find('\n', output.find(kMark));
  const std::size_t second = output.find(kMark, start);
  const std::size_t end = output.find('\n', second);
  if (end == std::string_view::npos)
    return process_->has_ended() ? std::optional<std::string>("") : std::nullopt;
  process_->take(end + 1);
  return std::string(
      output.substr(start + 1, second - start - (output[second - 1] == '"' ? 2 : 1)));
}

}  // namespace quadloop::dropin
