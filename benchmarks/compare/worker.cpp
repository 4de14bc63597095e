#include "benchmarks/compare/worker.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "benchmarks/support/figures.hpp"
#include "benchmarks/support/process.hpp"
#include "quadloop/quadloop.hpp"

namespace quadloop::bench {

void serve_as_worker(std::istream& in, std::ostream& out) {
  const auto request = nlohmann::json::parse(in);
  const Task task{"", "", Task::Kind::kLoop, request.at("text"), request.at("options")};
  const SearchOptions options{request.at("seed")};
  for (const char* warm_up : {"5u^2 + u*v - 7v^2 = 1000003", "3u*v + w = p && u + 2v = w",
                              "p = u^3 + v && w = u^2 + 5"}) {
    synthesise(parse_infix(warm_up));
    synthesise(Task{"", "", Task::Kind::kLoop, warm_up, {{"params", "v"}}}.problem());
  }
  out << "start" << std::endl;
  const auto timed = [&](auto answer, auto decide) {
    Problem problem;
    const double seconds = seconds_of([&] { answer = decide(problem = task.problem()); }, 0);
    write_json(out, problem, answer, {true, 0, seconds});
  };
  if (request.at("point"))
    return timed(SolveAnswer(), [&](const Problem& problem) { return solve(problem, options); });
  timed(SynthesisAnswer(), [&](const Problem& problem) { return synthesise(problem, options); });
}

WorkerReply ask_worker(const Task& task, const Conditions& conditions) {
  const nlohmann::json request{{"text", task.text},
                               {"options", task.options},
                               {"seed", conditions.seed},
                               {"point", task.kind == Task::Kind::kPoint}};
  const ProcessResult result =
      run_process({sibling_program("quadloop-bench"), "worker"}, request.dump(),
                  {conditions.timeout_seconds, conditions.megabytes, 1});
  WorkerReply reply{result.timed_out ? "timeout" : "unknown"};
  reply.start_seconds = result.line_seconds.empty() ? result.seconds : result.line_seconds[0];
  reply.seconds = result.seconds - reply.start_seconds;
  if (result.line_seconds.size() < 2) return reply;
  reply.json = result.out.substr(result.out.find('\n') + 1);
  const auto answer = nlohmann::json::parse(reply.json);
  reply.status = answer.at("status");
  reply.seconds = answer.at("seconds");
  for (const auto& name :
       reply.status == "sat" ? answer.at("variables") : nlohmann::json::array()) {
    reply.point.push_back(
        Rational::parse(answer.at("solutions").at(0).at(name.get<std::string>()).get<std::string>())
            .value());
  }
  return reply;
}

}  // namespace quadloop::bench
