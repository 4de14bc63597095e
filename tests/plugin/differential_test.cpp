// Random goals in scopes. No front may contradict plain Z3, a search of a small box, or another
// front, and every model must satisfy its goal.
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <csignal>
#include <set>

#include "quadloop/z3/propagator.hpp"
#include "tests/plugin/fronts.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

constexpr unsigned kMilliseconds = 150;
constexpr int kChecksPerScript = 4;

class GoalGenerator {
 public:
  explicit GoalGenerator(std::uint64_t seed) : random_(seed) {}

  /// `mod` and `div` take only Ints.
  void allow_division(bool allowed) { divides_ = allowed; }

  long between(long least, long most) { return random_.between(least, most); }

  // NOLINTNEXTLINE(misc-no-recursion): at most `depth` levels
  std::string formula(int depth) {
    switch (depth == 0 ? 0 : between(0, 7)) {
      case 1:
        return "(not " + formula(depth - 1) + ")";
      case 2:
        return joined("or", {formula(depth - 1), formula(depth - 1)});
      case 3:
        return joined("=>", {formula(depth - 1), formula(depth - 1)});
      case 4:
        return joined("ite", {side_constraint(), formula(depth - 1), formula(depth - 1)});
      case 5:
        return joined("and", {formula(depth - 1), side_constraint()});
      default:
        return equation();
    }
  }

  std::string side_constraint() {
    const std::vector<std::string> relations{"=", "distinct", "<", "<=", ">", ">="};
    return joined(relations[random_.search().random_below(relations.size())],
                  {variable(), between(0, 1) == 0 ? number(9) : affine()});
  }

 private:
  static std::string joined(const std::string& head, std::initializer_list<std::string> parts) {
    std::string text = "(" + head;
    for (const std::string& part : parts) text += " " + part;
    return text + ")";
  }
  std::string variable() { return {static_cast<char>('x' + between(0, 2))}; }
  std::string number(long size) {
    const long value = between(-size, size);
    return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
  }
  std::string affine() { return joined("+", {joined("*", {number(3), variable()}), number(3)}); }
  std::string product() {
    const std::string factor = between(0, 2) == 0 ? affine() : variable();
    return joined("*", {number(5), factor, between(0, 2) == 0 ? variable() : factor});
  }
  std::string equation() {
    const std::string left = joined("+", {product(), product()});
    if (divides_ && between(0, 2) == 0) {
      const std::string divisor = between(0, 7) == 0 ? "(- 3)" : std::to_string(between(2, 9));
      const std::string divided = joined(between(0, 3) == 0 ? "div" : "mod", {left, divisor});
      return joined(between(0, 2) == 0 ? ">" : "=",
                    {divided, between(0, 2) == 0 ? joined("mod", {variable(), divisor})
                                                 : std::to_string(between(0, 4))});
    }
    const long shape = between(0, 4);
    const std::string right = shape == 0   ? product()
                              : shape == 1 ? affine()
                              : shape == 2 ? "0"
                                           : number(40);
    return between(0, 5) == 0
               ? joined("and", {joined("<=", {left, right}), joined(">=", {left, right})})
               : joined("=", {left, right});
  }

  Generator random_;
  bool divides_ = false;
};

bool has_small_model(const z3::expr& goal, const std::vector<z3::expr>& constants) {
  for (int code = 0; code < 7 * 7 * 7; ++code) {
    z3::model model(goal.ctx());
    int rest = code;
    for (const z3::expr& constant : constants) {
      z3::func_decl declaration = constant.decl();
      z3::expr value = goal.ctx().num_val(rest % 7 - 3, constant.get_sort());
      model.add_const_interp(declaration, value);
      rest /= 7;
    }
    if (model.eval(goal).is_true()) return true;
  }
  return false;
}

/// The answer to each check, with "wrong model" where the model makes the goal false.
std::vector<std::string> answers_in(const std::string& output) {
  std::vector<std::string> answers;
  for (const std::string& line : split(output, '\n')) {
    if (line == "sat" || line == "unsat" || line == "unknown") answers.push_back(line);
    if (line == "false" && answers.back() == "sat") answers.back() = "wrong model";
  }
  answers.resize(kChecksPerScript, "unknown");
  return answers;
}

struct Script {
  std::string declarations, base, text;
  std::vector<std::string> goals;
};

