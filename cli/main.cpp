#include <csignal>
#include <iostream>

#include "cli/job.hpp"
#include "quadloop/write.hpp"

int main(int argc, char** argv) {
  using namespace quadloop::cli;
  std::ios::sync_with_stdio(false);
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe is then reported like any other failed write
  try {
    const auto parsed = parse_arguments(argc, argv);
    const auto* arguments = std::get_if<Arguments>(&parsed);
    const ExitStatus status = arguments != nullptr ? run(*arguments) : std::get<ExitStatus>(parsed);
    if (std::cout.flush()) return status;
    std::cerr << "quadloop: cannot write to standard output\n";
  } catch (const std::exception& error) {
    std::cerr << "quadloop: " << quadloop::printable(error.what()) << '\n';
  }
  return kBadInput;
}
