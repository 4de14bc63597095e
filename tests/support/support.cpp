#include "tests/support/support.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace quadloop::test {

int rounds(int base) {
  const char* scale = std::getenv("QUADLOOP_TEST_SCALE");
  return base * (scale != nullptr ? std::stoi(scale) : 1);
}

Deadline patience() { return Deadline::after(std::chrono::seconds(60)); }

std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(QUADLOOP_SOURCE_DIR) / relative;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text);
  for (std::string part; std::getline(in, part, separator);) parts.push_back(part);
  return parts;
}

std::vector<std::vector<std::string>> read_table(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  for (const std::string& line : split(read_file(source_path(name)), '\n')) {
    if (!line.empty() && line[0] != '#') rows.push_back(split(line, '\t'));
  }
  if (rows.size() < 2) throw std::runtime_error(name + " has no rows");
  rows.erase(rows.begin());
  return rows;
}

namespace {

std::string fault_in_first_steps(const Problem& problem, const Loop& loop) {
  std::vector<State> seen;
  // A rational rotation of finite order has order at most 6.
  for (State state = loop.initial; seen.size() < 8; advance(loop, state)) {
    if (std::ranges::find(seen, state) != seen.end()) return "a loop that repeats";
    for (const Quadratic& equation : problem.equations) {
      if (!substitute(equation, state).is_zero()) return "a loop that leaves the invariant";
    }
    seen.push_back(state);
  }
  return "";
}

}  // namespace

Options options_of(const Settings& settings) {
  Options options;
  for (const auto& [name, value] : settings) set_option(options, name, value);
  return options;
}

Problem problem_with(const std::string& infix, const Settings& settings) {
  return restate(parse_infix(infix), options_of(settings).problem);
}

std::string classify(const Problem& problem, const SearchOptions& options) {
  const SynthesisAnswer answer = synthesise(problem, options, patience());
  if (const auto* unknown = std::get_if<Unknown>(&answer))
    return "unknown: " + unknown->reason.message;
  if (const auto* refuted = std::get_if<Refuted>(&answer)) {
    const ReasonKind kind = refuted->reason.kind;
    return std::string(kind == ReasonKind::kNoSolution     ? "none"
                       : kind == ReasonKind::kFinitelyMany ? "finite"
                                                           : name_of(kind));
  }
  for (const Loop& loop : std::get<Loops>(answer).loops) {
    if (std::string fault = fault_in_first_steps(problem, loop); !fault.empty()) return fault;
  }
  return "infinite";
}

std::string run_z3(const std::string& script) {
  const bench::ProcessResult result = bench::run_process({"z3", "-in"}, script, {60, 0});
  if (result.status == 127) throw std::runtime_error("z3 is not installed");
  return result.out;
}

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "quadloop-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  path_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

}  // namespace quadloop::test
