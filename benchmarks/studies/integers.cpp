#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "benchmarks/studies/studies.hpp"
#include "benchmarks/support/figures.hpp"
#include "benchmarks/support/generator.hpp"
#include "benchmarks/support/pari.hpp"
#include "listing/order.hpp"
#include "quadloop/quadloop.hpp"

namespace quadloop::bench {
namespace {

/// One problem as we and PARI state it, and a fact about the answer on which both must agree.
struct Pairing {
  double seconds;
  std::string call, fact;
};

Problem integer_problem(const std::string& text) {
  Problem problem = parse_infix(text);
  problem.domain = Domain::kInteger;
  return problem;
}

void write_comparison(std::ostream& out, const std::string& name,
                      const std::vector<Pairing>& pairings, const std::string& summary) {
  std::vector<std::string> calls;
  std::vector<double> ours, theirs;
  for (const Pairing& pairing : pairings) {
    calls.push_back(pairing.call);
    ours.push_back(pairing.seconds);
  }
  for (const PariTiming& timing : time_in_pari(calls, summary, 10)) {
    if (timing.failed) throw std::runtime_error("PARI fails on " + calls[theirs.size()]);
    if (timing.finished && timing.summary != pairings[theirs.size()].fact)
      throw std::logic_error("PARI disagrees on " + calls[theirs.size()]);
    theirs.push_back(timing.seconds);
  }
  write_row(out, {name, std::to_string(pairings.size()), duration(geometric_mean(ours)),
                  duration(geometric_mean(theirs)),
                  figure(geometric_mean(ours) / geometric_mean(theirs), "x")});
}

/// Half of the right-hand sides are values of the form, and half are drawn at random.
Pairing binary_form(Generator& generator, bool definite, std::size_t bits, bool planted) {
  for (;;) {
    const Integer a = generator.between(1, 100);
    const Integer b = generator.between(-100, 100);
    const Integer c = generator.between(-100, 100);
    const Integer discriminant = b * b - a * c * 4;
    if (exact_sqrt(discriminant) || (discriminant.sign() < 0) != definite ||
        !gcd(a, gcd(b, c)).is_one())
      continue;
    const Integer x = generator.signed_bits(bits / 2 - 2);
    const Integer y = generator.signed_bits(bits / 2 - 2);
    const Integer n =
        planted ? (a * x + b * y) * x + c * y * y : abs(generator.signed_bits(bits + 1));
    const std::string text =
        a.str() + "*x^2 + " + b.str() + "*x*y + " + c.str() + "*y^2 = " + n.str();
    SolveAnswer answer;
    const double seconds = seconds_of([&] { answer = solve(integer_problem(text)); });
    return {seconds,
            "qfbsolve(Qfb(" + a.str() + "," + b.str() + "," + c.str() + ")," + n.str() + ",2)",
            std::holds_alternative<Solutions>(answer) ? "1" : "0"};
  }
}

Pairing pell(Generator& generator, long limit) {
  Integer d = 0;
  while (exact_sqrt(d)) d = generator.between(limit / 10, limit);
  SynthesisAnswer answer;
  const double seconds =
      seconds_of([&] { answer = synthesise(integer_problem("x^2 - " + d.str() + "*y^2 = 1")); });
  const Rational x = coefficient(std::get<Loops>(answer).loops[0].update[0].value.terms, 0);
  return {seconds, "quadunit(" + (d * 4).str() + ")",
          std::to_string(x.numerator().residue(1'000'003))};
}

/// Hyperbolas and ellipses with linear terms, and indefinite equations with a planted solution.
Problem mixed_problem(Generator& generator, std::size_t index) {
  const auto variables = static_cast<std::size_t>(index % 4 == 0 ? generator.between(3, 6) : 2);
  Quadratic equation = generator.dense(variables, 8);
  Point point;
  while (point.size() < variables)
    point.emplace_back(generator.signed_bits(variables == 2 ? 10 : 18));
  equation.affine.constant = index % 2 == 0 ? equation.affine.constant - evaluate(equation, point)
                                            : generator.signed_bits(12);
  return problem_of(equation, variables, Domain::kInteger);
}

/// With a solution planted within 100 of the origin, or else indefinite and solvable.
void write_sizes(std::ostream& out, Generator& generator, std::size_t count, std::size_t variables,
                 std::size_t digits, bool planted) {
  std::vector<double> sizes, times;
  while (sizes.size() < count) {
    Quadratic equation = generator.dense(variables, digits * 10 / 3);
    Point point;
    while (point.size() < variables) point.emplace_back(generator.between(-100, 100));
    if (planted) equation.affine.constant -= evaluate(equation, point);
    const std::string text = infix_of(problem_of(equation, variables));
    SolveAnswer answer;
    const double seconds = seconds_of([&] { answer = solve(integer_problem(text)); }, 0);
    const auto* solutions = std::get_if<Solutions>(&answer);
    if (std::holds_alternative<Unknown>(answer)) throw std::logic_error("no answer to " + text);
    if (solutions == nullptr || (!planted && !solutions->infinite)) continue;
    sizes.push_back(static_cast<double>(height(solutions->points[0]).str().size()));
    times.push_back(seconds);
  }
  write_row(out, {planted ? "planted" : "random, indefinite", std::to_string(variables),
                  std::to_string(digits), std::to_string(count),
                  std::to_string(std::lround(median(sizes))),
                  std::to_string(std::lround(std::ranges::max(sizes))), duration(median(times)),
                  duration(std::ranges::max(times))});
}

}  // namespace

void study_integers(std::ostream& out, const StudyOptions& options) {
  Generator generator(options.seed);
  const std::size_t count = options.slice ? 2 : 60;
  write_header(out, {"Problems", "Count", "quadloop", "PARI", "Our time / PARI's"});
  for (const bool definite : {true, false}) {
    for (const std::size_t bits : {24U, 64U}) {
      std::vector<Pairing> pairings;
      while (pairings.size() < count)
        pairings.push_back(binary_form(generator, definite, bits, pairings.size() % 2 == 0));
      write_comparison(out,
                       std::string(definite ? "definite" : "indefinite") +
                           " form = " + std::to_string(bits) + "-bit n, qfbsolve",
                       pairings, "#r > 0");
    }
  }
  for (const int digits : {3, 6, 9}) {
    std::vector<Pairing> pairings;
    while (pairings.size() < count)
      pairings.push_back(
          pell(generator, pow(Integer(10), static_cast<std::uint64_t>(digits)).small()));
    write_comparison(out, "Pell, D near 10^" + std::to_string(digits) + ", quadunit", pairings,
                     "real(r^if(norm(r) < 0, 2, 1)) % 1000003");
  }
  std::vector<double> times;
  while (times.size() < count * 7) {
    const std::string text = infix_of(mixed_problem(generator, times.size()));
    times.push_back(seconds_of([&] { synthesise(integer_problem(text)); }, 0));
  }
  write_row(out, {"mixed synthesis, median", std::to_string(times.size()), duration(median(times)),
                  "-", "-"});
  out << '\n';
  write_header(out, {"Equations", "Variables", "Digits of coefficients", "Count",
                     "Digits of the answer, median", "Most", "Time, median", "Most"});
  for (const std::size_t variables : {2U, 3U, 4U}) {
    for (const std::size_t digits : {4U, 8U})
      write_sizes(out, generator, count, variables, digits, true);
  }
  write_sizes(out, generator, count, 3, 3, false);
}

}  // namespace quadloop::bench
