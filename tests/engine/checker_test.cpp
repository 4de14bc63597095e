#include <boost/test/unit_test.hpp>

#include "check/modular_orbit.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

/// The start is a list of numbers, and the update a list of expressions, one for each variable.
std::string judged(const std::string& equations, const std::string& start,
                   const std::string& update) {
  const Problem problem = parse_infix(equations);
  Loop loop;
  for (const std::string& value : split(start, ','))
    loop.initial.push_back({{}, Rational::parse(value).value()});
  for (const std::string& value : split(update, ',')) {
    ProblemOptions order;
    order.variables = problem.variables;
    loop.update.push_back({static_cast<Variable>(loop.update.size()),
                           restate(parse_infix(value + "= 0"), order).equations[0].affine});
  }
  const auto verdict = std::get<Verdict>(check(problem, loop));
  return std::string(verdict.invariant ? "invariant" : "broken") +
         (verdict.inductive ? " inductive" : "") + (verdict.infinite ? " infinite" : " finite");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(checker_suite)

BOOST_AUTO_TEST_CASE(finite_orbits_are_rejected) {
  BOOST_CHECK_EQUAL(judged("x^2 + y^2 = 1", "1,0", "-y,x"), "invariant inductive finite");
  BOOST_CHECK_EQUAL(judged("x^2 + 3y^2 = 1", "1,0", "x/2 - 3y/2,x/2 + y/2"),
                    "invariant inductive finite");
  BOOST_CHECK_EQUAL(judged("x*y = 0", "0,0", "2x,2y"), "invariant inductive finite");
  BOOST_CHECK_EQUAL(judged("0x + 0y = 0", "5,7", "y,3"), "invariant inductive finite");
  // The companion matrix of the 30th cyclotomic polynomial: 30 distinct states, then the first
  // again.
  BOOST_CHECK_EQUAL(
      judged("0(a+b+c+d+e+f+g+h) = 0", "1,0,0,0,0,0,0,0", "b,c,d,e,f,g,h,-a-b+d+e+f-h"),
      "invariant inductive finite");
  BOOST_CHECK_EQUAL(judged("0x + 0y = 0", "0,1", "-x + y,-y"), "invariant inductive infinite");
}

BOOST_AUTO_TEST_CASE(broken_loops_are_rejected) {
  BOOST_CHECK_EQUAL(judged("a = b^2", "1,0", "a + 2b + 1,b + 1"), "broken infinite");
  BOOST_CHECK_EQUAL(judged("a = b^2", "0,0", "a + 1,b + 1"), "broken infinite");
  // The fault takes four steps to travel to x.
  BOOST_CHECK_EQUAL(judged("x^2 + 0(a+b+c+d) = 0", "0,0,0,0,1", "a,b,c,d,2d"), "broken infinite");
}

BOOST_AUTO_TEST_CASE(the_last_example_of_the_paper_is_not_inductive) {
  BOOST_CHECK_EQUAL(judged("-11x^2 + y^2 - 3z^2 + 2x*y - 12x*z + x + z = -1", "2,-1,-4",
                           "x,27/4*x + 2y + 3z,35/12*x + y + 2z"),
                    "invariant infinite");
}

BOOST_AUTO_TEST_CASE(inductiveness_is_decided_on_reducible_and_semidefinite_equations) {
  BOOST_CHECK_EQUAL(judged("x*y = 0", "0,1", "0,y + 1"), "invariant inductive infinite");
  BOOST_CHECK_EQUAL(judged("x*y = 0", "0,1", "x,y + 1"), "invariant infinite");
  BOOST_CHECK_EQUAL(judged("x^2 + 0y = 1", "1,0", "1,y + 1"), "invariant inductive infinite");
  BOOST_CHECK_EQUAL(judged("x^2 + y^2 + 0z = 0", "0,0,0", "x + y,y,z + 1"),
                    "invariant inductive infinite");
  // Over the reals this cone is more than its vertex.
  BOOST_CHECK_EQUAL(judged("x^2 - 2y^2 + 0z = 0", "0,0,0", "x + y,y,z + 1"), "invariant infinite");
  BOOST_CHECK_EQUAL(judged("t = 2a + 1 && s = (a+1)^2", "1,0,1", "t + 2,a + 1,s + t + 2"),
                    "invariant inductive infinite");
}

BOOST_AUTO_TEST_CASE(a_changed_coefficient_is_noticed) {
  Generator generator(21);
  for (int round = 0; round < rounds(60); ++round) {
    // Many variables take the checker's path for a few long rows.
    const std::size_t variables = round % 2 == 0 ? 4 : 60;
    const Problem problem = bench::problem_of(generator.dense(variables, 8), variables);
    const SynthesisAnswer answer = synthesise(problem);
    if (!std::holds_alternative<Loops>(answer)) continue;
    Loop loop = std::get<Loops>(answer).loops[0];
    BOOST_REQUIRE(std::get<Verdict>(check(problem, loop)).inductive);
    SparseVector& terms = loop.update[0].value.terms;
    terms[generator.search().random_below(terms.size())].coefficient *= 3;
    BOOST_REQUIRE(!std::get<Verdict>(check(problem, loop)).inductive);
  }
}

BOOST_AUTO_TEST_CASE(long_numbers_do_not_hide_whether_an_orbit_is_finite) {
  Generator generator(22);
  for (int round = 0; round < rounds(60); ++round) {
    // Each variable takes the value of another, or its negative, or a constant: a finite orbit.
    const auto n = static_cast<Variable>(generator.between(2, 9));
    const auto any = [&] { return static_cast<Variable>(generator.search().random_below(n)); };
    std::vector<AffineForm> images(n);
    State start;
    for (Variable v = 0; v < n; ++v) {
      images[v] = scaled(AffineForm::of(round % 2 == 0 ? any() : (v + 1) % n),
                         generator.between(0, 3) == 0 ? generator.between(-1, 0) : 1);
      start.push_back({{}, generator.between(1, 1000)});
    }
    const bool infinite = round % 3 != 0;
    if (infinite) images[0] = round % 3 == 1 ? AffineForm{{{0, 1}}, 1} : AffineForm{{{0, -2}}, 0};
    // Shears with long fractions change the coordinates.
    for (Variable v = 0; v < n; ++v) {
      const Variable w = (v + 1) % n;
      const Rational weight(generator.signed_bits(90), generator.between(1, 9));
      std::vector<AffineForm> back = identity_map(n);
      back[v] = add_scaled(back[v], -weight, back[w]);
      for (AffineForm& image : images) image = substitute(image, back);
      images[v] = add_scaled(images[v], weight, images[w]);
      start[v] = add_scaled(start[v], weight, start[w]);
    }
    Loop loop{start, {}};
    for (Variable v = 0; v < n; ++v) loop.update.push_back({v, images[v]});
    BOOST_REQUIRE_EQUAL(grows_modulo_a_prime(loop, patience()), infinite);
    BOOST_REQUIRE_EQUAL(std::get<Verdict>(check(bench::problem_of({}, n), loop)).infinite,
                        infinite);
  }
}

BOOST_AUTO_TEST_CASE(growth_that_the_prime_hides_is_found_all_the_same) {
  for (const char* update : {"(4294967291^40 + 1)*x", "x*3^700/4294967291"})
    BOOST_CHECK_EQUAL(judged("0x = 0", "1", update), "invariant inductive infinite");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
