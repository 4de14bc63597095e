#include "benchmarks/compare/methods.hpp"

#include <cmath>
#include <sstream>

#include "benchmarks/compare/judge.hpp"
#include "benchmarks/compare/worker.hpp"
#include "benchmarks/support/pari.hpp"
#include "benchmarks/templates/sygus.hpp"
#include "benchmarks/templates/templates.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/quadloop.hpp"

namespace quadloop::bench {
namespace {

using Command = std::vector<std::string>;

struct Variant {
  const char* name;
  std::optional<Template> method;  // none for SyGuS
  Domain sort;

  const char* logic() const { return sort == Domain::kInteger ? "QF_NIA" : "QF_NRA"; }
  bool applies(const Task& task) const {
    return task.kind == Task::Kind::kLoop && is_system_of_equations(task.problem()) &&
           (sort == Domain::kInteger || task.problem().domain == Domain::kRational);
  }
};
constexpr std::array<Variant, 6> kVariants{
    {{"coefficient/real", Template::kCoefficient, Domain::kRational},
     {"coefficient/int", Template::kCoefficient, Domain::kInteger},
     {"recurrence/real", Template::kRecurrence, Domain::kRational},
     {"recurrence/int", Template::kRecurrence, Domain::kInteger},
     {"sygus/real", std::nullopt, Domain::kRational},
     {"sygus/int", std::nullopt, Domain::kInteger}}};

Attempt run_quadloop(const Task& task, const Conditions& conditions) {
  const WorkerReply reply = ask_worker(task, conditions);
  Attempt attempt{reply.status == "timeout" ? Outcome::kTimeout : Outcome::kUnknown, reply.seconds,
                  reply.start_seconds};
  if (reply.status == "no-loop") attempt.outcome = judge_refusal(task);
  if (reply.status == "sat") attempt.outcome = judge_zero(task, reply.point);
  if (reply.status == "loop")
    attempt.outcome = judge_loop(task.problem(), parse_loops(reply.json, task.problem())[0]);
  return attempt;
}

Outcome judge_template_reply(const Problem& problem, const SmtReply& reply) {
  if (reply.status != "sat")
    return reply.status == "timeout" ? Outcome::kTimeout : Outcome::kUnknown;
  std::map<std::string, Rational> values;
  for (const auto& [name, text] : reply.values) {
    const auto value = rational_of(text);
    if (!value) return Outcome::kIrrational;
    values[name] = *value;
  }
  return judge_loop(problem, loop_of(problem, values));
}

/// A useless model does not end the search, and no one query may take the time of all the others.
Attempt run_template(const Variant& variant, const Command& solver, const Task& task,
                     const Conditions& conditions) {
  const Problem problem = task.problem();
  Attempt attempt;
  bool all_unsat = true;
  const bool exhausted = for_each_query(
      problem, variant.method.value(), variant.sort, [&](const TemplateQuery& query) {
        const double left = conditions.timeout_seconds - attempt.seconds;
        if (left < conditions.timeout_seconds / 25) {
          attempt.outcome = std::min(attempt.outcome, Outcome::kTimeout);
          return false;
        }
        const bool last = query.later_shapes == 0 && variant.method == Template::kCoefficient;
        const SmtReply reply = ask_solver(solver, variant.logic(), query.text, query.unknowns,
                                          {last ? left : left / 3, conditions.megabytes});
        attempt.seconds += reply.seconds;
        attempt.start_seconds += reply.start_seconds;
        if (reply.status == "unsat") return true;
        all_unsat = false;
        const Outcome outcome = judge_template_reply(problem, reply);
        if (outcome <= attempt.outcome)
          attempt.detail = query.label + (reply.trouble.empty() ? "" : ": " + reply.trouble);
        attempt.outcome = std::min(attempt.outcome, outcome);
        return outcome != Outcome::kValid;
      });
  // That no template fits is no proof, so it counts where it is right and costs nothing where not.
  if (exhausted && all_unsat && task.positive == false) attempt.outcome = Outcome::kRefusal;
  return attempt;
}

/// SyGuS has no way to mark the end of a warm-up, so a trivial problem is timed for the start.
Attempt run_sygus(const Variant& variant, const Command& cvc5, const Task& task,
                  const Conditions& conditions) {
  const Command command{cvc5[0], "--lang", "sygus2", "--dag-thresh=0"};
  const auto run = [&](const Problem& problem, double seconds) {
    return run_process(command, sygus_query(problem, variant.sort),
                       {seconds, conditions.megabytes});
  };
  const double start = run(parse_infix("x = x"), 10).seconds;
  const Problem problem = task.problem();
  const ProcessResult result = run(problem, start + conditions.timeout_seconds);
  const auto loop = loop_of_sygus_answer(problem, variant.sort, result.out);
  return {loop               ? judge_loop(problem, *loop)
          : result.timed_out ? Outcome::kTimeout
                             : Outcome::kUnknown,
          std::max(result.seconds - start, start / 100), start,
          loop || result.timed_out ? "" : (result.out + result.err).substr(0, 200)};
}

Attempt run_goal(const Command& solver, const Task& task, const Conditions& conditions) {
  const SmtReply reply = ask_solver(solver, "ALL", task.text, constants_of(task),
                                    {conditions.timeout_seconds, conditions.megabytes});
  const Outcome outcome = reply.status == "sat"       ? judge_model(task, reply)
                          : reply.status == "unsat"   ? judge_refusal(task)
                          : reply.status == "timeout" ? Outcome::kTimeout
                                                      : Outcome::kUnknown;
  return {outcome, reply.seconds, reply.start_seconds, reply.trouble};
}

Attempt run_qfsolve(const Command& gp, const Task& task, const Conditions& conditions) {
  const Problem problem = task.problem();
  const SparseForm form(problem.equations[0], problem.variables.size());
  const std::string warm_up = "G = " + pari_matrix(form.gram(problem.locals())) +
                              "; qfsolve([5,1,0;1,-7,2;0,2,3]); print(\"start\")\n";
  const std::string timed =
      "r = qfsolve(G); print(strjoin(if (type(r) == \"t_INT\", [0], Vec(Mat(r)[,1])), \" \"))\n";
  const ProcessResult result =
      run_process({gp[0], "-q", "-f", "-s", "256M", "-D", "nbthreads=1"}, warm_up,
                  {conditions.timeout_seconds, conditions.megabytes, 1}, timed);
  const double start = result.line_seconds.empty() ? result.seconds : result.line_seconds[0];
  if (result.line_seconds.size() < 2)
    return {result.timed_out ? Outcome::kTimeout : Outcome::kUnknown, result.seconds - start,
            start};
  Point point;
  std::istringstream words(result.out.substr(result.out.find('\n')));
  for (std::string word; words >> word;) point.push_back(Rational::parse(word).value());
  return {judge_zero(task, point), result.line_seconds[1] - start, start};
}

}  // namespace

std::vector<Method> methods_for(const Programs& programs) {
  const auto is_kind = [](Task::Kind kind) {
    return [kind](const Task& task) { return task.kind == kind; };
  };
  std::vector<Method> methods{{"quadloop", std::not_fn(is_kind(Task::Kind::kGoal)), run_quadloop}};
  for (const Variant& variant : kVariants) {
    for (const char* solver : {"z3", "z3-new", "cvc5", "yices"}) {
      if (programs.at(solver).empty() || (!variant.method && solver != std::string("cvc5")))
        continue;
      methods.push_back({std::string(variant.name) + "/" + solver,
                         [&variant](const Task& task) { return variant.applies(task); },
                         [&variant, command = programs.at(solver)](const Task& task,
                                                                   const Conditions& conditions) {
                           return (variant.method ? run_template : run_sygus)(variant, command,
                                                                              task, conditions);
                         }});
    }
  }
  for (const std::string name : {"quadloop-z3", "z3", "z3-new", "cvc5", "pari"}) {
    if (programs.at(name).empty()) continue;
    const auto run = name == "pari" ? run_qfsolve : run_goal;
    methods.push_back(
        {name, is_kind(name == "pari" ? Task::Kind::kPoint : Task::Kind::kGoal),
         [run, command = programs.at(name)](const Task& task, const Conditions& conditions) {
           return run(command, task, conditions);
         }});
  }
  return methods;
}

std::size_t export_queries(const Task& task, const std::filesystem::path& folder) {
  constexpr std::size_t kMostForOneTemplate = 200;
  const auto plain = [](std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
    return name.substr(0, 60);
  };
  const std::filesystem::path place =
      folder / plain(task.suite) / (plain(task.name) + "-" + task.fingerprint().substr(0, 4));
  std::size_t written = 0;
  const auto write = [&](const std::string& name, const std::string& script,
                         const char* extension = ".smt2") {
    std::filesystem::create_directories(place);
    if (!(std::ofstream(place / (plain(name) + extension)) << script << std::flush))
      throw InputError("cannot write to " + place.string());
    ++written;
  };
  if (task.kind == Task::Kind::kGoal)
    write("goal", script_of("ALL", task.text, constants_of(task)));
  for (const Variant& variant : kVariants) {
    if (!variant.applies(task)) continue;
    if (!variant.method) {
      write(variant.name, sygus_query(task.problem(), variant.sort), ".sy");
      continue;
    }
    const std::size_t enough = written + kMostForOneTemplate;
    for_each_query(task.problem(), variant.method.value(), variant.sort,
                   [&](const TemplateQuery& query) {
                     write(variant.name + ("-" + query.label),
                           script_of(variant.logic(), query.text, query.unknowns));
                     return written < enough;
                   });
  }
  return written;
}

}  // namespace quadloop::bench
