// One object carries the time limit and the caller's stop request into every search.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>

namespace quadloop {

/// Thrown by `Deadline::poll`. `synthesise`, `solve` and `check` turn it into an unknown answer.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Deadline {
 public:
  /// Never expires.
  Deadline() = default;

  static Deadline after(std::chrono::duration<double> limit);
  /// Expires at a given poll, so that cancellation can be tested without a clock.
  static Deadline after_polls(std::uint64_t polls);

  /// Also expires once `stop` is set, from any thread. The flag must outlive the call.
  Deadline& watch(const std::atomic<bool>& stop) {
    stop_ = &stop;
    return *this;
  }

  /// Throws `Interrupted` once expired.
  void poll() const {
    if (end_ || polls_left_ || stop_ != nullptr) poll_limits();
  }

 private:
  void poll_limits() const;

  std::optional<std::chrono::steady_clock::time_point> end_;
  mutable std::optional<std::uint64_t> polls_left_;
  const std::atomic<bool>* stop_ = nullptr;
};

}  // namespace quadloop
