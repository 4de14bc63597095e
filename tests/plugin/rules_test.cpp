// Each rule alone, on the situations of random and of published goals. Whatever it offers must be
// true at random points, whatever the leaves stand for, and must pass the checker.
#include <boost/test/unit_test.hpp>

#include "plugin/reasoner/checker.hpp"
#include "plugin/reasoner/linear_solver.hpp"
#include "plugin/reasoner/meanings.hpp"
#include "plugin/reasoner/rules/rules.hpp"
#include "tests/plugin/goal_maker.hpp"
#include "tests/support/polynomials.hpp"

namespace quadloop::test {
namespace {

using namespace plugin;

bool all_hold(const std::vector<Condition>& conditions, const Point& point) {
  return std::ranges::all_of(conditions, [&](const Condition& condition) {
    return allows(condition.signs, value_at(condition.polynomial, point).sign());
  });
}

/// Returns at how many of the points the premises held.
int try_at_points(const Lemma& lemma, const Leaves& leaves, Generator& random) {
  std::set<Variable> used;
  for (std::vector<Condition> conditions :
       lemma.cases.empty() ? decltype(lemma.cases)(1) : lemma.cases) {
    conditions.insert(conditions.end(), lemma.premises.begin(), lemma.premises.end());
    for (const Condition& condition : conditions)
      std::ranges::copy(condition.polynomial.variables(), std::inserter(used, used.end()));
  }
  int met = 0;
  Point point(used.empty() ? 0 : *used.rbegin() + 1);
  // Few points meet the equations of a lemma of number theory, and no checker has seen it.
  const int most = std::holds_alternative<BySigns>(lemma.proof)          ? 6
                   : std::holds_alternative<ByNumberTheory>(lemma.proof) ? 1500
                                                                         : 40;
  for (int tries = 0; tries < most; ++tries) {
    for (const Variable v : used)
      point[v] = Rational(random.between(-2, 2), leaves.is_int(v) ? 1 : 2);
    if (!all_hold(lemma.premises, point)) continue;
    ++met;
    BOOST_REQUIRE_MESSAGE(
        std::ranges::any_of(lemma.cases, [&](const auto& one) { return all_hold(one, point); }),
        leaves.write(lemma, leaves.products()));
  }
  return met;
}

void try_rules(const std::string& script, z3::context& context, Generator& random,
               std::map<std::string_view, int>& met) {
  Effort effort(Work{20'000'000});
  const Slice slice(smt2::to_vector(context.parse_string(script.c_str())));
  Leaves leaves(context);
  Abstraction abstraction(leaves);
  LinearSolver solver(context, effort);
  for (const auto* formulas : {&slice.roots(), &slice.consequences()}) {
    for (const z3::expr& formula : *formulas) solver.add(abstraction.image(formula));
  }
  Memory memory;
  LemmaBatch::Given given;
  for (int round = 0; round < 3; ++round) {
    z3::check_result result = z3::unknown;
    effort.within(20'000, [&] { result = solver.check(); });
    if (result != z3::sat) return;
    Model model(solver.model(), abstraction);
    const Situation situation(path_of(slice, model), model, memory, effort);
    std::vector<Lemma> all;
    for (const rules::Rule& rule : rules::strategy()) {
      LemmaBatch::Given own = given;
      LemmaBatch batch(own, rule.tier == 0 ? rule.room : 3);
      effort.within(50'000, [&] { rule.apply(situation, batch); });
      for (const Lemma& lemma : batch.lemmas()) {
        BOOST_REQUIRE_MESSAGE(is_proved(lemma), rule.name << " on " << script);
        met[rule.name] += try_at_points(lemma, leaves, random);
        if (rule.tier == 0) all.push_back(lemma);
      }
    }
    for (const Lemma& lemma : all) solver.add(abstraction.image(lemma));
    if (all.empty()) return;
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(rules_suite)

BOOST_AUTO_TEST_CASE(every_rule_offers_only_what_is_true) {
  z3::context context;
  GoalMaker maker(7);
  Generator random(8);
  std::map<std::string_view, int> met;
  for (const bench::Obligation& obligation : all_obligations())
    try_rules(obligation.declarations() + obligation.assertions(), context, random, met);
  for (int round = 0; round < rounds(120); ++round) {
    std::string script = maker.declarations(round);
    for (int i = 0; i < 2; ++i) script += "(assert " + maker.formula(1) + ")";
    try_rules(script, context, random, met);
  }
  // The second of two quadrics is beyond the share of an ordinary round.
  try_rules(
      "(declare-const x Int)(declare-const y Int)(declare-const a Int)(declare-const b Int)"
      "(assert (= (* x x) (* 2 y y)))(assert (> y 0))"
      "(assert (= (* a b) 4673269260689250713710038554983806585997))",
      context, random, met);
  try_rules(
      "(declare-const x Int)(declare-const k Int)(declare-const q Int)"
      "(assert (= (* x x) (+ (* 101 k) 1)))(assert (< 1 (- x (* 101 q)) 100))",
      context, random, met);
  try_rules(
      "(declare-fun f (Int) Int)(declare-const x Int)(assert (= (* x (f x)) 2))"
      "(assert (>= x (f x) (f 0) x))",
      context, random, met);
  for (const rules::Rule& rule : rules::strategy())
    BOOST_CHECK_MESSAGE(met[rule.name] > 0, rule.name << " was never put to the test");
}

BOOST_AUTO_TEST_CASE(the_checker_refuses_what_does_not_follow) {
  const Polynomial x = Polynomial::of(0), y = Polynomial::of(1), one(1);
  const auto signs = [&](Signs a, Signs b, const Polynomial& product, Signs c) {
    return is_proved({{{x, a}, {y, b}}, {{{product, c}}}, BySigns()});
  };
  BOOST_CHECK(signs(kAtLeastZero, kNegative, x * y, kAtMostZero));
  BOOST_CHECK(!signs(kAtLeastZero, kNegative, x * y, kNegative));
  BOOST_CHECK(!signs(kPositive, kNonZero, x * y, kAtLeastZero));
  BOOST_CHECK(!signs(kPositive, kPositive, x * y - one, kAtLeastZero));

  BOOST_CHECK(is_proved({{}, {{{x * x, kAtLeastZero}}}, BySquare{x}}));
  BOOST_CHECK(!is_proved({{}, {{{x * x, kPositive}}}, BySquare{x}}));
  BOOST_CHECK(!is_proved({{}, {{{x * y, kAtLeastZero}}}, BySquare{x}}));

  BOOST_CHECK(is_proved({{{x - one, kZero}}, {{{x * y - y, kZero}}}, ByIdentity{{y}}}));
  BOOST_CHECK(!is_proved({{{x - one, kAtLeastZero}}, {{{x * y - y, kZero}}}, ByIdentity{{y}}}));
  BOOST_CHECK(!is_proved({{{x - one, kZero}}, {{{x * y, kZero}}}, ByIdentity{{y}}}));
  BOOST_CHECK(
      is_proved({{{x, kZero}, {x + y, kPositive}}, {{{y, kPositive}}}, ByIdentity{{-one, one}}}));
  BOOST_CHECK(
      !is_proved({{{x, kZero}, {x - y, kPositive}}, {{{y, kPositive}}}, ByIdentity{{one, -one}}}));
  BOOST_CHECK(
      !is_proved({{{x, kPositive}, {y, kZero}}, {{{x + y, kZero}}}, ByIdentity{{one, one}}}));
  BOOST_CHECK(!is_proved({{{x - one, kZero}}, {}, ByIdentity{{y}}}));
}

BOOST_AUTO_TEST_CASE(every_meaning_is_valid) {
  z3::context context;
  for (const char* term : {"(mod a b)", "(div a b)", "(rem a b)", "(abs a)", "(abs r)", "(/ r s)",
                           "(to_int r)", "(is_int r)", "(distinct a b 1)", "(ite (< a b) r s)"}) {
    const std::string script =
        "(declare-const a Int)(declare-const b Int)(declare-const r Real)(declare-const s Real)"
        "(assert (let ((t " +
        std::string(term) + ")) (= t t)))";
    const auto meaning = meaning_of(context.parse_string(script.c_str())[0].arg(0));
    BOOST_REQUIRE_MESSAGE(meaning, term);
    BOOST_CHECK_MESSAGE(!has_small_model(!*meaning, 2401), term);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
