// The reasoner's budget. It is counted in work, so that a verdict does not depend on the load of
// the machine. A unit is about a microsecond.
#pragma once

#include <algorithm>

#include "algebra/meter.hpp"
#include "algebra/search.hpp"

namespace quadloop::plugin {

using Work = std::uint64_t;
using Seconds = std::chrono::duration<double>;

constexpr Work kDefaultWork = 450'000;

/// While it lives, all arithmetic on its thread is counted, and throws `Interrupted` at the end.
class Effort {
 public:
  explicit Effort(Work work, Deadline deadline = {})
      : deadline_(deadline.limit_work(work)), meter_(deadline_) {}
  /// For a caller that gives a time: it bounds both the work and the clock.
  explicit Effort(Seconds share)
      : Effort(static_cast<Work>(std::clamp(share.count(), 0.0, 1e9) * 1e6),
               Deadline::after(share)) {}

  const Deadline& deadline() const { return deadline_; }
  Work left() const { return *deadline_.work_left(); }

  /// Lets the task use at most so much, so that a hard question leaves room for others. Returns
  /// false if it ran out of that, or met a limit.
  template <class Task>
  bool within(Work share, Task task) {
    bool finished = false;
    {
      const Reserve reserve(*this, left() - std::min(left(), share));
      try {
        task();
        finished = true;
      } catch (const Interrupted&) {
        // The poll below tells whether only the share is spent.
      } catch (const LimitExceeded&) {
      }
    }
    deadline_.poll();
    return finished;
  }

 private:
  class Reserve {
   public:
    Reserve(Effort& effort, Work work) : effort_(effort), work_(work) {
      effort_.deadline_.limit_work(effort_.left() - work_);
    }
    Reserve(const Reserve&) = delete;
    Reserve& operator=(const Reserve&) = delete;
    ~Reserve() { effort_.deadline_.limit_work(effort_.left() + work_); }

   private:
    Effort& effort_;
    Work work_;
  };

  Deadline deadline_;
  Meter meter_;
};

/// Counts work that is not arithmetic.
inline void spend(Work work) { Meter::spend(work * Meter::kPerUnit); }

}  // namespace quadloop::plugin
