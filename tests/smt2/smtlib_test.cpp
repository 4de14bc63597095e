#include "quadloop/z3/smtlib.hpp"

#include <boost/test/unit_test.hpp>
#include <sstream>

#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

const char* const kDeclarations = "(declare-const x Real)\n(declare-fun y () Real)\n";

std::string reading(const std::string& commands) {
  try {
    const Problem problem = parse_smtlib(kDeclarations + commands);
    if (!problem.conditions.empty()) return problem.conditions[0].description;
    return problem.unsupported.value_or(bench::infix_of(problem));
  } catch (const InputError& error) {
    return std::to_string(error.line()) + ":" + std::to_string(error.column()) + ": " +
           error.what();
  }
}

void expect(const std::string& commands, const std::string& beginning) {
  BOOST_CHECK_EQUAL(reading(commands).substr(0, beginning.size()), beginning);
}

/// Z3's answers to "the start is off the equation", "a step leaves it" and "the loop stands still".
std::string doubts_of_z3(const std::vector<std::string>& names, const std::string& polynomial) {
  std::string declarations, signature, variables, start, next, second;
  const auto derived = [](const std::string& prefix, const std::string& name) {
    return "|" + prefix + name + "|";
  };
  for (const std::string& name : names) {
    const std::string fresh = "|v." + name + "|";
    declarations += "(declare-const |" + name + "| Real)";
    signature += "(" + fresh + " Real)";
    variables += " " + fresh;
    start += " " + derived("init.", name);
  }
  for (const std::string& name : names) {
    next += " (" + derived("next.", name) + variables + ")";
    second += " (= " + derived("init.", name) + " (" + derived("next.", name) + start + "))";
  }
  const Problem problem = parse_smtlib(declarations + "(assert (= " + polynomial + " 0))");
  std::ostringstream printed;
  write_smtlib(printed, problem, synthesise(problem));
  const std::string loop = printed.str().substr(1, printed.str().size() - 3);
  std::string bindings, constants;
  for (const std::string& name : names) {
    bindings += "(|" + name + "| |v." + name + "|)";
    constants += "(declare-const |v." + name + "| Real)";
  }
  const auto doubt = [](const std::string& formula) {
    return "(push)(assert " + formula +
           ")(check-sat-using (then (! simplify :som true) qfnra-nlsat))(pop)";
  };
  return run_z3(loop + "(define-fun P (" + signature + ") Real (let (" + bindings + ") " +
                polynomial + "))" + constants + doubt("(distinct (P" + start + ") 0)") +
                doubt("(and (= (P" + variables + ") 0) (distinct (P" + next + ") 0))") +
                doubt("(and" + second + ")"));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(smtlib_suite)

BOOST_AUTO_TEST_CASE(spellings_of_one_equation) {
  for (const char* commands : {"(assert (= (+ (* x x) (* 2 y y)) 3))",
                               "(assert (! (= (^ x 2) (- 3 (/ (* y y) 0.5))) :named a))",
                               "(define-fun sq ((v Real)) Real (* v v)) (assert (let ((s (sq y))) "
                               "(not (distinct (+ (sq x) s s) (to_real 3)))))",
                               "(assert (and (<= (+ (* x x) (* 2 y y)) 3) true)) (assert (not (< "
                               "(+ (* 2 x x) (* 4 y y)) 6)))",
                               "(set-option :print-success true) (push) (declare-const n Int) "
                               "(assert (> n 0)) (pop) ; (assert false)\n"
                               "(assert (= (+ (* (- x 1) (+ x 1)) (* 2 y y)) 2)) (check-sat) "
                               "(get-model) (exit) (assert false)"}) {
    BOOST_CHECK_EQUAL(reading(commands), "x^2 + 2*y^2 - 3 = 0");
  }
}

BOOST_AUTO_TEST_CASE(nothing_is_dropped_or_guessed) {
  expect("(assert (= x y)) (assert (> x 0))", "the inequality '(> x 0)'");
  expect("(assert (<= x y))", "the inequality '(<= x y)'");
  expect("(assert (or (= x 1) (= y 1)))", "the constraint '(or (= x 1) (= y 1))'");
  const Problem higher =
      parse_smtlib("(declare-const x Int)(declare-const y Int)(assert (> (* y (^ x 8)) 1))");
  BOOST_CHECK_EQUAL(to_infix(higher.higher.at(0), higher), "x^8*y > 1");
  expect("(assert (= (/ x 0) 1))", "the term '(/ x 0)'");
  expect("(assert (= (^ x 0) 1))", "the term '(^ x 0)'");
  expect("(declare-fun f (Real) Real) (assert (= (f x) 1))", "the term '(f x)'");
  expect("(assert false)", "1 = 0");
}

BOOST_AUTO_TEST_CASE(every_numeric_constant_in_force_is_a_variable) {
  for (const std::string declarations :
       {"(declare-const y (Int))", "(declare-const y |Int|)(declare-const p Bool)",
        "(define-sort T (X) X)(declare-const a (Array Int Int))(declare-fun y () (T Int))",
        "(push)(declare-const z Int)(|pop|)(declare-const y Int)",
        "(set-option :global-declarations true)(push)(declare-const y Int)(assert (= y 0))(pop)"}) {
    const Problem problem =
        parse_smtlib(declarations + "(declare-const x Int)(assert (= (* x x) 1))");
    BOOST_CHECK_MESSAGE(problem.variables == std::vector<std::string>({"y", "x"}), declarations);
    BOOST_CHECK_EQUAL(bench::infix_of(problem), "x^2 - 1 = 0");
  }
  expect("(declare-const p Bool)(assert (= (* x x) 2)) #| open", "x^2 - 2 = 0");
  BOOST_CHECK(parse_smtlib("(declare-const p Bool) #| open").variables.empty());
  expect("(set-option :global-declarations true)", "3:13: this option must come before");
}

BOOST_AUTO_TEST_CASE(bad_input_gets_its_position_and_cause) {
  expect("(assert (= x z))", "3:14: unknown constant z");
  expect("(assert (= x y)", "3:1: this command is never closed");
  expect("(asert (= x y))", "3:2: unknown command 'asert'");
  expect(std::string("; \0\n", 4) + "(assert (= x 1))", "3:3: unexpected NUL byte");
  expect("x = y", "3:1: expected '('");
  expect("(declare-const n Int)", "3:16: 'n' is Int but 'x' is not");
  expect("(assert " + std::string(1'000'000, '('), "3:1: the nesting passes the limit");
}

BOOST_AUTO_TEST_CASE(shared_and_deep_terms_are_read_once) {
  std::string doubling = "(assert (let ((a x))";
  std::string squaring = "(assert (let ((a 3))";
  for (int level = 0; level < 20'000; ++level) doubling += "(let ((a (- (+ a a y) a y)))";
  for (int level = 0; level < 100; ++level) squaring += "(let ((a (* a a)))";
  expect(doubling + "(= (* a a) y)" + std::string(20'002, ')'), "x^2 - y = 0");
  expect(squaring + "(= x a)" + std::string(102, ')'), "3:1: a number has more than the limit");
}

BOOST_AUTO_TEST_CASE(long_numerals_are_read_exactly_or_refused) {
  Generator random(3);
  for (const std::size_t length : {2001U, 4000U, 4001U, 1'200'000U}) {
    std::string digits = "7" + std::string(length / 3, '0');
    while (digits.size() < length) digits += static_cast<char>('0' + random.between(0, 9));
    const std::string read = "(declare-const x Real)(assert (= x ";
    const auto value = [&](const std::string& numeral) {
      const AffineForm form = parse_smtlib(read + numeral + "))").equations.at(0).affine;
      return -form.constant / form.terms.at(0).coefficient;
    };
    const Rational whole = Rational::parse(digits).value();
    BOOST_CHECK(value(digits) == whole);
    if (length < 10'000) BOOST_CHECK(value("-" + digits + ".5") == -whole - Rational(1, 2));
  }
  expect("(assert (= x " + std::string(1'300'000, '7') + "))", "3:14: the number passes the limit");
  expect("(assert (= x " + std::string(1'000'000, '7') + "))\n(assert w)", "4:9: unknown constant");
}

BOOST_AUTO_TEST_CASE(a_stock_z3_proves_the_printed_terms) {
  const std::string proved = "unsat\nunsat\nunsat\n";
  BOOST_CHECK_EQUAL(doubts_of_z3({"x", "y"}, "(+ (* x x) (* y y) (- 1))"), proved);
  BOOST_CHECK_EQUAL(doubts_of_z3({"x", "y"}, "(+ (* x x) (* y y) (* (- 3) x) (- y))"), proved);
  BOOST_CHECK_EQUAL(doubts_of_z3({"a b", "2"}, "(- |a b| (* |2| |2|))"), proved);
  BOOST_CHECK_EQUAL(doubts_of_z3({"x", "y", "z"}, "(+ (* x x) (* 2 y y) (* (- 3) z z))"), proved);
  BOOST_CHECK_EQUAL(
      doubts_of_z3({"x", "y", "z"},
                   "(+ (* (- 11) x x) (* y y) (* (- 3) z z) (* 2 x y) (* (- 12) x z) x z 1)"),
      proved);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
