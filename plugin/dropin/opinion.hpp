// The plugin's own try at one check. The reasoner runs in a copy of this process, where it can be
// killed and where every try starts from the same state. If it finds a witness, a second Z3 that
// holds the user's own text must confirm it, and then stands in for questions about the model.
#pragma once

#include <memory>

#include "plugin/dropin/process.hpp"
#include "plugin/dropin/replay.hpp"
#include "plugin/reading/services.hpp"

namespace quadloop::dropin {

class Opinion {
 public:
  enum class State { kThinking, kConfirming, kUnsat, kSat, kNone };
  struct Means {
    std::string z3;
    std::vector<std::string> arguments;
  };

  Opinion(const Record& record, const Command& check, const Request& request, const Means& means);

  /// Moves on as far as the output of `process()` allows.
  State advance();
  Process* process() { return process_.get(); }

  /// The answer to the check, once there is one.
  const std::string& reply() const { return reply_; }
  const std::string& core() const { return core_; }
  const std::string& account() const { return account_; }

  /// Once decided: puts a command to the stand-in, which holds the witness or else `false`.
  /// `answer` has its reply once that is whole, or an error if no stand-in lives to give one.
  void ask(const std::string& command);
  std::optional<std::string> answer();

 private:
  void take_report();
  void take_confirmation();
  bool start_stand_in();
  void send_question(const std::string& command);
  std::optional<std::string> take_reply();

  const Record& record_;
  std::string check_;
  Means means_;
  State state_ = State::kThinking;
  std::unique_ptr<Process> process_;
  std::optional<Replay> replay_;
  std::size_t replayed_ = 0;
  int stand_ins_left_ = 0;
  /// What the stand-in asserts beyond the record, and what it has been asked last.
  std::string assertions_, question_;
  std::string reply_, core_, account_;
};

}  // namespace quadloop::dropin
