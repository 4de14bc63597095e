// The order, the side conditions and the descriptions of `solve`, against a search of a box.
#include <boost/test/unit_test.hpp>
#include <set>

#include "listing/order.hpp"
#include "primes/quadratic_roots.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

constexpr long kRadius = 40;

/// A condition as text, and as a test that owes nothing to the reader.
struct Side {
  std::string text;
  std::function<bool(long, long)> holds;
};

struct Conic {
  std::array<long, 6> c;
  std::vector<Side> sides;

  std::string text() const {
    std::string sum;
    const std::array<const char*, 6> monomials{"*x^2", "*x*y", "*y^2", "*x", "*y", ""};
    for (std::size_t i = 0; i < 6; ++i) sum += " + " + std::to_string(c[i]) + monomials[i];
    sum += " = 0";
    for (const Side& side : sides) sum += " && " + side.text;
    return sum;
  }
  long at(long x, long y) const {
    return (c[0] * x + c[1] * y + c[3]) * x + (c[2] * y + c[4]) * y + c[5];
  }

  std::vector<Point> in_box() const {
    std::vector<Point> points;
    for (long x = -kRadius; x <= kRadius; ++x) {
      for (long y = -kRadius; y <= kRadius; ++y) {
        if (at(x, y) == 0 &&
            std::ranges::all_of(sides, [&](const Side& side) { return side.holds(x, y); }))
          points.push_back({x, y});
      }
    }
    return points;
  }
};

/// Of every kind: lines, pairs of lines, parabolas, split and other hyperbolas, ellipses.
Conic draw_conic(Generator& random) {
  const auto small = [&] { return random.between(-4, 4); };
  Conic conic{{small(), small(), small(), random.between(-9, 9), random.between(-9, 9), 0}, {}};
  const long a = small(), b = small(), p = small(), q = small(), r = small(), s = small();
  switch (random.between(0, 7)) {
    case 0:
      conic.c = {0, 0, 0, a, b, 0};
      break;
    case 1:
      conic.c = {p * a * a, 2 * p * a * b, p * b * b, conic.c[3], conic.c[4], 0};
      break;
    case 2:
      conic.c = {a * p, a * q + b * p, b * q, conic.c[3], conic.c[4], 0};
      break;
    case 3:
      conic.c = {a * p, a * q + b * p, b * q, a * s + r * p, b * s + r * q, r * s};
      return conic;
    default:
      break;
  }
  conic.c[5] = random.between(0, 3) == 0
                   ? random.between(-30, 30)
                   : -conic.at(random.between(-12, 12), random.between(-12, 12));
  return conic;
}

Side draw_side(Generator& random) {
  const long a = random.between(-2, 2), b = random.between(-2, 2), c = random.between(-20, 20);
  const long m = random.between(2, 6), r = random.between(0, m - 1);
  const auto n = [](long value) { return std::to_string(value); };
  const std::string form = "(" + n(a) + "*x + " + n(b) + "*y)";
  const auto rest = [m](long value) { return (value % m + m) % m; };
  switch (random.between(0, 8)) {
    case 0:
      return {form + " != " + n(r), [=](long x, long y) { return a * x + b * y != r; }};
    case 1:
      return {form + " % " + n(m) + " = " + n(r),
              [=](long x, long y) { return rest(a * x + b * y) == r; }};
    case 2:
      return {"x*y % " + n(m) + " > " + n(r), [=](long x, long y) { return rest(x * y) > r; }};
    case 3:
      return {n(c) + " < x <= " + n(c + 25), [=](long x, long) { return c < x && x <= c + 25; }};
    case 4:
      return {"x^2 + y <= " + n(c * c), [=](long x, long y) { return x * x + y <= c * c; }};
    case 5:
      return {"y % " + n(m) + " = x + " + n(a), [=](long x, long y) { return rest(y) == x + a; }};
    default:
      return {form + " > " + n(c), [=](long x, long y) { return a * x + b * y > c; }};
  }
}

SolveAnswer solved(const std::string& text, std::size_t count, bool all = false,
                   const char* variables = "") {
  return solve(problem_with(text, {{"domain", "integer"}, {"vars", variables}}), {0, count, all},
               patience());
}

bool is_in_box(const Point& point) { return height(point) <= kRadius; }

std::set<Point> described_in_box(const Solutions& solutions) {
  std::set<Point> points(solutions.points.begin(), solutions.points.end());
  for (const Parametrisation& family : solutions.families) {
    const long reach = family.parameters == 1 ? 3 * kRadius : kRadius;
    for (long s = family.parameters == 2 ? -reach : reach; s <= reach; ++s) {
      for (long t = -reach; t <= reach; ++t) {
        Point point;
        for (const Quadratic& value : family.values) point.push_back(evaluate(value, {t, s}));
        points.insert(point);
      }
    }
  }
  for (const Point& start : solutions.orbits ? solutions.orbits->starts : std::vector<Point>()) {
    for (const auto* update : {&solutions.orbits->update, &solutions.orbits->inverse}) {
      State state = state_of(start);
      for (int step = 0; step < 8; ++step, advance({{}, *update}, state))
        points.insert({state[0].constant, state[1].constant});
    }
  }
  std::erase_if(points, std::not_fn(is_in_box));
  return points;
}

