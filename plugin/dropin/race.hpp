// One check, with Z3 and the plugin side by side. The first decided answer wins, but Z3 has a head
// start, so that what it does quickly is wholly its own.
#pragma once

#include "plugin/dropin/environment.hpp"
#include "plugin/dropin/events.hpp"
#include "plugin/dropin/opinion.hpp"

namespace quadloop::dropin {

/// An answer that the client got from us, so that Z3 cannot be asked about it.
struct Answer {
  /// Null if the answer is unknown.
  std::unique_ptr<Opinion> opinion;
  std::string_view reason_unknown = {};
};

class Race {
 public:
  Race(Relay& relay, Events& events, const Environment& environment, Opinion::Means means)
      : relay_(relay), events_(events), environment_(environment), means_(std::move(means)) {}

  /// Concludes the check that Z3 has begun. Returns nothing if the answer was Z3's.
  std::optional<Answer> run(const Command& check);
  /// Our opinion alone, for `apply`; null if there is none.
  std::unique_ptr<Opinion> consult(const Command& command);

  /// Why the plugin cannot take part; empty if it can.
  std::string obstacle() const;
  /// The client has asked about a check, so it can tell who answered.
  void note_query() { wins_in_a_row_ = 0; }
  /// The client's interrupt came before the check that it was meant for had begun.
  void owe_interrupt() { owes_interrupt_ = true; }
  bool take_owed_interrupt() { return std::exchange(owes_interrupt_, false); }

 private:
  Seconds elapsed() const { return Clock::now() - start_; }
  Seconds z3_time() const;
  bool is_in_a_hurry() const;
  std::optional<Seconds> time_left() const;
  std::optional<Answer> announce(std::unique_ptr<Opinion> opinion, const Command& check);
  std::optional<Answer> cancel(const Command& check, std::string_view reason);
  bool interrupt_z3();
  void note_disagreement(const Command& check, const Opinion& opinion) const;
  void log(const Command& check, const std::string& outcome, const Opinion* opinion) const;

  Relay& relay_;
  Events& events_;
  const Environment& environment_;
  Opinion::Means means_;
  std::size_t wins_in_a_row_ = 0;
  bool owes_interrupt_ = false;
  Clock::time_point start_;
  Seconds z3_start_{};
};

}  // namespace quadloop::dropin
