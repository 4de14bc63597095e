#pragma once

#include <cstddef>

#include "quadloop/deadline.hpp"

namespace quadloop {

/// While a meter lives, arithmetic on its thread polls its deadline, and so may throw
/// `Interrupted`. A search cannot poll often enough by itself, as one step may hold any number of
/// long operands.
class Meter {
 public:
  explicit Meter(const Deadline& deadline);
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter();

  /// Counts words or terms that are about to be handled. Operands of a few are not worth counting.
  static void spend(std::size_t work) {
    if (work >= kLeastWork) count(work);
  }

  /// A comparison that counts its calls, for a long sort.
  template <class Less>
  static auto counting(Less less) {
    return [less](const auto& a, const auto& b) {
      count(1);
      return less(a, b);
    };
  }

  static constexpr std::size_t kLeastWork = 8;
  /// So many words make one unit of a deadline's work.
  static constexpr std::size_t kPerUnit = 256;

 private:
  static void count(std::size_t work);

  const Deadline& deadline_;
  Meter* outer_;
  std::size_t work_ = 0;  // since the last poll
};

}  // namespace quadloop
