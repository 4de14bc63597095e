// The real Z3, behind two pipes. Its output goes on to ours as it comes.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace quadloop::dropin {

/// The dialogue is over, and this program should exit with the status.
struct Finished {
  int status;
};

/// Replaces this process. Throws std::system_error if it cannot.
[[noreturn]] void become(const std::string& program, const std::vector<std::string>& arguments);

/// Throws std::system_error.
void write_output(std::string_view text);

/// Every call may throw `Finished`, once the child has ended.
class Child {
 public:
  Child(const std::string& program, const std::vector<std::string>& arguments);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Told the line of each error that Z3 reports.
  std::function<void(std::size_t)> on_error_line;

  /// Queues text for the child.
  void send(std::string_view text);
  /// Waits until Z3 has answered all that was sent.
  void catch_up();
  /// After `catch_up`: sends commands of our own, and keeps their answers from the client. They
  /// must hold no line break, so that Z3 goes on counting the lines of the client.
  std::string ask(std::string_view commands);
  /// Relays until the descriptor can be read.
  void wait_for_input(int descriptor);
  /// Ends the child's input and relays the rest of its output.
  [[noreturn]] void finish();

 private:
  /// One round of waiting, writing and reading. Returns whether `input` can be read.
  bool pump(int input);
  void receive();
  std::string read_until_mark(bool relaying);
  void relay(std::string_view text);
  [[noreturn]] void reap();

  pid_t process_ = -1;
  int to_child_ = -1;
  int from_child_ = -1;
  std::string outgoing_;
  std::size_t sent_ = 0;
  bool holding_ = false;  // the child's output gathers in `held_` instead of going on
  std::string held_;
  std::string line_start_;
  std::size_t marks_ = 0;
  bool hidden_error_ = false;
  bool shown_error_ = false;
};

}  // namespace quadloop::dropin
