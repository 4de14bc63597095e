// The drop-in as a second opinion: who answers, and what happens to the Z3 that loses.
#include <boost/test/unit_test.hpp>

#include "tests/plugin/fronts.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

const std::string kConstants = "(declare-const x Int)(declare-const y Int)(declare-const z Int)\n";
const std::string kRootTwo = "(assert (= (* x x) (* 2 y y)))(assert (> y 0))";
const std::string kPell = "(assert (= (* x x) (+ 1 (* 61 y y))))(assert (> y 0))";
/// Neither Z3 nor the plugin ever decides this.
const std::string kEndless = "(assert (= (+ (* x x x) (* y y y) (* z z z)) 114))";

/// Scopes, names, options and an error on either side of two checks that the plugin wins.
const std::string kDialogue =
    "(set-option :produce-unsat-cores true)(set-option :pp.decimal true)" + kConstants +
    "(assert (! (> z 5) :named big))(assert oops)\n(push 2)" + kRootTwo +
    "(check-sat)(get-info :reason-unknown)(pop)(push)" + kPell +
    "(check-sat)(eval (> y 1000))(pop 2)\n"
    "(assert (! (< z 5) :named small))(check-sat-assuming ((> x 0)))(simplify (/ 1 4))(pop)\n";

/// Runs the dialogue over a Z3 that is started by a script. Returns all output and the exit status.
std::string through(const std::string& wrapper) {
  return shell("printf '#!/bin/bash\\n%s\\n' '" + wrapper + "' > wrapper; chmod +x wrapper\n" +
               "export REAL=$QUADLOOP_Z3 QUADLOOP_Z3=$PWD/wrapper\necho '" + kDialogue +
               "' | \"$0\" -in; echo $?; wc -l < starts");
}

const std::string kAnswers =
    "(error \"line 2 column 39: unknown constant oops\")\nunsat\n(:reason-unknown "
    "\"\")\nsat\ntrue\n"
    "unsat\n0.25\n(error \"line 4 column 85: invalid pop command, argument is greater than the "
    "current stack depth\")\n1\n";

/// Starts the drop-in as a coprocess, with `say` to write to it and `hear` to print a reply.
const std::string kCoprocess =
    "set -m; coproc \"$0\" -in; parent=$COPROC_PID; exec 7<&${COPROC[0]} 8>&${COPROC[1]}; set +m\n"
    "say() { echo \"$1\" >&8; }; hear() { read -r line <&7; echo \"$line\"; }\n"
    "children() { cat /proc/$parent/task/$parent/children; }\n"
    "await_reasoner() { until [ $(children | wc -w) -ge 2 ]; do sleep 0.01; done; }\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(races_suite)

BOOST_AUTO_TEST_CASE(z3_gets_the_clients_commands_and_marks_only) {
  const std::string script = kConstants + kRootTwo + "(check-sat)\n";
  BOOST_CHECK_EQUAL(shell("printf '#!/bin/bash\\nexec \"$REAL\" \"$@\" < <(tee -a sent)\\n' > "
                          "wrapper; chmod +x wrapper\n"
                          "printf %s '" +
                          script +
                          "' | REAL=$QUADLOOP_Z3 QUADLOOP_Z3=$PWD/wrapper \"$0\" -in\n"
                          "sed 's/(echo \"[^\"]*\") //g' sent | head -2"),
                    "unsat\n" + script);
}

BOOST_AUTO_TEST_CASE(the_dialogue_goes_on_whatever_becomes_of_the_loser) {
  const std::string count = "echo >> starts; ";
  BOOST_CHECK(through(count + "exec \"$REAL\" \"$@\"").starts_with(kAnswers));
  // Z3 dies of the interrupt, or ignores it. Each time a new one replays.
  BOOST_CHECK_EQUAL(
      through(count +
              "trap \"kill -9 0\" INT; env --block-signal=INT \"$REAL\" \"$@\" <&0 & wait $!"),
      kAnswers + "4\n");
  BOOST_CHECK_EQUAL(through(count + "exec env --block-signal=INT \"$REAL\" \"$@\""),
                    kAnswers + "4\n");
  BOOST_CHECK(through(count + "\"$REAL\" \"$@\"; exit").starts_with(kAnswers));
}

