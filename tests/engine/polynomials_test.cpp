#include <boost/test/unit_test.hpp>

#include "algebra/meter.hpp"
#include "polynomials/elimination.hpp"
#include "polynomials/ideal.hpp"
#include "tests/support/polynomials.hpp"

namespace quadloop::test {
namespace {

const Polynomial kX = Polynomial::of(0), kY = Polynomial::of(1), kZ = Polynomial::of(2), kOne(1);

/// Over variables far apart, so that operands lie in different rings.
Polynomial draw(Generator& random, long degree) {
  constexpr std::array<Variable, 4> kVariables{0, 1, 20, 300};
  std::vector<PolynomialTerm> terms(static_cast<std::size_t>(random.between(0, 4)));
  for (PolynomialTerm& term : terms) {
    for (long i = random.between(0, degree); i > 0; --i)
      term.monomial.push_back(kVariables[static_cast<std::size_t>(random.between(0, 3))]);
    std::ranges::sort(term.monomial);
    term.coefficient = random.between(0, 5) == 0
                           ? Rational(random.signed_bits(90), random.between(1, 7))
                           : Rational(random.between(-2, 2));
  }
  return Polynomial(terms);
}

Polynomial sum_of(const Combination& combination, const std::vector<Polynomial>& equations) {
  Polynomial sum;
  for (const auto& [i, cofactor] : combination.cofactors) sum = sum + cofactor * equations.at(i);
  return sum;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(polynomials_suite)

BOOST_AUTO_TEST_CASE(arithmetic_agrees_with_evaluation) {
  Generator random(5);
  for (int round = 0; round < rounds(300); ++round) {
    const Polynomial a = draw(random, 3), b = draw(random, 3);
    Point point(301);
    for (Rational& value : point) value = random.between(-9, 9);
    BOOST_REQUIRE_EQUAL(
        value_at(a * b - a + b, point),
        value_at(a, point) * value_at(b, point) - value_at(a, point) + value_at(b, point));
    if (b.is_zero()) continue;
    const Division division = divide(a, b);
    BOOST_REQUIRE(division.quotients[0] * b + division.remainder == a);
    BOOST_REQUIRE(divide(a * b, b).remainder.is_zero());
  }
}

BOOST_AUTO_TEST_CASE(certificates_multiply_out) {
  Generator random(6);
  int complete = 0;
  for (int round = 0; round < rounds(60); ++round) {
    const std::vector<Polynomial> equations{draw(random, 2), draw(random, 2), draw(random, 1)};
    const Polynomial other = draw(random, 3);
    const Ideal ideal(equations, {6, 12, 40});
    BOOST_REQUIRE(sum_of(ideal.certificate(other), equations) == other - ideal.remainder(other));
    if (ideal.is_complete()) {
      ++complete;
      BOOST_REQUIRE(
          ideal.remainder(other * equations[0] + draw(random, 2) * equations[1]).is_zero());
    }
    const Elimination solved(equations, [](const Polynomial&, const PolynomialTerm&) { return 0; });
    const Polynomial reduced = solved.reduced(other);
    BOOST_REQUIRE(sum_of(solved.certificate(other), equations) == other - reduced);
    for (const Variable v : reduced.variables()) BOOST_REQUIRE(!solved.is_solved(v));
  }
  BOOST_CHECK_GT(complete, 30);
}

BOOST_AUTO_TEST_CASE(a_basis_says_when_it_is_not_whole) {
  const std::vector<Polynomial> inverses{kX * kY - kOne, kX * kZ - kOne};
  BOOST_CHECK(Ideal(inverses, {}).remainder(kY - kZ).is_zero());
  BOOST_CHECK(!Ideal(inverses, {}).remainder(kX - kY).is_zero());
  BOOST_CHECK(!Ideal(inverses, {2, 48, 200}).is_complete());
}

BOOST_AUTO_TEST_CASE(factors_are_found) {
  const std::vector<Polynomial> factors =
      scaled((kX - kY) * (kX - kY) * (kZ * kZ + kOne), -6).factors();
  BOOST_CHECK(factors.size() == 2 && factors[0] * factors[1] == (kX - kY) * (kZ * kZ + kOne));
}

BOOST_AUTO_TEST_CASE(limits_hold) {
  const Polynomial power(Monomial(40, 0), 1);
  BOOST_CHECK_THROW(power * power, LimitExceeded);
  BOOST_CHECK_THROW(Polynomial::of(5000), LimitExceeded);
  Polynomial sum;
  for (Variable v = 0; v < 12; ++v) sum = sum + Polynomial::of(v);
  const auto divide_within = [&](std::uint64_t work, std::size_t degree) {
    const Deadline deadline = Deadline().limit_work(work);
    const Meter meter(deadline);
    divide(Polynomial(Monomial(degree, 0), 1), sum);
    return deadline.work_left().value();
  };
  BOOST_CHECK_THROW(divide_within(20'000, 40), Interrupted);
  BOOST_CHECK_LT(divide_within(1'000'000, 4), 1'000'000U);
  BOOST_CHECK_EQUAL(divide_within(1'000'000, 4), divide_within(1'000'000, 4));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
