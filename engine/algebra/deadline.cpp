#include "quadloop/deadline.hpp"

#include <algorithm>

namespace quadloop {

Deadline Deadline::after(std::chrono::duration<double> limit) {
  using Clock = std::chrono::steady_clock;
  Deadline deadline;
  // The clock's count would overflow after some centuries.
  if (limit < std::chrono::years(100)) {
    deadline.end_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
  }
  return deadline;
}

Deadline Deadline::after_polls(std::uint64_t polls) {
  Deadline deadline;
  deadline.polls_left_ = polls;
  return deadline;
}

void Deadline::poll_limits(std::uint64_t work) const {
  if (stop_ != nullptr && stop_->load(std::memory_order_relaxed)) {
    throw Interrupted("stopped on request");
  }
  if (polls_left_ == 0U || (end_ && std::chrono::steady_clock::now() >= *end_)) {
    throw Interrupted("the time limit was reached");
  }
  if (polls_left_) --*polls_left_;
  if (work_left_ && (*work_left_ -= std::min(work, *work_left_)) == 0)
    throw Interrupted("the limit on work was reached");
}

}  // namespace quadloop
