#include <boost/test/unit_test.hpp>

#include "benchmarks/support/pari.hpp"
#include "forms/pell.hpp"
#include "primes/factor.hpp"
#include "primes/large_ecm.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"
#include "primes/quadratic_sieve.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
BOOST_AUTO_TEST_SUITE(primes_suite)

BOOST_AUTO_TEST_CASE(integers_agree_across_the_word_boundary) {
  Generator generator(1);
  for (int round = 0; round < rounds(2000); ++round) {
    const auto draw = [&] {
      return generator.signed_bits(
          static_cast<std::size_t>(generator.between(1, 3) * 31 + generator.between(0, 3)));
    };
    const Integer a = draw();
    const Integer b = abs(draw()) + 1;
    BOOST_REQUIRE_EQUAL((a + b) * (a - b), a * a - b * b);
    BOOST_REQUIRE_EQUAL(floor_quotient(a, b) * b + mod(a, b), a);
    BOOST_REQUIRE_EQUAL(exact_sqrt(a * a).value(), abs(a));
    BOOST_REQUIRE_EQUAL(Rational::parse(Rational(a, b).str()).value() * b, a);
  }
  BOOST_CHECK_THROW(mod(1, 0), std::domain_error);
}

BOOST_AUTO_TEST_CASE(planted_factors_are_found) {
  Generator generator(2);
  for (int round = 0; round < rounds(150); ++round) {
    std::map<Integer, std::size_t> planted;
    Integer n = 1;
    for (long count = generator.between(1, 4); count > 0; --count) {
      const Integer prime = generator.prime(static_cast<std::size_t>(generator.between(2, 44)));
      const auto exponent = static_cast<std::size_t>(generator.between(1, 2));
      planted[prime] += exponent;
      n *= pow(prime, exponent);
    }
    std::map<Integer, std::size_t> found;
    for (const PrimePower& power : factor(n, generator.search()))
      found[power.prime] = power.exponent;
    BOOST_REQUIRE_MESSAGE(found == planted, n);
  }
}

BOOST_AUTO_TEST_CASE(the_sieve_and_large_curves_split_semiprimes) {
  Generator generator(3);
  for (std::size_t bits = kSieveMinBits / 2 + 1; bits <= 78; bits += 5) {
    const Integer p = generator.prime(bits);
    const Integer q = generator.prime(bits);
    const Integer divisor = quadratic_sieve(p * q, generator.search()).value();
    BOOST_CHECK(divisor == p || divisor == q);
  }
  const Integer small = generator.prime(40);
  BOOST_CHECK_EQUAL(large_ecm(small * generator.prime(300), 100, generator.search()), small);
}

BOOST_AUTO_TEST_CASE(long_numbers_get_the_same_primality_test) {
  Generator generator(4);
  const Integer mersenne = pow(Integer(2), 3217) - 1;
  BOOST_CHECK(is_prime(mersenne, generator.search()));
  BOOST_CHECK(is_prime(pow(Integer(10), 999) + 7, generator.search()));
  // A composite Mersenne number passes the test to base 2, and only the Lucas test rejects it.
  BOOST_CHECK(!is_prime(pow(Integer(2), 3221) - 1, generator.search()));
  BOOST_CHECK(!is_prime(mersenne * 3, generator.search()));
}

BOOST_AUTO_TEST_CASE(hilbert_symbols_and_units_agree_with_pari) {
  Generator generator(5);
  std::string script;
  std::vector<std::string> ours;
  for (int round = 0; round < rounds(600); ++round) {
    const Integer prime = small_primes()[generator.search().random_below(4)];
    const Integer a = generator.between(1, 200) * (round % 2 == 0 ? 1 : -1);
    const Integer b = generator.between(1, 200) * (round % 3 == 0 ? 1 : -1);
    script += "print(hilbert(" + a.str() + "," + b.str() + "," + prime.str() + "))\n";
    ours.push_back(std::to_string(hilbert_symbol(a, b, prime)));
    const Integer discriminant =
        (round < 100 ? round / 2 + 1 : generator.between(1, 100000)) * 4 + round % 2;
    if (exact_sqrt(discriminant)) continue;
    script += "u = quadunit(" + discriminant.str() + "); print(trace(u^if(norm(u) < 0, 2, 1)))\n";
    ours.push_back(
        fundamental_unit(discriminant, SIZE_MAX, generator.search()).value().trace.str());
  }
  const auto theirs = bench::run_pari(script, 60);
  BOOST_CHECK_EQUAL_COLLECTIONS(ours.begin(), ours.end(), theirs.begin(), theirs.end());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
