#include <pthread.h>

#include <boost/test/unit_test.hpp>

#include "benchmarks/support/pari.hpp"
#include "benchmarks/support/process.hpp"

namespace quadloop::test {

BOOST_AUTO_TEST_SUITE(harness_suite)

BOOST_AUTO_TEST_CASE(timed_input_waits_for_the_free_lines) {
  const std::string timed(1'000'000, 'x');
  const auto result = bench::run_process(
      {"bash", "-c", "read -r first; sleep 0.1; read -rt 0 && echo early; echo \"$first\"; wc -c"},
      "start\n", {60, 0, 1}, timed);
  BOOST_CHECK_EQUAL(result.out, "start\n1000000\n");
  BOOST_CHECK_EQUAL(bench::run_process({"echo", "unread"}, "", {60, 0, 1}, timed).out, "unread\n");
}

BOOST_AUTO_TEST_CASE(no_fork_handler_runs_since_that_of_z3_can_hang) {
  static int calls = 0;
  BOOST_REQUIRE_EQUAL(pthread_atfork([] { ++calls; }, nullptr, nullptr), 0);
  BOOST_CHECK_EQUAL(bench::run_process({"echo", "ran"}).out, "ran\n");
  BOOST_CHECK_EQUAL(calls, 0);
}

BOOST_AUTO_TEST_CASE(a_failed_call_of_pari_is_made_again) {
  const auto timings = bench::time_in_pari(
      {"if (type(tried) == \"t_POL\", tried = 1; error(\"unlucky\"), 7)"}, "r", 10);
  BOOST_CHECK_EQUAL(timings.at(0).summary, "7");
  BOOST_CHECK_THROW(bench::time_in_pari({"1 / 0"}, "r", 10), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(a_problem_that_pari_always_fails_on_is_neither_solved_nor_cut_off) {
  const auto timings = bench::time_in_pari({"1 / 0", "7", "while (1, )"}, "r", 1);
  BOOST_CHECK(timings.at(0).failed && !timings.at(0).finished);
  BOOST_CHECK(!timings.at(1).failed && timings.at(1).finished);
  BOOST_CHECK(!timings.at(2).failed && !timings.at(2).finished);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
