#include "plugin/dropin/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

namespace quadloop::dropin {
namespace {

constexpr std::size_t kBlock = 1 << 16;
constexpr std::string_view kErrorStart = "(error \"line ";

[[noreturn]] void fail(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::array<int, 2> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe");
  return ends;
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

Child::Child(const std::string& program, const std::vector<std::string>& arguments) {
  const auto input = make_pipe();
  const auto output = make_pipe();
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ < 0) fail("cannot start " + program);
  if (process_ == 0) {
    // A Z3 whose client has gone would go on computing.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    dup2(input[0], STDIN_FILENO);
    dup2(output[1], STDOUT_FILENO);
    become(program, arguments);
  }
  close(input[0]);
  close(output[1]);
  to_child_ = input[1];
  from_child_ = output[0];
  fcntl(to_child_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  if (process_ <= 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Child::send(std::string_view text) {
  outgoing_ += text;
  while (outgoing_.size() - sent_ > kBlock) pump(-1);
}

bool Child::pump(int input) {
  const bool pending = sent_ < outgoing_.size();
  std::array<pollfd, 4> watched{{{from_child_, POLLIN, 0},
                                 {pending ? to_child_ : -1, POLLOUT, 0},
                                 {STDOUT_FILENO, 0, 0},
                                 {input, POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), -1) < 0 && errno != EINTR) fail("poll");
  // The client has gone, so there is nobody to tell.
  if (watched[2].revents != 0) throw Finished{2};
  if (watched[1].revents != 0) {
    const ssize_t written = write(to_child_, outgoing_.data() + sent_, outgoing_.size() - sent_);
    // A child that has stopped reading is about to end its output as well.
    sent_ = written >= 0     ? sent_ + static_cast<std::size_t>(written)
            : errno == EPIPE ? outgoing_.size()
                             : sent_;
    if (2 * sent_ >= outgoing_.size()) outgoing_.erase(0, std::exchange(sent_, 0));
  }
  if (watched[0].revents != 0) receive();
  return watched[3].revents != 0;
}

void Child::receive() {
  std::array<char, kBlock> block;
  const ssize_t count = read(from_child_, block.data(), block.size());
  if (count == 0) reap();
  if (count < 0) return;
  const std::string_view text(block.data(), static_cast<std::size_t>(count));
  if (holding_) {
    held_ += text;
  } else {
    relay(text);
  }
}

void Child::relay(std::string_view text) {
  write_output(text);
  for (const char c : text) {
    if (c != '\n') {
      if (line_start_.size() < kErrorStart.size() + 12) line_start_ += c;
      continue;
    }
    shown_error_ = shown_error_ || line_start_.starts_with("(error");
    if (line_start_.starts_with(kErrorStart))
      on_error_line(std::strtoull(line_start_.c_str() + kErrorStart.size(), nullptr, 10));
    line_start_.clear();
  }
}

std::string Child::read_until_mark(bool relaying) {
  const std::string mark =
      "quadloop-mark-" + std::to_string(process_) + "-" + std::to_string(++marks_);
  holding_ = true;
  // Z3 looks one character past a command before it acts.
  send("(echo \"" + mark + "\") ");
  for (;;) {
    const std::size_t found = held_.find(mark);
    const std::size_t end = held_.find('\n', found);
    if (end != std::string::npos) {
      std::string before =
          held_.substr(0, found > 0 && held_[found - 1] == '"' ? found - 1 : found);
      held_.clear();
      holding_ = false;
      if (relaying) relay(before);
      return before;
    }
    if (const std::size_t lines = held_.rfind('\n') + 1; relaying && found == std::string::npos) {
      relay(std::string_view(held_).substr(0, lines));
      held_.erase(0, lines);
    }
    pump(-1);
  }
}

void Child::catch_up() { read_until_mark(true); }

std::string Child::ask(std::string_view commands) {
  holding_ = true;
  send(commands);
  std::string answer = read_until_mark(false);
  hidden_error_ = hidden_error_ || answer.find("(error") != std::string::npos;
  return answer;
}

void Child::wait_for_input(int descriptor) {
  while (!pump(descriptor)) continue;
}

void Child::finish() {
  while (sent_ < outgoing_.size()) pump(-1);
  close(to_child_);
  for (;;) pump(-1);
}

void Child::reap() {
  write_output(held_);
  int status = 0;
  waitpid(std::exchange(process_, -1), &status, 0);
  // Z3 exits with 1 after any error, but one in our own commands is not the client's.
  if (WIFEXITED(status))
    throw Finished{
        WEXITSTATUS(status) == 1 && hidden_error_ && !shown_error_ ? 0 : WEXITSTATUS(status)};
  const std::string message = "quadloop-z3: z3 died of signal " + std::to_string(WTERMSIG(status)) +
                              " (" + strsignal(WTERMSIG(status)) + ")";
  dprintf(STDERR_FILENO, "%s\n", message.c_str());
  write_output("(error \"" + message + "\")\n");
  throw Finished{128 + WTERMSIG(status)};
}

}  // namespace quadloop::dropin
