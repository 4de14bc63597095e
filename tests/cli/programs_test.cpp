// The printed programs, through the real Boogie, Dafny, C compiler and Python.
#include "quadloop/programs.hpp"

#include <boost/test/unit_test.hpp>
#include <sstream>

#include "tests/support/verifiers.hpp"

namespace quadloop::test {
namespace {

struct Case {
  Problem problem;
  SynthesisAnswer answer;

  std::string in(Language language) const {
    std::ostringstream out;
    write_program(out, problem, answer, language, {false, 4});
    return out.str();
  }
};

std::vector<Case> cases() {
  std::vector<Case> all;
  const auto add = [&](const std::string& text, const Settings& settings,
                       const std::vector<std::string>& names = {}) {
    Problem problem = problem_with(text, settings);
    if (!names.empty()) problem.variables = names;
    all.push_back({problem, synthesise(problem, options_of(settings).search)});
  };
  add("x^2 + y^2 = 1", {{"count", "2"}});
  add("x^2 - 61y^2 = 1", {{"domain", "integer"}});
  add("q*y + r = x", {{"domain", "integer"}, {"params", "x,y"}});
  add("x^2 + 3y^2 = p^2", {{"params", "p"}});
  add("t = 2a + 1 && s = (a+1)^2", {{"domain", "integer"}, {"augment", "true"}});
  add("3x^2 + 5x*y - 7y^2 + z^2 + x/2 = 11", {{"move-all", "true"}});
  add("x^2 + y^2 + z^2 = 2z + 3", {{"linear", "true"}, {"init", "x=0,y=0,z=3"}});
  add("x = n^3 && y = 3n^2 + 3n + 1 && z = 6n + 6", {{"domain", "integer"}});
  add("x^2 + y^2 + z^2 = 3x*y*z", {{"init", "x=1,y=1,z=2"}, {"domain", "integer"}});
  add("y^2 = x^3 && y > 1", {});
  add("x + y = n && y >= 0 && n <= 0", {{"params", "n"}});
  add("a*b + c*d + e*f = g + h + i + j", {{"move-all", "true"}, {"params", "j"}},
      {"real", "while", "a b", "a_b", "x@1", "é", "*/ \"\n//", "coding: utf-16 ?\?/", "Fraction",
       "NULL"});
  return all;
}

/// The program with one more invariant, which is false.
std::string falsified(std::string program, const std::string& invariant) {
  return program.insert(program.find("    invariant"), invariant);
}

std::string states_of(const Case& example) {
  Point inputs(example.problem.variables.size());
  for (const Variable v : example.problem.parameters) inputs[v] = -12;
  std::string text;
  for (const Loop& loop : std::get<Loops>(example.answer).loops) {
    State state = loop.initial;
    for (int step = 0; step < 4; ++step, advance(loop, state)) {
      for (const Variable v : example.problem.locals())
        text += evaluate(state[v], inputs).str() + " ";
      text.back() = '\n';
    }
  }
  return text;
}

bench::ProcessResult run(const Case& example, Language language) {
  return run_program(example.in(language), language,
                     std::vector<std::string>(example.problem.parameters.size(), "-12"));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(programs_suite)

BOOST_AUTO_TEST_CASE(boogie_and_dafny_verify_them) {
  for (const Case& example : cases()) {
    const std::string verified = " " +
                                 std::to_string(std::get<Loops>(example.answer).loops.size()) +
                                 " verified, 0 errors\n";
    BOOST_CHECK_MESSAGE(
        run_boogie(example.in(Language::kBoogie), "quadloop-z3").ends_with(verified),
        example.in(Language::kBoogie));
    BOOST_CHECK_MESSAGE(run_dafny(example.in(Language::kDafny), "quadloop-z3").ends_with(verified),
                        example.in(Language::kDafny));
  }
  BOOST_CHECK(
      run_boogie(falsified(cases()[2].in(Language::kBoogie), "invariant q == 0;\n"), "quadloop-z3")
          .ends_with(" 0 verified, 1 error\n"));
}

BOOST_AUTO_TEST_CASE(c_and_python_print_the_orbit_and_assert_the_invariant) {
  for (const Language language : {Language::kC, Language::kPython}) {
    for (const Case& example : cases()) {
      const bench::ProcessResult result = run(example, language);
      BOOST_CHECK_EQUAL(result.out + result.err, states_of(example));
    }
    Case broken = cases()[0];
    std::get<Loops>(broken.answer).loops[0].update[0].value.constant =
        Rational(1, pow(Integer(10), 30));
    BOOST_CHECK(run(broken, language).err.find("Assertion") != std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(plots_are_well_formed_and_number_their_states) {
  for (Case example : cases()) {
    example.problem.variables[0] = "<b>&\"";
    std::ostringstream svg;
    write_plot(svg, example.problem, std::get<Loops>(example.answer).loops[0], 5);
    const std::string count =
        "import sys, xml.dom.minidom as m; "
        "print(len(m.parse(sys.stdin.buffer).getElementsByTagName('circle')))";
    BOOST_CHECK_EQUAL(bench::run_process({"python3", "-c", count}, svg.str()).out, "5\n");
    BOOST_CHECK_EQUAL(svg.str().find("#3b74b8") != std::string::npos,
                      example.problem.locals().size() == 2);
    BOOST_CHECK(svg.str().find("nan") == std::string::npos);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
