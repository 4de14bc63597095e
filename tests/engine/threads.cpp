// A program of its own, so that ThreadSanitizer needs only the engine.
#define BOOST_TEST_MODULE threads
#include <boost/test/unit_test.hpp>
#include <future>
#include <thread>

#include "quadloop/quadloop.h"

namespace {

// The number is RSA-100, which is never factored here.
const char* const kEndless =
    "x^2 + 2y^2 = "
    "1522605027922533360535618378132637429718068114961380688657908494580122963258952897654000350692"
    "006139";

std::string answers() {
  std::string all;
  quadloop_solver* solver = quadloop_new();
  for (const char* domain : {"rational", "integer"}) {
    quadloop_set_option(solver, "domain", domain);
    for (const char* problem :
         {"a = b^2", "x^2 - 991y^2 = 1", "x^2 + y^2 = 1000000000000037*1000000000000241*1000033",
          "3x^2 + 5y^2 - 7z^2 + 11x*w = 10^40 && w = 3x + 1",
          "x^2 + y^2 = 1000000009*(10^100 + 949)", "x^2 +"}) {
      quadloop_answer* answer = nullptr;
      quadloop_synth(solver, problem, &answer);
      all += std::string(quadloop_answer_text(answer)) + quadloop_error_message(solver);
      quadloop_answer_delete(answer);
    }
  }
  quadloop_delete(solver);
  return all;
}

}  // namespace

BOOST_AUTO_TEST_CASE(independent_calls_agree) {
  std::vector<std::future<std::string>> threads(4);
  for (auto& thread : threads) thread = std::async(std::launch::async, answers);
  const std::string expected = answers();
  BOOST_CHECK(expected.find("unknown") == std::string::npos);
  for (auto& thread : threads) BOOST_CHECK_EQUAL(thread.get(), expected);
}

// 2^512 + 1 has a factor of 7 digits, and then one of 49 that keeps the curves busy.
BOOST_AUTO_TEST_CASE(threads_factor_divisors_of_fermat_numbers) {
  const auto solve = [](const char* problem) {
    quadloop_solver* solver = quadloop_new();
    quadloop_answer* answer = nullptr;
    quadloop_set_option(solver, "timeout", "0.6");
    quadloop_solve(solver, problem, &answer);
    std::string text = quadloop_answer_text(answer);
    quadloop_answer_delete(answer);
    quadloop_delete(solver);
    return text;
  };
  std::vector<std::future<std::string>> threads;
  for (const char* problem : {"x^2 + 2y^2 = 2^512 + 1", "x^2 + 2y^2 = 2^512 + 1", kEndless})
    threads.push_back(std::async(std::launch::async, solve, problem));
  for (auto& thread : threads)
    BOOST_CHECK_EQUAL(thread.get(), "unknown: the time limit was reached\n");
}

BOOST_AUTO_TEST_CASE(another_thread_stops_a_call) {
  quadloop_solver* solver = quadloop_new();
  quadloop_answer* answer = nullptr;
  std::thread worker([&] { quadloop_solve(solver, kEndless, &answer); });
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  quadloop_stop(solver);
  worker.join();
  BOOST_CHECK_EQUAL(quadloop_answer_text(answer), "unknown: stopped on request\n");
  quadloop_answer_delete(answer);

  quadloop_resume(solver);
  BOOST_CHECK_EQUAL(quadloop_solve(solver, "x = 1", &answer), QUADLOOP_OK);
  BOOST_CHECK_EQUAL(quadloop_answer_status(answer), QUADLOOP_YES);
  quadloop_answer_delete(answer);
  quadloop_delete(solver);
}

BOOST_AUTO_TEST_CASE(misuse_gets_a_code) {
  quadloop_solver* solver = quadloop_new();
  quadloop_answer* answer = nullptr;
  BOOST_CHECK_EQUAL(quadloop_synth(nullptr, "x = 1", &answer), QUADLOOP_NULL_ARGUMENT);
  BOOST_CHECK_EQUAL(quadloop_check(solver, "x = 1", nullptr, &answer), QUADLOOP_NULL_ARGUMENT);
  BOOST_CHECK_EQUAL(quadloop_check(solver, "x = 1", "[", &answer), QUADLOOP_BAD_INPUT);
  BOOST_CHECK_EQUAL(quadloop_set_option(solver, "speed", "high"), QUADLOOP_BAD_INPUT);
  BOOST_CHECK_EQUAL(quadloop_error_message(solver), "there is no option 'speed'");
  BOOST_CHECK(answer == nullptr);
  quadloop_delete(solver);
}

BOOST_AUTO_TEST_CASE(options_can_be_taken_back) {
  quadloop_solver* solver = quadloop_new();
  const auto synth = [&] {
    quadloop_answer* answer = nullptr;
    quadloop_synth(solver, "a = b^2", &answer);
    std::string text = quadloop_answer_text(answer);
    quadloop_answer_delete(answer);
    return text;
  };
  const std::string plain = synth();
  for (const auto& [name, on, off] :
       {std::tuple("augment", "true", "false"), std::tuple("init", "b=3", ""),
        std::tuple("vars", "b,a", ""), std::tuple("params", "b", "")}) {
    BOOST_REQUIRE_EQUAL(quadloop_set_option(solver, name, on), QUADLOOP_OK);
    BOOST_CHECK_NE(synth(), plain);
    BOOST_REQUIRE_EQUAL(quadloop_set_option(solver, name, off), QUADLOOP_OK);
    BOOST_CHECK_EQUAL(synth(), plain);
  }
  quadloop_delete(solver);
}

BOOST_AUTO_TEST_CASE(the_time_limit_covers_writing_the_states) {
  quadloop_solver* solver = quadloop_new();
  quadloop_answer* answer = nullptr;
  quadloop_set_option(solver, "steps", "1000000");
  quadloop_set_option(solver, "timeout", "0.1");
  BOOST_CHECK_EQUAL(quadloop_synth(solver, "x^2 - 2y^2 = 1", &answer), QUADLOOP_OK);
  BOOST_CHECK_EQUAL(quadloop_answer_text(answer), "unknown: the time limit was reached\n");
  quadloop_answer_delete(answer);
  quadloop_delete(solver);
}