Rational height_of_answer(const std::string& text) {
  return height(std::get<Solutions>(solved(text, 1)).points.at(0));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(listing_suite)

BOOST_AUTO_TEST_CASE(the_order_is_by_height_and_then_by_signs) {
  std::vector<Point> points{{-4, 7}, {1, 8}, {7, 4}, {-4, -7}, {4, 7}, {4, -7}, {7, 4}};
  BOOST_CHECK_EQUAL(keep_first(points, 9), 6U);
  BOOST_CHECK(points == (std::vector<Point>{{4, 7}, {7, 4}, {4, -7}, {-4, 7}, {-4, -7}, {1, 8}}));
}

BOOST_AUTO_TEST_CASE(conics_give_their_solutions_in_order_with_none_skipped) {
  Generator random(21);
  int undecided = 0, compared = 0;
  for (int round = 0; round < rounds(1500); ++round) {
    Conic conic = draw_conic(random);
    for (long i = random.between(-1, 2); i > 0; --i) conic.sides.push_back(draw_side(random));
    BOOST_TEST_CONTEXT(conic.text()) {
      std::vector<Point> expected = conic.in_box();
      const auto count = static_cast<std::size_t>(random.between(2, 9));
      const std::size_t in_box = keep_first(expected, count);
      const SolveAnswer answer = solved(conic.text(), count, false, "x,y");
      if (std::holds_alternative<Unknown>(answer)) {
        // Only a condition that is neither linear nor about remainders alone may leave it open.
        const bool is_plane = std::ranges::all_of(conic.c, [](long c) { return c == 0; });
        BOOST_REQUIRE(is_plane || conic.text().find("x^2 + y <=") != std::string::npos ||
                      conic.text().find("= x +") != std::string::npos);
        BOOST_REQUIRE(expected.empty());
        ++undecided;
        continue;
      }
      const auto* solutions = std::get_if<Solutions>(&answer);
      std::vector<Point> given = solutions != nullptr ? solutions->points : std::vector<Point>();
      BOOST_REQUIRE(std::ranges::is_sorted(given, comes_before));
      if (solutions != nullptr && solutions->complete) BOOST_REQUIRE_LE(in_box, given.size());
      if (solutions != nullptr && solutions->total) BOOST_REQUIRE_LE(in_box, *solutions->total);
      std::erase_if(given, std::not_fn(is_in_box));
      BOOST_REQUIRE(given == expected);
      compared += expected.empty() ? 0 : 1;
    }
  }
  BOOST_CHECK(compared > rounds(700) && undecided < rounds(30));
}

BOOST_AUTO_TEST_CASE(the_one_solution_is_the_first_of_many) {
  Generator random(28);
  for (int round = 0; round < rounds(300); ++round) {
    Conic conic{{random.between(1, 9), random.between(-9, 9), random.between(-9, -1), 0, 0, 0}, {}};
    const long x = random.between(1, 5000);
    conic.c[5] = -conic.at(x, random.between(-5000, 5000));
    const auto first = [&](std::size_t count) {
      return std::get<Solutions>(solved(conic.text(), count, false, "x,y")).points.at(0);
    };
    BOOST_REQUIRE_MESSAGE(conic.c[5] == 0 || first(1) == first(2), conic.text());
  }
}

BOOST_AUTO_TEST_CASE(a_description_has_every_solution_and_nothing_else) {
  Generator random(22);
  int described = 0;
  for (int round = 0; round < rounds(500); ++round) {
    const Conic conic = draw_conic(random);
    BOOST_TEST_CONTEXT(conic.text()) {
      const SolveAnswer answer = solved(conic.text(), 1, true, "x,y");
      BOOST_REQUIRE(!std::holds_alternative<Unknown>(answer));
      const auto* solutions = std::get_if<Solutions>(&answer);
      BOOST_REQUIRE(solutions == nullptr || solutions->complete || solutions->described);
      const std::vector<Point> expected = conic.in_box();
      BOOST_REQUIRE((solutions != nullptr ? described_in_box(*solutions) : std::set<Point>()) ==
                    std::set(expected.begin(), expected.end()));
      described += solutions != nullptr && solutions->described ? 1 : 0;
    }
  }
  BOOST_CHECK_GT(described, rounds(150));
}

BOOST_AUTO_TEST_CASE(a_plane_is_described_by_a_basis) {
  Generator random(23);
  for (int round = 0; round < rounds(30); ++round) {
    const long a = random.between(1, 9), b = random.between(-9, 9), c = random.between(-9, 9),
               d = 3 * a - b;
    const auto n = [](long value) { return std::to_string(value); };
    std::set<Point> expected;
    for (long y = -kRadius; y <= kRadius; ++y) {
      for (long z = -kRadius; z <= kRadius; ++z) {
        if ((d - b * y - c * z) % a == 0) expected.insert({(d - b * y - c * z) / a, y, z});
      }
    }
    std::set<Point> found = described_in_box(
        std::get<Solutions>(solved(n(a) + "x + " + n(b) + "y + " + n(c) + "z = " + n(d), 1, true)));
    // The box of the parameters covers only the middle of that of the variables.
    for (auto* points : {&expected, &found})
      std::erase_if(*points, [](const Point& point) { return height(point) > kRadius / 3; });
    BOOST_REQUIRE(found == expected);
  }
}

BOOST_AUTO_TEST_CASE(a_line_in_space_is_listed_in_order) {
  Generator random(27);
  for (int round = 0; round < rounds(200); ++round) {
    const long a = random.between(-2, 2), b = random.between(-20, 20), c = random.between(-1, 1),
               d = random.between(-20, 20);
    const auto n = [](long value) { return std::to_string(value); };
    const std::string text = "y = " + n(a) + "x + " + n(b) + " && z = " + n(c) + "x + " + n(d);
    std::vector<Point> expected;
    for (long x = -99; x <= 99; ++x) expected.push_back({x, a * x + b, c * x + d});
    keep_first(expected, 50);
    BOOST_REQUIRE_MESSAGE(std::get<Solutions>(solved(text, 50, false, "x,y,z")).points == expected,
                          text);
  }
}

BOOST_AUTO_TEST_CASE(bounded_problems_in_three_variables_are_listed_whole) {
  Generator random(24);
  for (int round = 0; round < rounds(150); ++round) {
    std::array<long, 6> c{};
    for (long& coefficient : c) coefficient = random.between(-3, 3);
    const auto at = [&](long x, long y, long z) {
      return c[0] * x * x + c[1] * y * y + c[2] * z * z + c[3] * x * y + c[4] * y * z + c[5] * x;
    };
    const long value = at(random.between(0, 9), random.between(0, 9), random.between(-9, 9));
    const auto n = [&](std::size_t i) { return std::to_string(c[i]); };
    const std::string text = n(0) + "x^2 + " + n(1) + "y^2 + " + n(2) + "z^2 + " + n(3) + "x*y + " +
                             n(4) + "y*z + " + n(5) + "x = " + std::to_string(value) +
                             " && 0 <= x <= y && x + y < 45 && z*z <= 900";
    std::vector<Point> expected;
    for (long x = 0; x < 45; ++x) {
      for (long y = x; x + y < 45; ++y) {
        for (long z = -30; z <= 30; ++z) {
          if (at(x, y, z) == value) expected.push_back({x, y, z});
        }
      }
    }
    keep_first(expected, SIZE_MAX);
    const SolveAnswer answer = solved(text, 1, true);
    BOOST_REQUIRE_MESSAGE(expected.empty() ? std::holds_alternative<Refuted>(answer)
                                           : std::holds_alternative<Solutions>(answer) &&
                                                 std::get<Solutions>(answer).points == expected,
                          text);
  }
}

BOOST_AUTO_TEST_CASE(a_planted_solution_keeps_the_answer_small) {
  Generator random(25);
  for (int round = 0; round < rounds(24); ++round) {
    const std::size_t variables = 2 + static_cast<std::size_t>(round % 3);
    Quadratic equation = random.dense(variables, round % 2 == 0 ? 14 : 27);
    Point planted;
    for (std::size_t i = 0; i < variables; ++i) planted.emplace_back(random.between(-100, 100));
    equation.affine.constant -= evaluate(equation, planted);
    const std::string text = bench::infix_of(bench::problem_of(equation, variables));
    BOOST_REQUIRE_MESSAGE(height_of_answer(text) <= (variables == 2 ? height(planted) : 9999),
                          text);
  }
  BOOST_CHECK_EQUAL(height_of_answer("123456789x + 987654321y + 555555557z = 1111111110"), 1);
}

BOOST_AUTO_TEST_CASE(divisors_are_found_among_a_billion) {
  const std::string product = "x*y = 31610054640417607788145206291543662493274686990";
  const auto least = std::get<Solutions>(solved(product, 2)).points;
  BOOST_CHECK(least[0][0] == least[1][1] && least[0][1] - least[0][0] < least[0][0] / 1'000'000);
  BOOST_CHECK(std::holds_alternative<Refuted>(
      solved(product + " && " + least[0][0].str() + " < x < " + least[0][1].str(), 1)));
}

BOOST_AUTO_TEST_CASE(roots_of_congruences_are_those_of_a_search) {
  Generator random(26);
  for (int round = 0; round < rounds(400); ++round) {
    const long modulus = random.between(1, 30) * random.between(1, 30);
    const long a = random.between(-12, 12), b = random.between(-12, 12),
               c = random.between(-12, 12);
    std::vector<int> hits(static_cast<std::size_t>(modulus));
    for (const auto& [root, step] :
         quadratic_roots({c, b, a}, factor(modulus, random.search()), 1000, random.search())) {
      for (long u = root.small(); u < modulus; u += step.small())
        ++hits[static_cast<std::size_t>(u)];
    }
    for (long u = 0; u < modulus; ++u)
      BOOST_REQUIRE_EQUAL(hits[static_cast<std::size_t>(u)],
                          ((a * u + b) * u + c) % modulus == 0 ? 1 : 0);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
