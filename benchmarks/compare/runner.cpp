#include "benchmarks/compare/runner.hpp"

#include <unistd.h>

#include <iostream>
#include <mutex>
#include <set>
#include <thread>

#include "benchmarks/support/figures.hpp"

namespace quadloop::bench {
namespace {

struct Job {
  const Task* task;
  const Method* method;
  Record record;
};

class Progress {
 public:
  explicit Progress(std::size_t total) : total_(total) {}

  void step() {
    const double elapsed =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    // A log gets a line now and then, and a terminal one line that changes.
    if (++done_ < total_ && elapsed - shown_ < (terminal_ ? 0.2 : 10)) return;
    shown_ = elapsed;
    const double left = elapsed / static_cast<double>(done_) * static_cast<double>(total_ - done_);
    std::cerr << done_ << " of " << total_ << " runs done"
              << (done_ < total_ ? ", about " + duration(left) + " left" : "")
              << (terminal_ ? "\033[K" : "") << (terminal_ && done_ < total_ ? '\r' : '\n');
  }

 private:
  std::size_t total_;
  std::size_t done_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_ = 0;
  bool terminal_ = isatty(STDERR_FILENO) != 0;
};

/// Results for an earlier text of a problem would be counted beside the new ones.
void require_unchanged(const std::vector<Task>& tasks, const Results& results) {
  std::map<std::string, std::set<std::string>> fingerprints;
  for (const Task& task : tasks)
    fingerprints[task.suite + '\t' + task.name].insert(task.fingerprint());
  for (const Record& record : results.records) {
    const auto now = fingerprints.find(record.suite + '\t' + record.task);
    if (now != fingerprints.end() && !now->second.contains(record.fingerprint)) {
      throw InputError(
          "the problem " + record.task +
          " has changed since its results were saved; choose another folder with --out");
    }
  }
}

std::vector<Job> pending_jobs(const std::vector<Task>& tasks, const std::vector<Method>& methods,
                              const Results& results) {
  constexpr std::array<const char*, 3> kKinds{"loop", "goal", "point"};
  std::set<std::string> known;
  for (const Record& record : results.records) known.insert(record.task_key() + record.method);
  std::vector<Job> jobs;
  for (const Task& task : tasks) {
    for (const Method& method : methods) {
      Record record{task.suite,
                    task.name,
                    task.fingerprint(),
                    kKinds[static_cast<std::size_t>(task.kind)],
                    method.name,
                    task.size,
                    {}};
      if (method.applies(task) && known.insert(record.task_key() + method.name).second)
        jobs.push_back({&task, &method, std::move(record)});
    }
  }
  return jobs;
}

}  // namespace

void run_comparison(const std::vector<Task>& tasks, const std::vector<Method>& methods,
                    const Conditions& conditions, Journal& journal) {
  require_unchanged(tasks, journal.results());
  std::vector<Job> jobs = pending_jobs(tasks, methods, journal.results());
  if (!journal.results().records.empty())
    std::cerr << "Resuming after " << journal.results().records.size() << " saved runs\n";
  Progress progress(jobs.size());
  std::mutex mutex;
  std::size_t next = 0;
  std::exception_ptr failure;
  const auto work = [&] {
    for (std::unique_lock lock(mutex); next < jobs.size() && !failure;) {
      Job& job = jobs[next++];
      try {
        lock.unlock();
        job.record.attempt = job.method->run(*job.task, conditions);
        lock.lock();
        journal.append(job.record);
        progress.step();
      } catch (const std::exception&) {
        if (!lock.owns_lock()) lock.lock();
        failure = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> workers;
    while (workers.size() < conditions.jobs) workers.emplace_back(work);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace quadloop::bench
