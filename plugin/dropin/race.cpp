#include "plugin/dropin/race.hpp"

#include <csignal>

namespace quadloop::dropin {
namespace {

using State = Opinion::State;
using namespace std::chrono_literals;

/// The reasoner starts after this long, and may answer once Z3 has computed for the head start.
constexpr Seconds kDelay = 8ms;
constexpr Seconds kHeadStart = 25ms;
/// After so many proofs in a row, about which the client asked nothing, neither is waited for.
constexpr std::size_t kWinsToHurry = 8;
/// Under a resource limit alone, Z3 may go on for this long with a check that we have answered.
/// Its later answers depend on where it was stopped, and a limit of its own is the same every time.
constexpr Seconds kPatience = 1s;
/// A Z3 that has not heeded an interrupt by then is replaced.
constexpr Seconds kGrace = 100ms;
/// Z3 can overrun its time limit for ever. It is stopped once it has computed for this much longer.
constexpr Seconds kOverrun = 300ms;
/// Beside a Z3, the reasoner goes on for so many budgets. That cannot depend on how long Z3 takes,
/// or a verdict would depend on the load.
constexpr plugin::Work kBudgetsInRace = 8;
constexpr Seconds kTick = 1ms;

bool is_unknown(const std::string& reply) { return reply.starts_with("unknown\n"); }
bool is_decided(State state) { return state == State::kUnsat || state == State::kSat; }
std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

}  // namespace

std::string Race::obstacle() const {
  const Record& record = relay_.record();
  if (record.settings().proofs) return "proofs are on";
  if (const std::string& option = record.settings().exotic_option; !option.empty())
    return "the option " + option + " changes what terms mean";
  return record.doubt();
}

/// Processor time, which load does not change. A script that wraps Z3 has none, so the clock counts
/// too.
Seconds Race::z3_time() const {
  return std::max(relay_.z3().processor_time() - z3_start_, elapsed() / 10);
}

bool Race::is_in_a_hurry() const {
  const Settings& settings = relay_.record().settings();
  return wins_in_a_row_ >= kWinsToHurry && !settings.cores && !settings.has_resource_limit;
}

std::optional<Seconds> Race::time_left() const {
  const auto left = events_.time_left();
  const auto timeout = relay_.record().settings().timeout_seconds;
  if (!timeout) return left;
  return std::min(left.value_or(Seconds::max()), Seconds(*timeout) - elapsed());
}

std::optional<Answer> Race::run(const Command& check) {
  const Record& record = relay_.record();
  start_ = Clock::now();
  if (relay_.reply() == nullptr) z3_start_ = relay_.z3().processor_time();
  const Seconds delay = is_in_a_hurry() ? 0s : std::min(kDelay, time_left().value_or(1s) / 4);
  Request request = environment_.request;
  request.budget *= check.is_ours_alone() ? 1 : kBudgetsInRace;
  std::unique_ptr<Opinion> opinion;
  bool may_answer = true;
  for (bool is_interrupted = take_owed_interrupt();;) {
    const std::string* reply = relay_.reply();
    if (reply != nullptr && !is_unknown(*reply)) break;
    if (events_.take_interrupt() || is_interrupted) return cancel(check, "canceled");
    const auto left = time_left();
    const bool in_time = !left || *left > 0s;
    if (!opinion && in_time && (reply != nullptr || elapsed() >= delay))
      opinion = std::make_unique<Opinion>(record, check, request, means_);
    const State state = !may_answer ? State::kNone
                        : opinion   ? opinion->advance()
                                    : State::kThinking;
    if (is_decided(state)) {
      if (reply == nullptr && in_time && z3_time() < kHeadStart &&
          !(state == State::kUnsat && is_in_a_hurry())) {
        events_.wait(nullptr, kTick);
      } else if (reply != nullptr || relay_.prepare_successor()) {
        return announce(std::move(opinion), check);
      } else {
        may_answer = false;
        log(check, "left to Z3, since no other could take its place,", opinion.get());
      }
    } else if (reply != nullptr && (!in_time || state == State::kNone)) {
      break;
    } else if (!in_time) {
      if (opinion) log(check, "no answer in time", std::exchange(opinion, nullptr).get());
      const auto timeout = record.settings().timeout_seconds;
      if (timeout && z3_time() > Seconds(*timeout) + kOverrun && relay_.prepare_successor())
        return cancel(check, "timeout");
      events_.wait(nullptr, 10 * kTick);
    } else if (state != State::kNone) {
      const Seconds next = !opinion ? delay - elapsed() : 10 * kTick;
      events_.wait(opinion ? opinion->process() : nullptr, std::min(next, left.value_or(next)));
    } else {
      // Z3 may never return, so a fault is logged now.
      if (std::exchange(may_answer, false) &&
          opinion->account().find("fault:") != std::string::npos)
        log(check, "no opinion", opinion.get());
      events_.wait(nullptr, left);
    }
  }
  wins_in_a_row_ = 0;
  if (opinion && is_decided(opinion->advance())) note_disagreement(check, *opinion);
  if (opinion) log(check, first_line(*relay_.reply()) + " from Z3", opinion.get());
  relay_.conclude();
  return std::nullopt;
}

std::unique_ptr<Opinion> Race::consult(const Command& command) {
  start_ = Clock::now();
  auto opinion = std::make_unique<Opinion>(relay_.record(), command, environment_.request, means_);
  while (opinion->advance() != State::kNone && time_left().value_or(1s) > 0s &&
         !events_.take_interrupt()) {
    if (is_decided(opinion->advance())) return opinion;
    events_.wait(opinion->process(), 10 * kTick);
  }
  return nullptr;
}

std::optional<Answer> Race::announce(std::unique_ptr<Opinion> opinion, const Command& check) {
  relay_.flush(opinion->reply());
  log(check, first_line(opinion->reply()) + " from quadloop", opinion.get());
  const Settings& settings = relay_.record().settings();
  if (settings.has_resource_limit && !settings.timeout_seconds) {
    while (relay_.reply() == nullptr && relay_.may_continue() && z3_time() < kPatience) {
      if (events_.take_interrupt()) {
        // The client has its answer to this check, so it means the next.
        owes_interrupt_ = relay_.backlog() > 1;
        break;
      }
      events_.wait(nullptr, 10 * kTick);
    }
  }
  const std::string verdict = first_line(opinion->reply());
  const std::string& expected = relay_.record().expected_status();
  const std::string complaint = expected == (verdict == "sat" ? "unsat" : "sat")
                                    ? check.error("check annotation that says " + expected)
                                    : "";
  if (relay_.reply() != nullptr) note_disagreement(check, *opinion);
  const bool lives = relay_.reply() != nullptr && !relay_.was_cut_off();
  if (lives && relay_.reply()->starts_with(opinion->reply())) {
    // Z3 got there after all, so the model and the core are its own.
    relay_.conclude(relay_.reply()->substr(opinion->reply().size()));
    opinion.reset();
  } else if (lives && is_unknown(*relay_.reply()) && !settings.ends_with_model) {
    relay_.conclude(complaint);
  } else {
    // Once interrupted, Z3 4.8.12 may refute a later goal that has a model. And with -model, Z3
    // might print the model that it was trying.
    relay_.replace_z3(complaint);
  }
  wins_in_a_row_ = opinion && opinion->advance() == State::kUnsat ? wins_in_a_row_ + 1 : 0;
  return opinion ? std::optional(Answer{std::move(opinion)}) : std::nullopt;
}

std::optional<Answer> Race::cancel(const Command& check, std::string_view reason) {
  environment_.log("line " + std::to_string(check.start.line) + ": stopped; " +
                   std::string(reason));
  // After the client's own interrupt Z3 is in the state that it would have been in without us, and
  // its reason is the right one.
  if (reason == "timeout" || !interrupt_z3()) {
    relay_.replace_z3("unknown\n");
    return Answer{nullptr, reason};
  }
  relay_.conclude();
  return std::nullopt;
}

/// Returns whether Z3 has finished the check and lives on.
bool Race::interrupt_z3() {
  if (relay_.reply() == nullptr) {
    // Z3 has the next commands already. Only while it stands still can we be sure that an interrupt
    // will reach this check, and not a later one.
    Process& z3 = relay_.z3();
    if (z3.freeze() && relay_.reply() == nullptr && !relay_.has_begun_reply()) z3.signal(SIGINT);
    if (!z3.signal(SIGCONT)) return false;
  }
  for (const auto end = Clock::now() + kGrace; relay_.reply() == nullptr;) {
    if (Clock::now() >= end) return false;
    events_.wait(nullptr, end - Clock::now());
  }
  return !relay_.was_cut_off();
}

void Race::note_disagreement(const Command& check, const Opinion& opinion) const {
  const std::string ours = first_line(opinion.reply());
  const std::string theirs = first_line(*relay_.reply());
  if (theirs != (ours == "sat" ? "unsat" : "sat")) return;
  environment_.log(
      "line " + std::to_string(check.start.line) + ": fault: Z3 says " + theirs +
      " and quadloop says " + ours + "; " +
      environment_.keep(relay_.record().replay() + check.text + "\n", check.start.line));
}

void Race::log(const Command& check, const std::string& outcome, const Opinion* opinion) const {
  const std::string why =
      opinion->account().empty() ? "the reasoner had not finished" : opinion->account();
  environment_.log("line " + std::to_string(check.start.line) + ": " + outcome + " after " +
                   std::to_string(static_cast<long>(elapsed() / 1ms)) + " ms; " + why);
}

}  // namespace quadloop::dropin
