#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "benchmarks/support/generator.hpp"
#include "benchmarks/support/process.hpp"
#include "quadloop/quadloop.hpp"

namespace quadloop::test {

using bench::Generator;

/// The rounds of a property test: `base`, times the environment's QUADLOOP_TEST_SCALE.
int rounds(int base);

/// Long enough never to matter, unless a search does not end.
Deadline patience();

std::filesystem::path source_path(const std::string& relative);
std::string read_file(const std::filesystem::path& path);
std::vector<std::string> split(const std::string& text, char separator);
/// The rows of a table in the source tree, without comments and header.
std::vector<std::vector<std::string>> read_table(const std::string& name);

/// Options by name, as on the command line.
using Settings = std::map<std::string, std::string>;
Options options_of(const Settings& settings);
Problem problem_with(const std::string& infix, const Settings& settings);

/// "none", "finite" or "infinite" by `synthesise`, and otherwise the reason that it gives.
/// A loop is also run for some steps, as a check that owes nothing to the checker.
std::string classify(const Problem& problem, const SearchOptions& options = {});

/// The output of a stock Z3 on a script.
std::string run_z3(const std::string& script);

/// A folder that is removed with the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  const std::filesystem::path& path() const { return path_; }
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace quadloop::test
