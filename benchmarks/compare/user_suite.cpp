#include "benchmarks/compare/user_suite.hpp"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <sstream>

#include "benchmarks/compare/problem_table.hpp"
#include "benchmarks/support/generator.hpp"
#include "quadloop/z3/smtlib.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::bench {
namespace {

/// Reads the problem once, so that a bad one is reported before any solver starts.
Task checked(Task task, std::size_t line) {
  try {
    const Problem problem = task.problem();
    if (problem.unsupported) throw InputError(*problem.unsupported);
    const SynthesisAnswer answer = synthesise(
        problem, {},
        task.positive ? Deadline::after_polls(1) : Deadline::after(std::chrono::seconds(1)));
    if (!task.positive && !std::holds_alternative<Unknown>(answer))
      task.positive = std::holds_alternative<Loops>(answer);
    return task;
  } catch (const InputError& error) {
    throw InputError(error.what(), line, std::max<std::size_t>(error.column(), 1));
  }
}

std::vector<Task> checked(const ProblemTable& table) {
  std::vector<Task> tasks;
  tasks.reserve(table.tasks.size());
  for (const auto& [line, task] : table.tasks) tasks.push_back(checked(task, line));
  return tasks;
}

/// A script that states its status, or is no system of equations, is a goal.
Task task_of_script(const std::string& suite, const std::string& name, const std::string& script) {
  Task goal{suite, name, Task::Kind::kGoal, ""};
  for (std::string_view rest = smt2::skip_blanks(script); !rest.empty();) {
    const std::string_view command =
        rest.substr(0, smt2::Splitter().scan(rest).value_or(rest.size()));
    rest = smt2::skip_blanks(rest.substr(command.size()));
    const auto parts = smt2::elements(command, 3);
    if (parts.size() == 3 && parts[1] == ":status" && parts[2] != "unknown")
      goal.positive = parts[2] == "sat";
    if (!parts.empty() && (parts[0] == "check-sat" || parts[0] == "exit")) break;
    if (parts.empty() || !parts[0].starts_with("set-")) goal.text.append(command) += '\n';
  }
  if (goal.positive) return goal;
  const Problem problem = parse_smtlib(script);
  if (!is_system_of_equations(problem)) return goal;
  Problem plain = problem;
  std::string order;
  for (std::size_t v = 0; v < plain.variables.size(); ++v)
    order += (v > 0 ? "," : "") + (plain.variables[v] = "x" + std::to_string(v + 1));
  return checked(
      {suite,
       name,
       Task::Kind::kLoop,
       infix_of(plain),
       {{"vars", order}, {"domain", problem.domain == Domain::kInteger ? "integer" : "rational"}}},
      1);
}

std::vector<Task> tasks_of_file(const std::string& suite, const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(std::generic_category().message(errno));
  std::ostringstream bytes;
  bytes << file.rdbuf();
  const std::string text = decode_text(bytes.str());
  if (is_smtlib(text)) return {task_of_script(suite, path.filename(), text)};
  if (const auto table = read_problem_table(suite, text)) {
    for (const std::string& warning : table->warnings)
      std::cerr << "quadloop-bench: " << printable(path.string() + ":" + warning) << '\n';
    return checked(*table);
  }
  std::vector<Task> tasks;
  std::istringstream lines(text);
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    if (!is_blank_infix(line))
      tasks.push_back(checked(
          {suite, path.filename().string() + ":" + std::to_string(number), Task::Kind::kLoop, line},
          number));
  }
  return tasks;
}

}  // namespace

std::vector<Task> tasks_of_table(const std::string& suite, std::string_view table) {
  return checked(read_problem_table(suite, table).value());
}

std::vector<Task> tasks_of_path(const std::filesystem::path& path) {
  std::vector<std::filesystem::path> files{path};
  if (std::filesystem::is_directory(path)) {
    files.clear();
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path)) {
      if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.'))
        files.push_back(entry.path());
    }
    std::ranges::sort(files);
  }
  std::vector<Task> tasks;
  for (const std::filesystem::path& file : files) {
    try {
      std::ranges::move(tasks_of_file(path, file), std::back_inserter(tasks));
    } catch (const InputError& error) {
      const std::string position = error.line() == 0 ? ""
                                                     : ":" + std::to_string(error.line()) + ":" +
                                                           std::to_string(error.column());
      throw InputError(file.string() + position + ": " + error.what());
    }
  }
  if (tasks.empty()) throw InputError(path.string() + ": there is no problem in it");
  return tasks;
}

}  // namespace quadloop::bench
