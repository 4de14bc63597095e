#include "benchmarks/support/process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <sstream>
#include <system_error>

namespace quadloop::bench {
namespace {

int checked(long result, const char* what) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), what);
  return static_cast<int>(result);
}

/// A file that lives in memory and has no name, so nothing is left behind and nobody blocks.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view text = "")
      : descriptor_(checked(memfd_create("quadloop", MFD_CLOEXEC), "memfd_create")) {
    while (!text.empty())
      text.remove_prefix(
          static_cast<std::size_t>(checked(write(descriptor_, text.data(), text.size()), "write")));
    lseek(descriptor_, 0, SEEK_SET);
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  int descriptor() const { return descriptor_; }
  std::string text() const {
    std::string all(static_cast<std::size_t>(lseek(descriptor_, 0, SEEK_END)), '\0');
    all.resize(
        static_cast<std::size_t>(checked(pread(descriptor_, all.data(), all.size(), 0), "read")));
    return all;
  }

 private:
  int descriptor_;
};

[[noreturn]] void become(std::vector<char*>& arguments, const std::array<MemoryFile, 3>& streams,
                         const ProcessLimits& limits) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int i = 0; i < 3; ++i) dup2(streams[static_cast<std::size_t>(i)].descriptor(), i);
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  limit(RLIMIT_CORE, 0);
  if (limits.megabytes != 0) limit(RLIMIT_AS, limits.megabytes << 20);
  execvp(arguments[0], arguments.data());
  _exit(127);
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& command, const std::string& input,
                          const ProcessLimits& limits) {
  using Clock = std::chrono::steady_clock;
  const std::array<MemoryFile, 3> streams{MemoryFile(input), MemoryFile(), MemoryFile()};
  std::vector<std::string> words = command;
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();

  const auto start = Clock::now();
  const auto elapsed = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  const pid_t child = checked(fork(), "fork");
  if (child == 0) become(arguments, streams, limits);
  setpgid(child, child);

  ProcessResult result;
  // The child is left unreaped, so that its group's id is still ours when we kill the group.
  for (siginfo_t ended{}; !result.timed_out; ended = {}) {
    waitid(P_PID, static_cast<id_t>(child), &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid != 0) break;
    result.timed_out = elapsed() > limits.seconds;
    usleep(static_cast<useconds_t>(std::min(100 + elapsed() * 5000, 10000.0)));
  }
  result.seconds = elapsed();
  kill(-child, SIGKILL);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  result.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  result.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  result.out = streams[1].text();
  result.err = streams[2].text();
  return result;
}

std::optional<std::string> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos)
    return access(name.c_str(), X_OK) == 0 ? std::optional(name) : std::nullopt;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path candidate = std::filesystem::path(folder) / name;
    if (access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return std::nullopt;
}

std::string sibling_program(const std::string& name) {
  return std::filesystem::read_symlink("/proc/self/exe").replace_filename(name);
}

}  // namespace quadloop::bench
