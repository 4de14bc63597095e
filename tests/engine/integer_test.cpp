#include <boost/test/unit_test.hpp>
#include <set>

#include "benchmarks/support/pari.hpp"
#include "integers/sparse_local.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

using bench::infix_of;

Problem over_integers(const std::string& text) {
  return problem_with(text, {{"domain", "integer"}});
}

SolveAnswer solve_all(const Problem& problem) {
  SearchOptions options;
  options.all = true;
  return solve(problem, options, patience());
}

/// The solutions with all but the last coordinate within the radius; the last is solved for.
std::set<Point> brute_force(const Problem& problem, long radius) {
  std::set<Point> found;
  Point point(problem.variables.size(), -radius);
  for (;;) {
    const auto value = [&](long last) {
      point.back() = last;
      return evaluate(problem.equations[0], point);
    };
    const Rational c = value(0);
    const Rational a = (value(1) + value(-1)) / 2 - c;
    const Rational b = value(1) - a - c;
    std::vector<Rational> roots;
    if (a.is_zero() && (!b.is_zero() || c.is_zero())) roots = {b.is_zero() ? 0 : -c / b};
    if (const auto root = exact_sqrt(b * b - a * c * 4); root && !a.is_zero())
      roots = {(*root - b) / (a * 2), (-*root - b) / (a * 2)};
    for (const Rational& root : roots) {
      point.back() = root;
      if (root.is_integer()) found.insert(point);
    }
    std::size_t digit = 0;
    while (digit + 1 < point.size() && (point[digit] += 1) > radius) point[digit++] = -radius;
    if (digit + 1 == point.size()) return found;
  }
}

/// A conic of any type, often imprimitive, after a change of variables that leaves a congruence.
Problem random_conic(Generator& generator) {
  Quadratic equation = generator.dense(2, 4);
  if (generator.between(0, 2) == 0) {
    equation.products.clear();
    const AffineForm line = generator.dense(2, 3).affine;
    append_product(equation, 1, line,
                   generator.between(0, 1) == 0 ? line : generator.dense(2, 3).affine);
  }
  const long content = generator.between(1, 3);
  for (Product& term : equation.products) term.coefficient *= content;
  collect(equation);
  equation.affine.constant += generator.signed_bits(9);
  const std::vector<AffineForm> images{
      {{{0, generator.between(1, 3)}}, generator.between(-90, 90)},
      {{{1, generator.between(1, 2)}}, generator.between(-90, 90)}};
  return bench::problem_of(substitute(equation, images), 2, Domain::kInteger);
}

