#pragma once

#include <chrono>
#include <functional>
#include <future>

namespace quadloop::cli {

/// Runs a task that cannot be interrupted. If it is not done in time, `give_up` is called on
/// another thread, and must end the process.
template <class Task>
auto run_watched(std::chrono::duration<double> limit, const std::function<void()>& give_up,
                 Task task) {
  std::future<void> watchdog;
  std::promise<void> running;  // destroyed first, which wakes the watchdog, even if the task throws
  watchdog = std::async(std::launch::async, [&give_up, limit, done = running.get_future()] {
    if (done.wait_for(limit) == std::future_status::timeout) give_up();
  });
  return task();
}

}  // namespace quadloop::cli
