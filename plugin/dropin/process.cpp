#include "plugin/dropin/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <system_error>
#include <utility>

namespace quadloop::dropin {
namespace {

[[noreturn]] void fail(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::array<int, 2> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe");
  return ends;
}

void close_once(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

/// The child may be a script that starts Z3. When the pipe's other end closes, however that comes
/// about, the kernel kills the whole group.
void die_with(int lifeline) {
  fcntl(lifeline, F_SETFD, 0);
  fcntl(lifeline, F_SETOWN, -getpid());
  fcntl(lifeline, F_SETSIG, SIGKILL);
  fcntl(lifeline, F_SETFL, O_ASYNC);
}

void limit_processor_time(double seconds) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  double whole = 0;
  const double fraction = std::modf(seconds, &whole);
  const itimerval timer{{}, {static_cast<time_t>(whole), static_cast<long>(fraction * 1e6)}};
  std::signal(SIGPROF, SIG_DFL);
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace

void become(const std::string& program, const std::vector<std::string>& arguments) {
  std::vector<std::string> words{program};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  std::signal(SIGPIPE, SIG_DFL);
  execv(program.c_str(), pointers.data());
  fail("cannot run " + program);
}

void write_output(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(STDOUT_FILENO, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd room{STDOUT_FILENO, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      fail("cannot write to standard output");
    }
  }
}

Process::Process(const std::string& program, const std::vector<std::string>& arguments,
                 Errors errors) {
  start([&] { become(program, arguments); }, errors);
}

Process::Process(const std::function<std::string()>& work,
                 std::optional<double> processor_seconds) {
  const auto body = [&] {
    // Z3 must see the end of its input when we close it.
    closefrom(STDERR_FILENO + 1);
    if (processor_seconds) limit_processor_time(*processor_seconds);
    write_output(work());
    close(STDOUT_FILENO);
  };
  start(body, Errors::kDiscarded);
}

void Process::start(const std::function<void()>& body, Errors errors) {
  const auto input = make_pipe();
  const auto output = make_pipe();
  const auto lifeline = make_pipe();
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ < 0) fail("cannot start a process");
  // In a group of its own it gets a terminal's interrupt only from us. Z3 would die of a second.
  setpgid(process_, 0);
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    die_with(lifeline[0]);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGTTOU, SIG_IGN);
    dup2(input[0], STDIN_FILENO);
    dup2(output[1], STDOUT_FILENO);
    if (errors == Errors::kDiscarded) dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    try {
      body();
    } catch (const std::exception& error) {
      dprintf(STDERR_FILENO, "quadloop-z3: %s\n", error.what());
      _exit(2);
    }
    _exit(0);
  }
  for (const int theirs : {input[0], output[1], lifeline[0]}) close(theirs);
  to_child_ = input[1];
  from_child_ = output[0];
  lifeline_ = lifeline[1];
  for (const int ours : {to_child_, from_child_}) fcntl(ours, F_SETFL, O_NONBLOCK);
}

Process::~Process() {
  signal(SIGKILL);
  wait();
  for (int* descriptor : {&to_child_, &from_child_, &lifeline_}) close_once(*descriptor);
}

int Process::wait() {
  if (!status_) waitpid(process_, &status_.emplace(), 0);
  return *status_;
}

void Process::prepare(std::vector<pollfd>& watched) {
  if (unsent() > 0) {
    const ssize_t written = write(to_child_, outgoing_.data() + sent_, unsent());
    // A child that has stopped reading is about to end its output as well.
    if (written < 0 && errno != EAGAIN && errno != EINTR) sent_ = outgoing_.size();
    if (written > 0) sent_ += static_cast<std::size_t>(written);
    if (2 * sent_ >= outgoing_.size()) outgoing_.erase(0, std::exchange(sent_, 0));
  }
  if (unsent() > 0) watched.push_back({to_child_, POLLOUT, 0});
  if (unsent() == 0 && input_ends_) close_once(to_child_);
  if (!has_ended()) watched.push_back({from_child_, POLLIN, 0});
}

bool Process::receive() {
  if (has_ended()) return false;
  std::array<char, 1 << 16> block;
  const ssize_t count = ::read(from_child_, block.data(), block.size());
  if (count == 0) close_once(from_child_);
  if (count <= 0) return false;
  if (2 * taken_ >= incoming_.size()) incoming_.erase(0, std::exchange(taken_, 0));
  incoming_.append(block.data(), static_cast<std::size_t>(count));
  return true;
}

void Process::signal(int number) const {
  if (!status_) kill(-process_, number);
}

void Process::freeze() {
  signal(SIGSTOP);
  siginfo_t change{};
  if (!status_) waitid(P_PID, static_cast<id_t>(process_), &change, WSTOPPED | WEXITED | WNOWAIT);
  while (receive()) continue;
}

std::chrono::duration<double> Process::processor_time() const {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(process_, &clock) == 0) clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace quadloop::dropin
