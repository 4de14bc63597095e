#include <functional>
#include <stdexcept>

#include "benchmarks/studies/studies.hpp"
#include "benchmarks/support/encodings.hpp"
#include "benchmarks/support/figures.hpp"
#include "benchmarks/support/process.hpp"

namespace quadloop::bench {
namespace {

/// So many checks, each made from its number.
std::string script_of(std::size_t checks,
                      const std::function<std::string(const std::string&)>& step) {
  std::string script = "(declare-const x Int)(declare-const y Int)\n";
  for (std::size_t i = 1; i <= checks; ++i) script += step(std::to_string(i)) + "\n";
  return script;
}

std::string linear_check(const std::string& i) {
  return "(push)(assert (= (+ (* 3 x) (* 5 y)) " + i + "))(assert (> x y))(check-sat)(pop)";
}

/// Nonlinear, but easy for Z3.
std::string remainder_check(const std::string& i) {
  return "(push)(assert (= x 7))(assert (= y " + i +
         "))(assert (= (mod (+ (* y x) (mod y 31)) 32) (mod (* x x) 30)))(check-sat)(pop)";
}

std::string product_check(const std::string& i) {
  return "(push)(assert (> (* x y) " + i + "))(assert (< (* x y) " + i + "))(check-sat)(pop)";
}

/// Z3 takes a while over this, and the plugin cannot help: pigeons that do not fit their holes.
std::string slow_check(const std::string& /*i*/) {
  constexpr int kHoles = 8;
  std::string script = "(assert (= (+ (* x x x) (* y y y)) (* 114 x y)))";
  std::string pigeons;
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    const std::string name = "p" + std::to_string(pigeon);
    script += "(declare-const " + name + " (_ BitVec 4))(assert (bvult " + name + " #x8))";
    pigeons += " " + name;
  }
  return "(push)" + script + "(assert (distinct" + pigeons + "))(check-sat)(pop)";
}

/// Z3 gives up on this at once, and the plugin has to try.
std::string hopeless_check(const std::string& /*i*/) {
  return "(declare-const z Int)(assert (= (+ (* x x x) (* y y y) (* z z z)) 114))"
         "(set-option :rlimit 2000)(check-sat)";
}

/// Z3 never answers this.
std::string quadratic_check(const std::string& i) {
  return "(push)(assert (= (* (- x " + i + ") (- x " + i +
         ")) (* 2 y y)))(assert (> y 0))(check-sat)(pop)";
}

/// The median of several runs of each program, taken in turn so that both meet the same noise.
std::vector<double> time_programs(const std::vector<std::string>& programs,
                                  const std::string& script, int runs) {
  std::vector<std::vector<double>> times(programs.size());
  for (int run = 0; run < runs; ++run) {
    for (std::size_t i = 0; i < programs.size(); ++i) {
      const ProcessResult result = run_process({programs[i], "-in"}, script, {900, 0});
      if (result.status != 0)
        throw std::runtime_error(programs[i] +
                                 " failed or is missing: " + result.out.substr(0, 200));
      times[i].push_back(result.seconds);
    }
  }
  std::vector<double> medians;
  medians.reserve(times.size());
  for (const std::vector<double>& samples : times) medians.push_back(median(samples));
  return medians;
}

}  // namespace

void study_overhead(std::ostream& out, const StudyOptions& options) {
  const std::string dropin = sibling_program("quadloop-z3");
  const std::vector<std::size_t> sizes =
      options.slice ? std::vector<std::size_t>{10} : std::vector<std::size_t>{1, 1000, 10'000};
  write_header(out, {"Script", "Checks", "quadloop-z3", "z3", "Allowed"});
  const auto compare = [&](const std::string& name, const auto& step, std::size_t checks,
                           double allowance) {
    const auto times =
        time_programs({dropin, "z3"}, script_of(checks, step), options.slice ? 1 : 11);
    write_row(out, {name, std::to_string(checks), duration(times[0]), duration(times[1]),
                    duration(times[1] * 1.1 + allowance)});
  };
  for (const std::size_t checks : sizes) compare("linear", linear_check, checks, 0.01);
  for (const std::size_t checks : sizes) compare("remainders", remainder_check, checks, 0.01);
  for (const std::size_t checks : sizes) compare("products", product_check, checks, 0.01);
  if (!options.slice) compare("slow for Z3", slow_check, 1, 0);
  compare("unknown to both", hopeless_check, 1, 0.5);
  for (const std::size_t checks :
       {1UL, options.slice ? 2UL : 21UL, options.slice ? 10UL : 1000UL}) {
    write_row(out, {"quadratic", std::to_string(checks),
                    duration(time_programs({dropin}, script_of(checks, quadratic_check), 1)[0]),
                    "-", "-"});
  }
  const std::string prelude = prelude_of(options.slice ? 200'000 : 1'000'000);
  for (const std::size_t checks : {1UL, options.slice ? 2UL : 21UL}) {
    const std::string script = prelude + script_of(checks, quadratic_check);
    write_row(out, {"quadratic, after " + figure(static_cast<double>(prelude.size()) / 1e6, " MB"),
                    std::to_string(checks),
                    duration(time_programs({dropin}, script, options.slice ? 1 : 3)[0]), "-", "-"});
  }
}

}  // namespace quadloop::bench