bool has_solution_modulo(const Problem& problem, long modulus) {
  for (long code = 0; code < modulus * modulus; ++code) {
    if (divides(modulus, evaluate(primitive(problem.equations[0]), {code % modulus, code / modulus})
                             .numerator()))
      return true;
  }
  return false;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(integer_suite)

BOOST_AUTO_TEST_CASE(known_equations) {
  for (const auto& row : read_table("tests/cases/integer.tsv")) {
    const Problem problem = over_integers(row[1]);
    BOOST_CHECK_MESSAGE(classify(problem) == row[0], row[1] << ": " << classify(problem));
    BOOST_CHECK_MESSAGE(solve(problem).index() == (row[0] == "none" ? 1U : 0U), row[1]);
  }
  BOOST_CHECK_EQUAL(
      std::get<Solutions>(solve_all(over_integers("10x^2 - 6x + 10y^2 - 14y = 52548")))
          .points.size(),
      16U);
  // It is solvable modulo everything and has no integer solution, which we cannot prove.
  BOOST_CHECK(
      std::holds_alternative<Unknown>(solve(over_integers("-9x^2 + 2x*y + 7y^2 + 2z^2 = 1"))));
}

BOOST_AUTO_TEST_CASE(conics_agree_with_brute_force) {
  Generator generator(51);
  std::map<std::string, int> seen;
  for (int round = 0; round < rounds(1200); ++round) {
    const Problem problem = random_conic(generator);
    const std::set<Point> expected = brute_force(problem, 150);
    const std::string verdict = classify(problem);
    const SolveAnswer answer = solve_all(problem);
    ++seen[verdict];
    BOOST_TEST_CONTEXT(infix_of(problem)) {
      BOOST_REQUIRE_EQUAL(verdict == "none", std::holds_alternative<Refuted>(answer));
      BOOST_REQUIRE(verdict != "none" || expected.empty());
      if (verdict != "finite") continue;
      const auto& listed = std::get<Solutions>(answer);
      const std::set<Point> distinct(listed.points.begin(), listed.points.end());
      BOOST_REQUIRE(listed.complete && std::ranges::includes(distinct, expected));
      BOOST_REQUIRE_EQUAL(distinct.size(), listed.points.size());
    }
  }
  BOOST_CHECK(seen.size() == 3 && seen["none"] > 50 && seen["finite"] > 50 &&
              seen["infinite"] > 50);
}

BOOST_AUTO_TEST_CASE(a_named_prime_obstructs) {
  Generator generator(52);
  int confirmed = 0;
  for (int round = 0; round < rounds(100); ++round) {
    const Problem problem = bench::problem_of(generator.dense(2, 3), 2, Domain::kInteger);
    const SolveAnswer answer = solve(problem);
    const auto* refuted = std::get_if<Refuted>(&answer);
    if (refuted == nullptr || !refuted->reason.place || refuted->reason.place->is_real() ||
        refuted->reason.place->prime > 5)
      continue;
    const long prime = refuted->reason.place->prime.small();
    BOOST_REQUIRE_MESSAGE(!has_solution_modulo(problem, prime == 2   ? 256
                                                        : prime == 3 ? 243
                                                                     : 125),
                          infix_of(problem));
    ++confirmed;
  }
  BOOST_CHECK_GT(confirmed, 10);
}

BOOST_AUTO_TEST_CASE(binary_forms_agree_with_pari) {
  Generator generator(53);
  std::string script;
  std::vector<std::string> ours;
  while (ours.size() < static_cast<std::size_t>(rounds(500))) {
    const Integer a = generator.between(1, 60), b = generator.between(-60, 60),
                  c = generator.between(-60, 60);
    const Integer n = generator.signed_bits(16) * pow(Integer(generator.between(1, 6)), 3);
    if (exact_sqrt(b * b - a * c * 4) || !gcd(a, gcd(b, c)).is_one() || n.is_zero()) continue;
    ours.emplace_back(classify(over_integers(a.str() + "*x^2 + " + b.str() + "*x*y + " + c.str() +
                                             "*y^2 = " + n.str())) == "none"
                          ? "0"
                          : "1");
    script += "print(#qfbsolve(Qfb(" + a.str() + "," + b.str() + "," + c.str() + ")," + n.str() +
              ",2) > 0)\n";
  }
  const auto theirs = bench::run_pari(script, 120);
  BOOST_CHECK_EQUAL_COLLECTIONS(ours.begin(), ours.end(), theirs.begin(), theirs.end());
}

BOOST_AUTO_TEST_CASE(ellipsoids_are_listed_whole) {
  Generator generator(54);
  for (int round = 0; round < rounds(60); ++round) {
    const auto variables = static_cast<std::size_t>(generator.between(3, 4));
    Matrix gram =
        restrict_form(Matrix::identity(variables), generator.matrix(variables + 1, variables, 2));
    for (std::size_t i = 0; i < variables; ++i) gram(i, i) += 1;
    gram(variables, variables) -= generator.between(0, 60);
    const Problem problem =
        bench::problem_of(bench::polynomial_of(gram, variables), variables, Domain::kInteger);
    const SolveAnswer answer = solve_all(problem);
    std::vector<Point> listed = std::holds_alternative<Refuted>(answer)
                                    ? std::vector<Point>()
                                    : std::get<Solutions>(answer).points;
    std::ranges::sort(listed);
    BOOST_REQUIRE_MESSAGE(std::ranges::equal(listed, brute_force(problem, 9)), infix_of(problem));
  }
}

BOOST_AUTO_TEST_CASE(planted_indefinite_equations_get_loops) {
  Generator generator(55);
  for (int round = 0; round < rounds(150); ++round) {
    const auto variables = static_cast<std::size_t>(generator.between(3, 8));
    Quadratic equation = generator.dense(variables, variables >= 5 && round % 2 == 0 ? 40 : 7);
    equation.products.front().coefficient = abs(equation.products.front().coefficient);
    equation.products.back().coefficient = -abs(equation.products.back().coefficient);
    Point point;
    while (point.size() < variables) point.emplace_back(generator.signed_bits(20));
    equation.affine.constant -= evaluate(equation, point);
    const Problem problem = bench::problem_of(equation, variables, Domain::kInteger);
    BOOST_REQUIRE_MESSAGE(classify(problem) == "infinite", infix_of(problem)
                                                               << ": " << classify(problem));
  }
}

BOOST_AUTO_TEST_CASE(large_numbers_are_sums_of_squares) {
  Generator generator(56);
  for (int round = 0; round < rounds(8); ++round) {
    const Integer n = abs(generator.signed_bits(300)) * 8;
    BOOST_REQUIRE(std::holds_alternative<Solutions>(
        solve(over_integers("x^2 + y^2 + z^2 = " + (n + 3).str()), {}, patience())));
    BOOST_REQUIRE(std::holds_alternative<Solutions>(
        solve(over_integers("w^2 + x^2 + y^2 + z^2 = " + ((n + 7) * 4096).str()), {}, patience())));
  }
}

BOOST_AUTO_TEST_CASE(counts_are_met_and_limits_are_named) {
  SearchOptions options;
  options.count = 40;
  for (const char* text : {"x^2 - 61y^2 = 1", "x^2 + y^2 = z^2", "x*y = 0", "2s = n^2 + n",
                           "3x + 5y = 1", "x^2 + y^2 + z^2 = 1000003"}) {
    const auto points = std::get<Solutions>(solve(over_integers(text), options, patience())).points;
    BOOST_CHECK_MESSAGE(std::set<Point>(points.begin(), points.end()).size() == 40, text);
  }
  BOOST_CHECK(std::get<Unknown>(synthesise(over_integers("x^2 - 1000000000000000003y^2 = 1")))
                  .reason.kind == ReasonKind::kLimit);
  BOOST_CHECK(std::get<Unknown>(solve_all(over_integers("x*y = 510510^8"))).reason.kind ==
              ReasonKind::kLimit);
}

BOOST_AUTO_TEST_CASE(sparse_and_dense_descent_find_the_same_obstructions) {
  Generator generator(47);
  std::map<bool, int> seen;
  for (int round = 0; round < rounds(500); ++round) {
    const auto variables = static_cast<std::size_t>(generator.between(3, 8));
    // Most rows vanish modulo a prime power, and a unimodular change hides which.
    const Integer prime = generator.between(0, 1) == 0 ? 2 : generator.between(1, 2) * 2 + 1;
    Matrix gram = generator.symmetric(variables + 1, 4);
    const auto low = static_cast<std::size_t>(generator.between(1, 3));
    const Integer power = pow(prime, static_cast<std::uint64_t>(generator.between(1, 3)));
    for (std::size_t i = low; i < variables; ++i) {
      for (std::size_t j = 0; j <= variables; ++j)
        gram(j, i) = gram(i, j) *= j <= i || j == variables ? power : 1;
    }
    Matrix change = Matrix::identity(variables + 1);
    for (std::size_t i = 0; i < variables; ++i)
      change.add_to_row(i, generator.between(-1, 1), change.row((i + 1) % variables));
    const Problem problem =
        bench::problem_of(primitive(bench::polynomial_of(restrict_form(gram, change), variables)),
                          variables, Domain::kInteger);
    const SolveAnswer answer = solve(problem, {}, patience());
    const auto* refuted = std::get_if<Refuted>(&answer);
    if (refuted != nullptr && (!refuted->reason.place || refuted->reason.place->is_real()))
      continue;
    const bool obstructed =
        obstructing_prime(SparseForm(problem.equations[0], variables), generator.search())
            .has_value();
    BOOST_REQUIRE_MESSAGE(obstructed == (refuted != nullptr), infix_of(problem));
    ++seen[obstructed];
  }
  BOOST_CHECK(seen[true] > 30 && seen[false] > 30);
}

BOOST_AUTO_TEST_CASE(obstructions_are_found_in_thousands_of_variables) {
  std::string sum = "0";
  for (int i = 0; i < 3000; ++i) sum += " + k" + std::to_string(i) + "*k" + std::to_string(i + 1);
  for (const auto& [text, prime] :
       std::map<std::string, int>{{"x^2 + y^2 = 3 + 4*(" + sum + ")", 2},
                                  {"x^2 + y^2 + z^2 = 28 + 32*(" + sum + ")", 2},
                                  {"(x + k7)^2 + y^2 = 21 + 49*(" + sum + ")", 7}}) {
    const SolveAnswer answer = solve(over_integers(text), {}, patience());
    BOOST_CHECK(std::get<Refuted>(answer).reason.place == Place{prime});
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
