#pragma once

#include <optional>

#include "plugin/reasoner/budget/effort.hpp"

namespace quadloop::plugin {

/// What the tactic or the propagator may spend. Only a time that the caller gave is also a clock.
struct Share {
  std::optional<std::chrono::duration<double>> time;

  Work work() const {
    constexpr Work kUsual = 600'000;
    return time ? static_cast<Work>(std::clamp(time->count(), 0.0, 1e9) * 1e6) : kUsual;
  }
  Deadline clock() const { return time ? Deadline::after(*time) : Deadline(); }
};

}  // namespace quadloop::plugin
