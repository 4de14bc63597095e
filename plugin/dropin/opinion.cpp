#include "plugin/dropin/opinion.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <sstream>

#include "plugin/dropin/library.hpp"
#include "plugin/reasoner/budget/tuning.hpp"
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

/// A stand-in that dies, or does not replay exactly, is started again so often.
constexpr int kStandIns = 2;

/// Some of Z3's steps cannot be counted as work. This limit on processor time is so far beyond the
/// budget that to reach it is a fault, and no matter of load.
double backstop(plugin::Work budget) {
  return kSlowdown * (10 + 5e-6 * static_cast<double>(budget));
}

std::string cause_of_death(int status) {
  if (!WIFSIGNALED(status)) return "fault: the reasoner failed";
  if (WTERMSIG(status) == SIGPROF) return "fault: the reasoner reached the backstop on time";
  return "fault: the reasoner died of signal " + std::to_string(WTERMSIG(status)) + " (" +
         strsignal(WTERMSIG(status)) + ")";
}

}  // namespace

Opinion::Opinion(const Record& record, const Command& check, const Request& request,
                 const Means& means)
    : record_(record), check_(check.names_our_tactic ? "(check-sat)" : check.text), means_(means) {
  try {
    services().prepare(record);
    process_ = std::make_unique<Process>(
        [&] { return services().report(record, check, request) + '\0'; }, backstop(request.budget));
  } catch (const std::runtime_error& error) {
    state_ = State::kNone;
    account_ = std::string("fault: the reasoner was not started: ") + error.what();
  }
}

Opinion::State Opinion::advance() {
  if (state_ == State::kThinking && process_->has_ended()) take_report();
  if (state_ == State::kConfirming) take_confirmation();
  if (state_ == State::kNone) process_.reset();
  return state_;
}

void Opinion::take_report() {
  state_ = State::kNone;
  if (!process_->output().ends_with('\0')) {
    account_ = cause_of_death(process_->wait());
    return;
  }
  std::istringstream lines{std::string(process_->output())};
  process_.reset();
  std::string finding, rest;
  std::getline(std::getline(std::getline(lines, finding), account_), rest, '\0');
  if (finding == "unsat") {
    state_ = State::kUnsat;
    reply_ = "unsat\n";
    core_ = rest;
    assertions_ = "(assert false)";
  }
  // With an objective, a model is not yet the answer.
  const auto is_objective = [](const Record::Entry& entry) {
    return entry.kind == Record::Kind::kGoal;
  };
  if (finding != "witness" || std::ranges::any_of(record_.entries(), is_objective)) return;
  state_ = State::kConfirming;
  assertions_ = rest;
  // Z3 counts its reading of the assertions against the limit too.
  const plugin::Work limit = plugin::kDefaultWork + 4 * record_.replay().size();
  ask("(set-option :rlimit " + std::to_string(std::min<plugin::Work>(limit, INT32_MAX)) + ")" +
      check_ + "(set-option :rlimit 0)");
}

void Opinion::take_confirmation() {
  const auto confirmation = answer();
  if (!confirmation && process_->processor_time().count() < backstop(plugin::kDefaultWork)) return;
  // Under print-success, the options on either side of the check have their replies too.
  reply_ = confirmation.value_or("");
  constexpr std::string_view kSuccess = "success\n";
  if (reply_.starts_with(kSuccess) && reply_.ends_with(kSuccess))
    reply_ = reply_.substr(kSuccess.size(), reply_.size() - 2 * kSuccess.size());
  state_ = reply_.starts_with("sat\n") ? State::kSat : State::kNone;
  account_ += state_ == State::kSat ? "; Z3 confirmed a witness"
              : confirmation        ? "; Z3 did not confirm a witness"
                                    : "; fault: the Z3 that confirms reached the backstop on time";
}

/// After sat, a new one checks again, so as to have a model.
bool Opinion::start_stand_in() {
  process_.reset();
  std::vector<std::string> arguments = means_.arguments;
  arguments.emplace_back("-in");
  while (!process_ && stand_ins_left_-- > 0) {
    try {
      process_ = std::make_unique<Process>(means_.z3, arguments, Process::Errors::kDiscarded);
    } catch (const std::system_error&) {
      // The next try may find what this one lacked.
    }
  }
  if (!process_) return false;
  process_->send(replay_.emplace(record_).text() + "(set-option :timeout 0)(set-option :rlimit 0)" +
                 assertions_ + (state_ == State::kSat ? check_ : ""));
  replayed_ = record_.entries().size();
  return true;
}

void Opinion::ask(const std::string& command) {
  question_ = command;
  stand_ins_left_ = kStandIns;
  if (process_ || start_stand_in()) send_question(command);
}

void Opinion::send_question(const std::string& command) {
  const std::string mark = "(echo \"" + std::string(kMark) + "\")\n";
  process_->send(record_.replay(std::exchange(replayed_, record_.entries().size())) + mark +
                 command + mark);
}

std::optional<std::string> Opinion::answer() {
  while (process_) {
    if (auto reply = take_reply()) return reply;
    if (!process_->has_ended()) return std::nullopt;
    if (start_stand_in()) send_question(question_);
  }
  return "(error \"quadloop-z3: the Z3 that holds the model has ended\")\n";
}

/// A stand-in that rejects what the first Z3 accepted holds another goal, and is ended.
std::optional<std::string> Opinion::take_reply() {
  const std::string_view output = process_->output();
  const std::size_t first = output.find(kMark);
  const std::size_t start = output.find('\n', first);
  const std::size_t second = output.find(kMark, start);
  const std::size_t end = output.find('\n', second);
  if (end == std::string_view::npos) return std::nullopt;
  std::istringstream before{std::string(output.substr(0, first))};
  for (std::string line; replay_ && std::getline(before, line);) {
    if (replay_->tolerates(line)) continue;
    process_->kill();
    return std::nullopt;
  }
  replay_.reset();
  process_->take(end + 1);
  return std::string(
      output.substr(start + 1, second - start - (output[second - 1] == '"' ? 2 : 1)));
}

}  // namespace quadloop::dropin
