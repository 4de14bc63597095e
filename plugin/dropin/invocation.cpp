#include "plugin/dropin/invocation.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <sstream>

#include "smt2/syntax.hpp"

namespace quadloop::dropin {

using smt2::is_one_of;

Invocation::Invocation(const std::vector<std::string>& arguments) {
  // Z3 joins all that follows "--" into one file name.
  const auto dashes = std::ranges::find(arguments, "--");
  for (auto word = dashes; word != arguments.end() && ++word != arguments.end();)
    file = file ? *file + " " + *word : *word;
  std::size_t inputs = file ? 1 : 0;
  if (!file && dashes != arguments.end()) obstacle = "no file follows --";
  bool smt2 = false;
  for (const std::string& argument : std::span(arguments.begin(), dashes)) {
    const std::size_t mark = argument.find(argument.starts_with('-') ? ':' : '=');
    // Z3 takes one dash or two.
    const std::string name = argument.substr(0, mark).substr(argument.starts_with("--") ? 1 : 0);
    const std::string value = mark == std::string::npos ? "" : argument.substr(mark + 1);
    if (name == "-in" || name == "-file" ||
        (!argument.starts_with('-') && mark == std::string::npos)) {
      ++inputs;
      if (name != "-in") file = name == "-file" ? value : argument;
      continue;
    }
    child_arguments.push_back(argument);
    smt2 = smt2 || name == "-smt2";
    settings.ends_with_model = settings.ends_with_model || name == "-model";
    settings.ends_with_statistics = settings.ends_with_statistics || name == "-st";
    if (name == "-t") settings.timeout_seconds = positive_number(value, 1e-3);
    if (name == "-T") settings.hard_timeout_seconds = positive_number(value, 1);
    if (!argument.starts_with('-')) settings.set(name, value);
    if (argument.starts_with('-') &&
        !is_one_of(name, {"-smt2", "-st", "-t", "-T", "-v", "-nw", "-memory", "-model"}))
      obstacle = "the flag " + argument + " is not known";
  }
  const std::string extension = std::filesystem::path(file.value_or("")).extension();
  const bool other_format = is_one_of(extension, {".dl", ".datalog", ".dimacs", ".cnf", ".wcnf",
                                                  ".opb", ".lp", ".log", ".drat", ".p", ".tptp"});
  has_input = inputs > 0;
  if (inputs != 1) obstacle = "there is not just one input";
  if (other_format && !smt2) obstacle = "the input is not SMT-LIB";
}

bool Invocation::is_regular_file() const {
  std::error_code error;
  return file && std::filesystem::is_regular_file(*file, error);
}

std::string find_z3() {
  // A copy of this program, or a script that calls it, may be called z3. Each one that has been
  // tried is noted in the environment, so that the chain ends.
  const char* const inherited = std::getenv("QUADLOOP_Z3_TRIED");
  const std::string tried = inherited != nullptr ? inherited : ":";
  const auto usable = [&](const std::filesystem::path& path) {
    std::error_code error;
    return access(path.c_str(), X_OK) == 0 && !std::filesystem::is_directory(path, error) &&
           !std::filesystem::equivalent(path, "/proc/self/exe", error) &&
           tried.find(":" + path.string() + ":") == std::string::npos;
  };
  const char* const chosen = std::getenv("QUADLOOP_Z3");
  const std::string name = chosen != nullptr && *chosen != 0 ? chosen : "z3";
  const char* const path = std::getenv("PATH");
  std::string search_path = path != nullptr ? path : "/usr/local/bin:/usr/bin";
  // In a Python environment, active or not, the z3-solver package puts its program beside this one.
  if (std::error_code error; QUADLOOP_IS_IN_WHEEL)
    search_path.insert(
        0, std::filesystem::read_symlink("/proc/self/exe", error).parent_path().string() + ":");
  std::istringstream folders(name.find('/') != std::string::npos ? ":" : search_path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string candidate = std::filesystem::path(folder.empty() ? "." : folder) / name;
    if (!usable(candidate)) continue;
    setenv("QUADLOOP_Z3_TRIED", (tried + candidate + ":").c_str(), 1);
    return candidate;
  }
  throw std::runtime_error(
      name == "z3" ? "found no z3 on PATH other than this program; install Z3 or set QUADLOOP_Z3"
                   : "QUADLOOP_Z3 is '" + name + "', which is not a Z3 that can be run");
}

}  // namespace quadloop::dropin
