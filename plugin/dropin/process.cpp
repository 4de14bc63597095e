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

struct Pipe {
  Descriptor from, to;
};

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

void unblock_signals() {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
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

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void become(const std::string& program, const std::vector<std::string>& arguments) {
  std::vector<std::string> words{program};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  std::signal(SIGPIPE, SIG_DFL);
  unblock_signals();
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
  Pipe input = make_pipe(), output = make_pipe(), lifeline = make_pipe();
  const Descriptor diagnostics(
      errors == Errors::kDiscarded ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1);
  if (errors == Errors::kDiscarded && diagnostics < 0) fail("cannot open /dev/null");
  if (fcntl(input.to, F_SETFL, O_NONBLOCK) != 0 || fcntl(output.from, F_SETFL, O_NONBLOCK) != 0)
    fail("cannot set up a pipe");
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ < 0) fail("cannot start a process");
  // In a group of its own it gets a terminal's interrupt only from us. Z3 would die of a second.
  setpgid(process_, 0);
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    die_with(lifeline.from);
    unblock_signals();
    std::signal(SIGTTOU, SIG_IGN);
    if (dup2(input.from, STDIN_FILENO) < 0 || dup2(output.to, STDOUT_FILENO) < 0 ||
        (diagnostics >= 0 && dup2(diagnostics, STDERR_FILENO) < 0))
      _exit(2);
    try {
      body();
    } catch (const std::exception& error) {
      dprintf(STDERR_FILENO, "quadloop-z3: %s\n", error.what());
      _exit(2);
    }
    _exit(0);
  }
  to_child_ = std::move(input.to);
  from_child_ = std::move(output.from);
  lifeline_ = std::move(lifeline.to);
}

Process::~Process() { kill(); }

void Process::kill() {
  if (!status_ && !signal(SIGKILL)) ::kill(process_, SIGKILL);
  wait();
  for (Descriptor* end : {&to_child_, &from_child_, &lifeline_}) *end = Descriptor();
}

int Process::wait() {
  if (status_) return *status_;
  status_.emplace();
  while (waitpid(process_, &*status_, 0) < 0 && errno != ECHILD) continue;
  return *status_;
}

void Process::prepare(std::vector<pollfd>& watched) {
  if (unsent() > 0) {
    const ssize_t written = write(to_child_, outgoing_.data() + sent_, unsent());
    // A child that has stopped reading is about to end its output as well. After any other failure
    // the text is written again, since a child that missed a command would give wrong answers.
    if (written < 0 && errno == EPIPE) sent_ = outgoing_.size();
    if (written > 0) sent_ += static_cast<std::size_t>(written);
    if (2 * sent_ >= outgoing_.size()) outgoing_.erase(0, std::exchange(sent_, 0));
  }
  if (unsent() > 0) watched.push_back({to_child_, POLLOUT, 0});
  if (unsent() == 0 && input_ends_) to_child_ = Descriptor();
  if (!has_ended()) watched.push_back({from_child_, POLLIN, 0});
}

bool Process::receive() {
  if (has_ended()) return false;
  std::array<char, 1 << 16> block;
  const ssize_t count = ::read(from_child_, block.data(), block.size());
  if (count == 0) from_child_ = Descriptor();
  if (count <= 0) return false;
  if (2 * taken_ >= incoming_.size()) incoming_.erase(0, std::exchange(taken_, 0));
  incoming_.append(block.data(), static_cast<std::size_t>(count));
  return true;
}

bool Process::signal(int number) const { return !status_ && ::kill(-process_, number) == 0; }

bool Process::freeze() {
  siginfo_t change{};
  if (!signal(SIGSTOP) ||
      waitid(P_PID, static_cast<id_t>(process_), &change, WSTOPPED | WEXITED | WNOWAIT) != 0)
    return false;
  errno = 0;
  while (receive()) continue;
  return has_ended() || errno == EAGAIN;
}

std::chrono::duration<double> Process::processor_time() const {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(process_, &clock) == 0) clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace quadloop::dropin
