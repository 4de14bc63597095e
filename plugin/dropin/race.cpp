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
/// Without a resource limit, a Z3 that is still busy after this long earns us a larger budget.
constexpr Seconds kSecondTry = 2s;
constexpr plugin::Work kSecondBudget = 8;
constexpr Seconds kTick = 1ms;

bool is_unknown(const std::string& reply) { return reply.starts_with("unknown\n"); }
bool is_decided(State state) { return state == State::kUnsat || state == State::kSat; }
std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

}  // namespace

std::string_view Race::obstacle() const {
  const Record& record = relay_.record();
  if (record.settings().proofs) return "proofs are on";
  if (record.settings().is_exotic) return "an option changes what terms mean";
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
  std::unique_ptr<Opinion> opinion;
  for (bool is_second_try = false;;) {
    const std::string* reply = relay_.reply();
    if (reply != nullptr && !is_unknown(*reply)) break;
    if (events_.take_interrupt() || std::exchange(owes_interrupt_, false))
      return cancel(check, "canceled");
    const auto left = time_left();
    const bool in_time = !left || *left > 0s;
    if (!opinion && in_time && (reply != nullptr || elapsed() >= delay))
      opinion = std::make_unique<Opinion>(record, check, environment_.budget, means_);
    const State state = opinion ? opinion->advance() : State::kThinking;
    if (is_decided(state)) {
      if (reply != nullptr || !in_time || z3_time() >= kHeadStart ||
          (state == State::kUnsat && is_in_a_hurry()))
        return announce(std::move(opinion), check);
      events_.wait(nullptr, kTick);
    } else if (reply != nullptr && (!in_time || state == State::kNone || is_second_try)) {
      break;
    } else if (!in_time) {
      if (opinion) log(check, "no answer in time", std::exchange(opinion, nullptr).get());
      const auto timeout = record.settings().timeout_seconds;
      if (timeout && z3_time() > Seconds(*timeout) + kOverrun) return cancel(check, "timeout");
      events_.wait(nullptr, 10 * kTick);
    } else if (state != State::kNone) {
      const Seconds next = !opinion ? delay - elapsed() : 10 * kTick;
      events_.wait(opinion ? opinion->process() : nullptr, std::min(next, left.value_or(next)));
    } else if (is_second_try || !opinion->ran_out() || record.settings().has_resource_limit) {
      events_.wait(nullptr, left);
    } else if (elapsed() < kSecondTry) {
      events_.wait(nullptr, std::min(kSecondTry - elapsed(), left.value_or(kSecondTry)));
    } else {
      is_second_try = true;
      opinion =
          std::make_unique<Opinion>(record, check, kSecondBudget * environment_.budget, means_);
    }
  }
  wins_in_a_row_ = 0;
  if (opinion) log(check, first_line(*relay_.reply()) + " from Z3", opinion.get());
  relay_.conclude();
  return std::nullopt;
}

std::unique_ptr<Opinion> Race::consult(const Command& command) {
  start_ = Clock::now();
  auto opinion = std::make_unique<Opinion>(relay_.record(), command, environment_.budget, means_);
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
  const bool was_busy = relay_.reply() == nullptr;
  const bool lives = stop_z3();
  if (lives && relay_.reply()->starts_with(opinion->reply())) {
    // Z3 got there after all, so the model and the core are its own.
    relay_.conclude(relay_.reply()->substr(opinion->reply().size()));
    opinion.reset();
  } else if (lives && !was_busy && !settings.ends_with_model) {
    relay_.conclude(complaint);
  } else {
    // Once interrupted, Z3 4.8.12 may refute a later goal that has a model. And with -model, Z3
    // might print the model that it was trying.
    relay_.replace_z3(complaint);
  }
  wins_in_a_row_ = opinion && opinion->advance() == State::kUnsat ? wins_in_a_row_ + 1 : 0;
  if (is_in_a_hurry() && !spare_context_) means_.context = &spare_context_.emplace();
  return opinion ? std::optional(Answer{std::move(opinion)}) : std::nullopt;
}

std::optional<Answer> Race::cancel(const Command& check, std::string_view reason) {
  environment_.log("line " + std::to_string(check.start.line) + ": stopped; " +
                   std::string(reason));
  // A Z3 that we interrupt is replaced, as in `announce`. After the client's own interrupt it is in
  // the state that it would have been in without us, and its reason is the right one.
  if (!stop_z3() || (reason == "timeout" && is_unknown(*relay_.reply()))) {
    relay_.replace_z3("unknown\n");
    return Answer{nullptr, reason};
  }
  relay_.conclude();
  return std::nullopt;
}

/// Returns whether Z3 has finished the check and lives on.
bool Race::stop_z3() {
  if (relay_.reply() == nullptr) {
    // Z3 has the next commands already. Only while it stands still can we be sure that an interrupt
    // will reach this check, and not a later one.
    Process& z3 = relay_.z3();
    z3.freeze();
    if (relay_.reply() == nullptr && !relay_.has_begun_reply()) z3.signal(SIGINT);
    z3.signal(SIGCONT);
  }
  for (const auto end = Clock::now() + kGrace; relay_.reply() == nullptr;) {
    if (Clock::now() >= end) return false;
    events_.wait(nullptr, end - Clock::now());
  }
  return !relay_.was_cut_off();
}

void Race::log(const Command& check, const std::string& outcome, const Opinion* opinion) const {
  const std::string why =
      opinion->account().empty() ? "the reasoner had not finished" : opinion->account();
  environment_.log("line " + std::to_string(check.start.line) + ": " + outcome + " after " +
                   std::to_string(static_cast<long>(elapsed() / 1ms)) + " ms; " + why +
                   (opinion->ran_out() && opinion->reply().empty() ? "; the budget ran out" : ""));
}

}  // namespace quadloop::dropin