// Z3's time for each of these lies around the head start, so some are answered by both at once.
BOOST_AUTO_TEST_CASE(an_interrupt_never_reaches_a_later_check) {
  std::string script = kConstants;
  std::string expected;
  for (int i = 0; i < 60; ++i) {
    script += "(set-option :timeout " + std::to_string(12 + i % 30) + ")(push)" + kRootTwo +
              "(check-sat)(pop)(set-option :timeout 0)(push)(assert (= z " + std::to_string(i) +
              "))(check-sat)(eval z)(pop)\n";
    expected += "sat\n" + std::to_string(i) + "\n";
  }
  std::string others;
  const std::vector<std::string> lines = split(run_dropin(script).out, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (i % 3 != 0) others += lines[i] + "\n";
    if (i % 3 == 0) BOOST_CHECK(lines[i] == "unsat" || lines[i] == "unknown");
  }
  BOOST_CHECK_EQUAL(others, expected);
}

BOOST_AUTO_TEST_CASE(a_long_run_of_proofs_keeps_its_place) {
  std::string script = kConstants;
  std::string expected;
  for (int i = 0; i < 40; ++i) {
    script += "(push)" + kRootTwo + "(check-sat)(pop)" +
              (i == 30 ? "(check-sat)(reset)" + kConstants : "");
    expected += i == 30 ? "unsat\nsat\n" : "unsat\n";
  }
  BOOST_CHECK_EQUAL(run_dropin(script).out, expected);
}

BOOST_AUTO_TEST_CASE(questions_go_to_whoever_answered) {
  BOOST_CHECK_EQUAL(
      run_dropin(kConstants + kPell +
                 "(assert (> x 0))(check-sat)(define-fun d () Int (- x y))(get-value (d))\n"
                 "(eval w)(push)(assert (< x y))(check-sat-using quadloop)\n(eval x)")
          .out,
      "sat\n((d 1540165069))\n(error \"line 3 column 7: unknown constant w\")\nunsat\n"
      "(error \"line 4 column 7: model is not available\")\n");
  BOOST_CHECK_EQUAL(run_dropin("(set-option :produce-unsat-assumptions true)(declare-const p "
                               "Bool)(declare-const q Bool)" +
                               kConstants +
                               "(assert (= (* x x) (* 2 y y)))(assert (or p (> y 0)))"
                               "(check-sat-assuming (q (not p)))(get-unsat-assumptions)")
                        .out,
                    "unsat\n((not p))\n");
}

BOOST_AUTO_TEST_CASE(our_model_lasts_as_long_as_z3s_would) {
  const std::string won = kConstants + kPell + "(check-sat)";
  const std::string asked = "(eval (> y 1000))";
  BOOST_CHECK_EQUAL(run_dropin(won + "(push 0)" + asked).out, "sat\ntrue\n");
  BOOST_CHECK(run_dropin(won + "(assert typo)" + asked).out.ends_with("\ntrue\n"));
  BOOST_CHECK_EQUAL(
      run_dropin("(set-option :error-behavior immediate-exit)" + won + asked + asked).out,
      "sat\ntrue\ntrue\n");
  BOOST_CHECK_NE(run_dropin(won, {"-in", "-model"}).out.find("226153980"), std::string::npos);
  const bench::ProcessResult annotated = run_dropin("(set-info :status unsat)" + won);
  BOOST_CHECK(annotated.out.ends_with("check annotation that says unsat\")\n") &&
              annotated.status == 1);
}

BOOST_AUTO_TEST_CASE(an_interrupt_gives_unknown_and_the_dialogue_goes_on) {
  BOOST_CHECK_EQUAL(shell("export QUADLOOP_BUDGET=60000\n" + kCoprocess + "say '" + kConstants +
                          "(push)" + kEndless +
                          "(check-sat)'\n"
                          "await_reasoner; kill -INT $parent; hear\n"
                          "say '(pop)" +
                          kRootTwo + "(check-sat)'; hear"),
                    "unknown\nunsat\n");
}

