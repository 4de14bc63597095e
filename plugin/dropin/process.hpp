// A child behind two pipes, which never blocks us and never outlives us.
#pragma once

#include <poll.h>
#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace quadloop::dropin {

/// Replaces this process. Throws std::system_error if it cannot.
[[noreturn]] void become(const std::string& program, const std::vector<std::string>& arguments);

/// Throws std::system_error.
void write_output(std::string_view text);

/// A file descriptor that closes itself.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  operator int() const { return number_; }

 private:
  int number_;
};

/// Each constructor throws std::system_error if the machine has no pipe or process to spare.
class Process {
 public:
  enum class Errors { kShared, kDiscarded };
  Process(const std::string& program, const std::vector<std::string>& arguments, Errors errors);
  /// A copy of this process whose output is what the function returns. It is killed once it has
  /// used so much processor time.
  Process(const std::function<std::string()>& work, std::optional<double> processor_seconds);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send(std::string_view text) { outgoing_ += text; }
  /// Takes effect once all has been sent.
  void end_input() { input_ends_ = true; }
  std::size_t unsent() const { return outgoing_.size() - sent_; }

  /// What it has printed and nobody has taken yet.
  std::string_view output() const { return std::string_view(incoming_).substr(taken_); }
  void take(std::size_t bytes) { taken_ += bytes; }
  /// No more output will come.
  bool has_ended() const { return from_child_ < 0; }
  /// As `waitpid` gives it, once it has ended.
  int wait();

  /// Writes what can be written, and lists what to wait for.
  void prepare(std::vector<pollfd>& watched);
  /// Reads what can be read. Returns false if that was nothing.
  bool receive();

  /// To the child and whatever it has started. Returns whether it was sent.
  bool signal(int number) const;
  /// Ends it, and frees its pipes.
  void kill();
  /// Stops it, and reads all that it printed before. Returns false if it could not be stopped.
  bool freeze();
  std::chrono::duration<double> processor_time() const;

 private:
  void start(const std::function<void()>& body, Errors errors);

  pid_t process_ = -1;
  Descriptor to_child_, from_child_, lifeline_;
  std::string outgoing_, incoming_;
  std::size_t sent_ = 0, taken_ = 0;
  bool input_ends_ = false;
  std::optional<int> status_;
};

}  // namespace quadloop::dropin
