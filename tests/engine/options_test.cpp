#include <boost/test/unit_test.hpp>
#include <set>

#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

std::string verdict(const std::string& text, const Settings& settings) {
  return classify(problem_with(text, settings), options_of(settings).search);
}

std::vector<Loop> loops_of(const std::string& text, const Settings& settings) {
  return std::get<Loops>(
             synthesise(problem_with(text, settings), options_of(settings).search, patience()))
      .loops;
}

bool is_linear(const Loop& loop) {
  return std::ranges::all_of(loop.update,
                             [](const Assignment& step) { return step.value.constant.is_zero(); });
}

std::size_t changing_variables(const Loop& loop) {
  std::set<std::size_t> changing;
  State state = loop.initial;
  for (std::size_t step = 0; step <= state.size(); ++step, advance(loop, state)) {
    for (std::size_t v = 0; v < state.size(); ++v) {
      if (state[v] != loop.initial[v]) changing.insert(v);
    }
  }
  return changing.size();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(options_suite)

BOOST_AUTO_TEST_CASE(published_invariants_get_inductive_loops_under_every_option) {
  for (const auto& row : read_table("benchmarks/suites/invariants.tsv")) {
    Settings settings{{"domain", row[1]}};
    if (row[2] != "-") settings["params"] = row[2];
    if (row[3] != "-") settings["init"] = row[3];
    for (const Settings::value_type& extra :
         Settings{{"seed", "0"}, {"augment", "true"}, {"count", "3"}, {"move-all", "true"}}) {
      Settings both = settings;
      both.insert(extra);
      BOOST_TEST_CONTEXT(row[0] << " with " << extra.first) {
        BOOST_REQUIRE_EQUAL(verdict(row[4], both), "infinite");
        const std::vector<Loop> loops = loops_of(row[4], both);
        BOOST_CHECK_EQUAL(loops.size(), extra.first == "count" ? 3U : 1U);
        BOOST_CHECK(loops[0].inductive && (extra.first != "augment" || is_linear(loops[0])));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_system_has_the_verdict_of_the_equation_it_hides) {
  Generator generator(61);
  for (int round = 0; round < rounds(400); ++round) {
    const Domain domain = round % 2 == 0 ? Domain::kRational : Domain::kInteger;
    const Problem plain = bench::problem_of(generator.dense(2, 4), 2, domain);
    // Two more variables are fixed, and a unimodular change then mixes all four.
    Problem system = bench::problem_of(plain.equations[0], 4, domain);
    system.equations.push_back({{}, {{{2, 3}, {3, 2}}, -8}});
    system.equations.push_back({{}, {{{2, 5}, {3, -4}}, -6}});
    append_product(system.equations[0], 1, system.equations[1].affine,
                   generator.dense(4, 3).affine);
    collect(system.equations[0]);
    system.equations.push_back(add_scaled(system.equations[0], 2, system.equations[2]));
    std::vector<AffineForm> images = identity_map(4);
    for (std::size_t step = 0; step < 8; ++step)
      images[step % 4] =
          add_scaled(images[step % 4], generator.between(-2, 2), images[(step + 1) % 4]);
    for (Quadratic& equation : system.equations) equation = substitute(equation, images);
    BOOST_REQUIRE_MESSAGE(classify(system) == classify(plain), bench::infix_of(system)
                                                                   << ": " << classify(system));
  }
  BOOST_CHECK_EQUAL(verdict("2x + 4y = 1", {{"domain", "integer"}}), "none");
  BOOST_CHECK_EQUAL(verdict("x^2 = y && y^2 = z", {}), "infinite");
}

BOOST_AUTO_TEST_CASE(parameters_are_served_refuted_or_left_unknown) {
  BOOST_CHECK_EQUAL(verdict("x^2 + y^2 = p^2", {{"params", "p"}}), "infinite");
  BOOST_CHECK(loops_of("x^2 + y^2 = p^2", {{"params", "p"}})[0].finite_when ==
              std::vector{AffineForm::of(2)});
  BOOST_CHECK(loops_of("q*y + r = x", {{"params", "x,y"}})[0].finite_when.empty());
  BOOST_CHECK_EQUAL(verdict("x^2 + y^2 = p^2", {{"params", "p"}, {"domain", "integer"}}), "finite");
  BOOST_CHECK_EQUAL(verdict("x^2 + y^2 = p", {{"params", "p"}}), "none");
  BOOST_CHECK_EQUAL(verdict("2x + 2y = p", {{"params", "p"}, {"domain", "integer"}}), "none");
  BOOST_CHECK_EQUAL(verdict("x = 3p", {{"params", "p"}}), "finite");
  BOOST_CHECK_EQUAL(verdict("x*y = p", {{"params", "p"}}), "infinite");
}

BOOST_AUTO_TEST_CASE(any_start_on_an_infinite_set_has_an_inductive_loop) {
  for (const char* domain : {"rational", "integer"}) {
    for (const auto& [text, start] : Settings{{"x*y = 0", "x=0,y=0"},
                                              {"x^2 + y^2 = z^2", "x=0,y=0,z=0"},
                                              {"(x-1)^2 = 4(y-2)^2", "x=1"},
                                              {"x^2 + y^2 - z^2 = 1", "z=7"},
                                              {"(x-y)^2 = 0", "x=0,y=0"},
                                              {"x^2 - 2y^2 = 7", "x=-3,y=1"}}) {
      const Settings settings{{"init", start}, {"domain", domain}};
      BOOST_REQUIRE_MESSAGE(verdict(text, settings) == "infinite",
                            text << ": " << verdict(text, settings));
      BOOST_CHECK(loops_of(text, settings)[0].inductive);
    }
  }
  BOOST_CHECK_EQUAL(verdict("x^2 + y^2 = 0", {{"init", "x=0,y=0"}}), "finite");
  BOOST_CHECK_EQUAL(verdict("x^2 + y^2 = 1", {{"init", "x=1/2"}}), "none");
}

BOOST_AUTO_TEST_CASE(every_variable_moves_that_can) {
  for (const char* text : {"x^2 + y^2 + z^2 = 1", "x^2 + y^2 + z^2 = w", "x^2 + 0y = 4", "x*y = 0",
                           "a + b + c + d = 1", "x*y + z*w = 1", "x^2 + y^2 = 1 && a = 2b",
                           "0x + 0y + 0z - x*w + 5y^2 - 5y*w + 3w^2 - 5y = 10"}) {
    const Loop loop = loops_of(text, {{"move-all", "true"}})[0];
    BOOST_CHECK_MESSAGE(changing_variables(loop) == loop.initial.size(), text);
  }
  for (const char* text :
       {"x^2 + y^2 = 25 + 0z", "5x^2 + 3x*y + 2x*z = 10", "x*w + 3y^2 + 3z^2 + 3w^2 + z = 57"}) {
    const Loop loop = loops_of(text, {{"move-all", "true"}, {"domain", "integer"}})[0];
    BOOST_CHECK_MESSAGE(changing_variables(loop) == loop.initial.size(), text);
  }
  BOOST_CHECK_EQUAL(changing_variables(loops_of("x = y^2 && z = 3", {{"move-all", "true"}})[0]),
                    2U);
}

BOOST_AUTO_TEST_CASE(linear_loops_exist_exactly_where_the_theorem_says) {
  Generator generator(62);
  SearchOptions linear;
  linear.linear = true;
  std::map<bool, int> seen;
  for (int round = 0; round < rounds(600); ++round) {
    const auto variables = static_cast<std::size_t>(generator.between(2, 4));
    const auto rank = static_cast<std::size_t>(generator.between(1, 4));
    const Matrix gram =
        restrict_form(generator.symmetric(rank, 3), generator.matrix(variables + 1, rank, 2));
    const Problem problem = bench::problem_of(bench::polynomial_of(gram, variables), variables);
    if (classify(problem) != "infinite") continue;
    const bool conic = variables == 2 && !ternary_minor(gram, 0, 1, 2).is_zero();
    const bool parabola = gram(0, 0) * gram(1, 1) == gram(0, 1) * gram(0, 1);
    const bool excluded =
        conic && (parabola ? !gram(2, 2).is_zero() : !problem.equations[0].affine.terms.empty());
    BOOST_REQUIRE_MESSAGE(classify(problem, linear) == (excluded ? "no-linear-loop" : "infinite"),
                          bench::infix_of(problem) << ": " << classify(problem, linear));
    BOOST_REQUIRE(excluded || is_linear(std::get<Loops>(synthesise(problem, linear)).loops[0]));
    ++seen[excluded];
  }
  BOOST_CHECK(seen[true] > 5 && seen[false] > 100);
  for (const char* text :
       {"a = b^2", "2s = n^2 + n", "2x + 3y = 5", "x*y = 2x", "x^2 + y^2 + 1 = z"}) {
    BOOST_CHECK_MESSAGE(is_linear(loops_of(text, {{"linear", "true"}, {"domain", "integer"}})[0]),
                        text);
  }
  BOOST_CHECK_EQUAL(verdict("x = y", {{"linear", "true"}, {"init", "x=0"}}), "no-linear-loop");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