Script draw_script(GoalGenerator& generator, int round) {
  Script script;
  for (const char name : {'x', 'y', 'z'}) {
    const bool real = round % 4 == 0 || (round % 4 == 1 && generator.between(0, 1) == 0);
    script.declarations += std::string("(declare-const ") + name + (real ? " Real)" : " Int)");
  }
  generator.allow_division(round % 4 == 3);
  script.base = generator.side_constraint();
  script.text = script.declarations + "(set-option :timeout " + std::to_string(kMilliseconds) +
                ")(assert " + script.base + ")";
  for (int check = 0; check < kChecksPerScript; ++check) {
    std::string goal = "(and " + generator.formula(2);
    goal += " " +
            (generator.between(0, 2) == 0 ? generator.formula(1) : generator.side_constraint()) +
            ")";
    script.text += "(push)(assert " + goal + ")(check-sat)(eval (and " + script.base + " " + goal +
                   ") :completion true)(pop)\n";
    script.goals.push_back(goal);
  }
  return script;
}

z3::expr_vector formulas_of(z3::context& context, const Script& script, std::size_t goal) {
  return context.parse_string(
      (script.declarations + "(assert " + script.base + ")(assert " + script.goals[goal] + ")")
          .c_str());
}

void print_embedded_answers(const Script& script, int descriptor) {
  z3::context context;
  z3::solver solver(context, z3::solver::simple());
  Propagator propagator(solver);
  solver.set("timeout", kMilliseconds);
  solver.add(formulas_of(context, script, 0)[0]);
  for (std::size_t i = 0; i < script.goals.size(); ++i) {
    const z3::expr_vector formulas = formulas_of(context, script, i);
    solver.push();
    solver.add(formulas[1]);
    const z3::check_result result = propagator.check();
    dprintf(descriptor, "%s\n",
            judged(result, result == z3::sat ? solver.get_model() : z3::model(context),
                   z3::mk_and(formulas))
                .c_str());
    solver.pop();
    dprintf(descriptor, "%s\n", by_tactic(formulas, kMilliseconds).c_str());
  }
}

/// The propagator's and the tactic's answer to each goal. Z3 can overrun its time limit for ever,
/// so they run in a process that an alarm ends.
std::vector<std::string> embedded_answers(const Script& script) {
  const Scratch scratch;
  const std::string path = scratch.write("answers", "");
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGALRM, SIG_DFL);
    alarm(4);
    try {
      print_embedded_answers(script, open(path.c_str(), O_WRONLY));
    } catch (const z3::exception& error) {
      // A time limit that ends between two calls cancels the next.
      _exit(std::string_view(error.msg()).ends_with("canceled") ? 0 : 1);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  BOOST_REQUIRE_MESSAGE(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM),
                        "status " << status << " on " << script.text);
  std::vector<std::string> answers = split(read_file(path), '\n');
  answers.resize(2 * script.goals.size(), "unknown");
  return answers;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(differential_suite)

BOOST_AUTO_TEST_CASE(no_front_contradicts_z3_or_brute_force) {
  GoalGenerator generator(41);
  std::map<std::string, int> totals;
  for (int round = 0; round < rounds(50); ++round) {
    const Script script = draw_script(generator, round);
    const auto plain =
        answers_in(bench::run_process({z3_program(), "-in"}, script.text, {5, 0}).out);
    const auto dropin =
        answers_in(bench::run_process({dropin_program(), "-in"}, script.text, {5, 0}).out);
    z3::context context;
    std::vector<z3::expr> constants;
    for (const char* name : {"x", "y", "z"})
      constants.push_back(script.declarations.find(name + std::string(" Real")) != std::string::npos
                              ? context.real_const(name)
                              : context.int_const(name));
    const std::vector<std::string> embedded = embedded_answers(script);
    for (std::size_t i = 0; i < script.goals.size(); ++i) {
      const z3::expr_vector formulas = formulas_of(context, script, i);
      const std::string& propagated = embedded[2 * i];
      // A model of plain Z3 that is wrong says nothing about us.
      std::set<std::string> said{dropin[i], propagated, embedded[2 * i + 1],
                                 plain[i] == "wrong model" ? "unknown" : plain[i]};
      if (has_small_model(z3::mk_and(formulas), constants)) said.insert("sat");
      said.erase("unknown");
      BOOST_REQUIRE_MESSAGE(said.empty() || said == std::set<std::string>{"sat"} ||
                                said == std::set<std::string>{"unsat"},
                            script.declarations << formulas << " drop-in " << dropin[i]
                                                << ", propagator " << propagated << ", plain "
                                                << plain[i]);
      ++totals[dropin[i]];
    }
  }
  BOOST_TEST_MESSAGE("sat " << totals["sat"] << ", unsat " << totals["unsat"] << ", unknown "
                            << totals["unknown"]);
  BOOST_CHECK(totals["sat"] > 20 && totals["unsat"] > 20);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
