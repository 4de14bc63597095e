// The reasoner's budget. It is counted in work, so that a verdict does not depend on the load of
// the machine.
#pragma once

#include <algorithm>

#include "algebra/meter.hpp"
#include "algebra/search.hpp"
#include "plugin/reasoner/budget/tuning.hpp"

namespace quadloop::plugin {

/// While it lives, all arithmetic on its thread is counted, and throws `Interrupted` at the end.
class Effort {
 public:
  explicit Effort(Work work, Deadline deadline = {})
      : total_(work), deadline_(deadline.limit_work(work)), meter_(deadline_) {}

  const Deadline& deadline() const { return deadline_; }
  Work spent() const { return total_ - reserved_ - *deadline_.work_left(); }
  /// No choice of the search may depend on this.
  Work left() const { return total_ - spent(); }

  /// Lets the task use at most so much, so that a hard question leaves room for others. Returns
  /// false if it ran out of that, or met a limit.
  template <class Task>
  bool within(Work share, Task task) {
    bool finished = false;
    {
      const Reserve reserve(*this, share);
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
  /// Holds back all but a share.
  class Reserve {
   public:
    Reserve(Effort& effort, Work share) : effort_(effort) {
      const Work usable = *effort_.deadline_.work_left();
      work_ = usable - std::min(usable, share);
      effort_.reserved_ += work_;
      effort_.deadline_.limit_work(usable - work_);
    }
    Reserve(const Reserve&) = delete;
    Reserve& operator=(const Reserve&) = delete;
    ~Reserve() {
      effort_.reserved_ -= work_;
      effort_.deadline_.limit_work(*effort_.deadline_.work_left() + work_);
    }

   private:
    Effort& effort_;
    Work work_ = 0;
  };

  Work total_, reserved_ = 0;
  Deadline deadline_;
  Meter meter_;
};

/// Counts work that is not arithmetic.
inline void spend(Work work) { Meter::spend(work * Meter::kPerUnit); }

}  // namespace quadloop::plugin
