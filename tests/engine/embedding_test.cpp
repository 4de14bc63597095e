#include <boost/test/unit_test.hpp>
#include <csignal>
#include <functional>
#include <sstream>

#include "algebra/meter.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

struct Job {
  std::string text;
  Settings settings = {};
};

/// Between them they pass through every search of the engine.
std::vector<Job> jobs() {
  const Settings integer{{"domain", "integer"}};
  return {{"x^2 + y^2 = 1000000000000037*1000000000000241"},
          {"x^2 + y^2 = 1000033*(10^100 + 949)"},
          {"1000003a^2 + 1000033b^2 + 1000037c^2 + 1000039d^2 + 17a*d = 1000081e^2"},
          {"x^2 - 9999991y^2 = 9*1000003^2 - 9999991*49", integer},
          {"x*y + 3x = 720720", {{"domain", "integer"}, {"all", "true"}}},
          {"x^2 + y^2 + z^2 = 10^30 + 3", integer},
          {"17x^2 + 5x*y - 91y^2 + 33z^2 + z = 10^9 + 17", integer},
          {"x^2 + x*y = 1024*1000003z + 7", integer},
          {"(7x - 1)^2 + (7y - 3)^2 = 10(7z - 6)^2", {{"domain", "integer"}, {"count", "3"}}},
          {"u*x + v*y = 2a*b && 3w + 5u = 7t", {{"params", "a,b"}, {"move-all", "true"}}},
          {"x*y = 3^9000*z^2 && 7^5000*w = x + 5^6000*y + z + 1", {{"linear", "true"}}},
          {"x^2 + y^2 + z^2 = 2z + 3", {{"linear", "true"}, {"init", "x=0,y=0,z=3"}}}};
}

std::string answer_to(const Job& job, const Deadline& deadline) {
  std::ostringstream text;
  const Options options = options_of(job.settings);
  try {
    const Problem problem = restate(parse_infix(job.text, deadline), options.problem);
    if (job.settings.contains("params") || job.settings.contains("linear")) {
      write_text(text, problem, synthesise(problem, options.search, deadline));
    } else {
      write_text(text, problem, solve(problem, options.search, deadline));
    }
  } catch (const Interrupted& interruption) {
    text << "unknown: " << interruption.what() << '\n';
  }
  return text.str();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(embedding_suite)

BOOST_AUTO_TEST_CASE(a_stop_at_any_poll_gives_unknown_and_nothing_else) {
  for (const Job& job : jobs()) {
    const std::string whole = answer_to(job, patience());
    BOOST_REQUIRE_MESSAGE(!whole.starts_with("unknown"), job.text << ": " << whole);
    // Every one of the first polls, and ever fewer of the later ones.
    std::uint64_t polls = 0;
    for (std::string answer; (answer = answer_to(job, Deadline::after_polls(polls))) != whole;
         polls += 1 + polls / 100) {
      BOOST_REQUIRE_MESSAGE(answer == "unknown: the time limit was reached\n",
                            job.text << " after " << polls << " polls: " << answer);
    }
    BOOST_CHECK_MESSAGE(polls > 1, job.text);
  }
}

BOOST_AUTO_TEST_CASE(long_arithmetic_polls_only_while_a_meter_lives) {
  const Integer number = pow(Integer(3), 400'000);
  const Deadline expired = Deadline::after_polls(0);
  const std::vector<std::function<void()>> operations{[&] { number* number; },
                                                      [&] { gcd(number, 6); },
                                                      [&] { number.str(); },
                                                      [&] { Rational(1, 2) + Rational(1, number); },
                                                      [&] {
                                                        scaled(SparseVector(10'000, {0, 1}), 2);
                                                      },
                                                      [&] {
                                                        SparseVector terms;
                                                        for (Variable v = 100'000; v > 0; --v)
                                                          terms.push_back({v, 1});
                                                        collect(terms);
                                                      }};
  for (const auto& operation : operations) {
    {
      const Meter meter(expired);
      BOOST_CHECK_THROW(operation(), Interrupted);
    }
    BOOST_CHECK_NO_THROW(operation());
  }
}

BOOST_AUTO_TEST_CASE(the_process_is_left_alone) {
  const Scratch scratch;
  const std::filesystem::path home = std::filesystem::current_path();
  std::filesystem::current_path(scratch.path());
  const auto modified = std::filesystem::last_write_time(".");
  const auto handler = std::signal(SIGINT, SIG_IGN);
  std::srand(7);
  const int first_random = std::rand();
  std::srand(7);
  for (const Job& job : jobs()) answer_to(job, patience());
  BOOST_CHECK_EQUAL(std::rand(), first_random);
  BOOST_CHECK(std::signal(SIGINT, handler) == SIG_IGN);
  BOOST_CHECK(std::filesystem::last_write_time(".") == modified);
  std::filesystem::current_path(home);
}

BOOST_AUTO_TEST_CASE(structs_filled_in_wrongly_are_refused) {
  Problem problem = parse_infix("x*y = 1");
  BOOST_CHECK_THROW(check(problem, Loop()), InputError);
  problem.equations[0].products[0].second = 2;
  BOOST_CHECK_THROW(synthesise(problem), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