BOOST_AUTO_TEST_CASE(no_process_outlives_it) {
  BOOST_CHECK_EQUAL(
      shell("printf '#!/bin/bash\\n\"$REAL\" \"$@\"; exit\\n' > wrapper; chmod +x wrapper\n"
            "export REAL=$QUADLOOP_Z3 QUADLOOP_Z3=$PWD/wrapper QUADLOOP_BUDGET=60000\n" +
            kCoprocess + "say '" + kConstants + kEndless +
            "(check-sat)'; await_reasoner\n"
            "all=$(children); for p in $all; do all+=\" $(cat /proc/$p/task/$p/children)\"; done\n"
            "exec 2> /dev/null; kill -9 $parent\n"
            "for p in $all; do while grep -qs '^State:.[RS]' /proc/$p/status; do sleep 0.05; done; "
            "done\n"
            "echo $all | wc -w"),
      "3\n");
}

BOOST_AUTO_TEST_CASE(the_death_of_z3_is_reported) {
  BOOST_CHECK_EQUAL(shell(kCoprocess + "say '(echo \"up\")'; hear; kill -9 $(children); hear\n"
                                       "wait $parent 2> /dev/null; echo $?"),
                    "up\n(error \"quadloop-z3: z3 died of signal 9 (Killed)\")\n137\n");
}

BOOST_AUTO_TEST_CASE(time_limits_end_the_plugins_try_too) {
  const std::string endless = "echo '" + kConstants + kEndless;
  BOOST_CHECK_EQUAL(shell("export QUADLOOP_BUDGET=600000\n" + endless +
                          "(set-option :timeout 100)(check-sat)' | \"$0\" -in\n" + endless +
                          "(check-sat)' | \"$0\" -in -T:1"),
                    "unknown\ntimeout\n");
  const std::string retried =
      run_dropin(kConstants +
                 "(set-option :timeout 1)(assert (= (+ (* x x) (* y y)) 1000000016000000063))"
                 "(check-sat)(set-option :timeout 20000)(check-sat)")
          .out;
  BOOST_CHECK_MESSAGE(retried.ends_with("\nunsat\n"), retried);
}

BOOST_AUTO_TEST_CASE(standard_error_is_z3s_alone) {
  const std::string start = "(set-logic UFDTNIRA)" + kConstants;
  const bench::ProcessResult ours = run_dropin(start + kRootTwo + "(check-sat)");
  BOOST_CHECK(ours.out.ends_with("unsat\n"));
  BOOST_CHECK_EQUAL(ours.err, bench::run_process({z3_program(), "-in"}, start).err);
}

BOOST_AUTO_TEST_CASE(the_environment_steers_it) {
  const std::string run = "echo '" + kConstants + kRootTwo + "(check-sat)' | ";
  BOOST_CHECK_EQUAL(shell(run + "QUADLOOP_PLUGIN=off \"$0\" -in -T:1"), "timeout\n");
  const std::string log = shell(run + "QUADLOOP_LOG=log \"$0\" -in; cat log");
  BOOST_CHECK_MESSAGE(log.find("line 2: unsat from quadloop") != std::string::npos &&
                          log.find("quadrics") != std::string::npos,
                      log);
  const std::string hard =
      "echo '" + kConstants +
      "(assert (= (+ (* x x) (* y y)) 4673269260689250713710038554983806585997))"
      "(check-sat-using quadloop)' | ";
  BOOST_CHECK_EQUAL(shell(hard + "QUADLOOP_BUDGET=1 \"$0\" -in;" + hard + "\"$0\" -in"),
                    "unknown\nunsat\n");
  BOOST_CHECK(
      shell("QUADLOOP_BUDGET=1s \"$0\" -in").starts_with("quadloop-z3: QUADLOOP_BUDGET is '1s'"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
