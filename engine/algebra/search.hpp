#pragma once

#include <cstdint>

#include "quadloop/deadline.hpp"

namespace quadloop {

class LimitExceeded : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A number that a result needs would pass the limit on size.
class NumberTooLong : public LimitExceeded {
 public:
  using LimitExceeded::LimitExceeded;
};

/// What every search is handed: the deadline, and random numbers that depend on the seed alone.
class Search {
 public:
  Search(const Deadline& deadline, std::uint64_t seed) : deadline_(&deadline), state_(seed) {}

  void poll() const { deadline_->poll(); }
  void spend(std::uint64_t work) const { deadline_->spend(work); }
  const Deadline& deadline() const { return *deadline_; }

  /// SplitMix64. The standard distributions differ between libraries, and so would our answers.
  std::uint64_t random() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  std::uint64_t random_below(std::uint64_t bound) { return random() % bound; }
  long random_within(long radius) {
    return static_cast<long>(random_below(static_cast<std::uint64_t>(2 * radius + 1))) - radius;
  }

 private:
  const Deadline* deadline_;
  std::uint64_t state_;
};

}  // namespace quadloop
