// Keeps the mirror in step with the child, and knows how far it can be trusted.
#pragma once

#include "plugin/dropin/invocation.hpp"
#include "plugin/dropin/mirror.hpp"

namespace quadloop::dropin {

class Tracker {
 public:
  /// Takes each command of the client, with the lines on which it stands.
  void follow(std::string_view command, std::size_t first_line, std::size_t last_line,
              Settings& settings);
  /// The child has reported an error on this line.
  void note_error(std::size_t line);

  Mirror& mirror() { return *mirror_; }
  /// The mirror has every name that the child has, so it can tell how the child will read a text.
  bool knows_all_names() const { return state_.knows_all_names && !scoping_in_doubt_; }
  /// The child has accepted all that the mirror holds.
  bool is_exact() const { return state_.exact; }
  /// The mirror and the child hold the same assertions.
  bool is_faithful() const { return knows_all_names() && state_.exact && state_.complete; }
  /// There is no objective, or other command that the mirror does not follow.
  bool is_plain_satisfiability() const { return state_.plain_satisfiability; }
  bool is_horn() const { return state_.horn; }

 private:
  struct State {
    std::vector<std::pair<std::size_t, std::size_t>> lines;  // of commands that the mirror follows
    bool knows_all_names = true;
    bool exact = true;
    bool complete = true;
    bool started = false;
    bool plain_satisfiability = true;
    bool horn = false;
  };

  void set_option(std::string_view command, Settings& settings);
  void change_assertions(std::string_view name, std::string_view command, const Settings& settings);
  void change_scope(std::string_view name, std::string_view command, const Settings& settings);

  std::optional<Mirror> mirror_{std::in_place};
  State state_;
  bool scoping_in_doubt_ = false;
};

}  // namespace quadloop::dropin
