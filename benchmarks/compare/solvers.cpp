#include "benchmarks/compare/solvers.hpp"

#include <sstream>
#include <thread>

#include "quadloop/problem.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::bench {
namespace {

std::string prologue(const std::string& logic) {
  return "(set-option :produce-models true)\n(set-logic " + logic + ")\n";
}

std::string epilogue(const std::vector<std::string>& unknowns) {
  std::string list;
  for (const std::string& unknown : unknowns) list += (list.empty() ? "" : " ") + unknown;
  return "\n(check-sat)\n" + (list.empty() ? "" : "(get-value (" + list + "))\n");
}

}  // namespace

Programs find_programs(const std::map<std::string, std::string>& paths) {
  struct Known {
    std::string name;
    std::vector<std::string> places, arguments;
  };
  const std::vector<Known> known{
      {"z3", {"z3"}, {"-in"}},
      {"z3-new", {sibling_program("../wheels/z3/bin/z3")}, {"-in"}},
      {"cvc5", {"cvc5"}, {"--lang", "smt2"}},
      {"yices", {"yices-smt2", sibling_program("../wheels/yices/bin/yices-smt2")}, {}},
      {"quadloop-z3", {sibling_program("quadloop-z3")}, {"-in"}},
      {"pari", {"gp"}, {}}};
  Programs programs;
  for (const Known& program : known) {
    std::vector<std::string>& command = programs[program.name];
    for (const std::string& place :
         paths.contains(program.name) ? std::vector{paths.at(program.name)} : program.places) {
      if (const auto found = find_program(place); found && command.empty()) command = {*found};
    }
    if (!command.empty())
      command.insert(command.end(), program.arguments.begin(), program.arguments.end());
  }
  for (const auto& [name, path] : paths) {
    if (!programs.contains(name))
      throw InputError("option peer: there is no peer called '" + name + "'");
  }
  return programs;
}

std::map<std::string, std::string> versions_of(const Programs& programs) {
  std::map<std::string, std::string> versions{{"quadloop", QUADLOOP_VERSION}};
  for (const auto& [name, command] : programs) {
    const std::string printed =
        command.empty()
            ? "skipped"
            : run_process({command[0], name == "pari" ? "--version-short" : "--version"}, "",
                          {10, 0})
                  .out;
    std::istringstream words(printed);
    std::string word;
    while (words >> word && std::isdigit(static_cast<unsigned char>(word[0])) == 0) continue;
    versions[name] = word;
  }
  return versions;
}

std::string describe_hardware() {
  std::ifstream info("/proc/cpuinfo");
  std::string model = "unknown processor";
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) model = line.substr(line.find(':') + 2);
  }
  return model + ", " + std::to_string(std::thread::hardware_concurrency()) + " cores";
}

std::string script_of(const std::string& logic, const std::string& body,
                      const std::vector<std::string>& unknowns) {
  return prologue(logic) + body + epilogue(unknowns);
}

SmtReply ask_solver(const std::vector<std::string>& command, const std::string& logic,
                    const std::string& body, const std::vector<std::string>& unknowns,
                    const ProcessLimits& limits) {
  const std::string sort = logic == "QF_NRA" ? "Real" : "Int";
  const std::string declaration = "(declare-const warm-up " + sort + ")";
  const std::string warm_up =
      prologue(logic) + declaration +
      "(assert (= (* warm-up warm-up) 4))(assert (> warm-up 0))(check-sat)(reset)\n" +
      prologue(logic) + declaration + "(echo \"start\")\n";
  ProcessLimits after_start = limits;
  after_start.free_lines = 2;
  const ProcessResult result =
      run_process(command, warm_up, after_start, body + epilogue(unknowns));
  SmtReply reply{result.timed_out ? "timeout" : "unknown"};
  reply.start_seconds = result.line_seconds.size() > 1 ? result.line_seconds[1] : result.seconds;
  reply.seconds = (result.line_seconds.size() > 2 ? result.line_seconds[2] : result.seconds) -
                  reply.start_seconds;
  std::istringstream lines(result.out);
  std::string line;
  for (int i = 0; i < 3; ++i) std::getline(lines, line);
  if (!lines || !smt2::is_one_of(line, {"sat", "unsat", "unknown"})) {
    if (!result.timed_out)
      reply.trouble =
          (lines ? line : "exit status " + std::to_string(result.status) + " " + result.err)
              .substr(0, 200);
    return reply;
  }
  reply.status = line;
  const std::string rest(std::istreambuf_iterator<char>(lines), {});
  for (const std::string_view entry : smt2::elements(rest)) {
    if (const auto pair = smt2::elements(entry); pair.size() == 2)
      reply.values.emplace_back(pair[0], pair[1]);
  }
  if (reply.status == "sat" && reply.values.size() != unknowns.size())
    return {result.timed_out ? "timeout" : "unknown",
            {},
            reply.seconds,
            reply.start_seconds,
            "sat without a model"};
  return reply;
}

// NOLINTNEXTLINE(misc-no-recursion): a solver's numerals nest two or three deep
std::optional<Rational> rational_of(std::string_view value) {
  if (const auto plain = Rational::parse(value)) return plain->is_integer() ? plain : std::nullopt;
  const auto parts = smt2::elements(value);
  const auto first = parts.size() > 1 && smt2::is_one_of(parts[0], {"-", "/"})
                         ? rational_of(parts[1])
                         : std::nullopt;
  if (first && parts.size() == 2) return -*first;
  const auto second = first ? rational_of(parts[2]) : std::nullopt;
  return second && parts[0] == "/" ? std::optional(*first / *second) : std::nullopt;
}

}  // namespace quadloop::bench
