#include <functional>
#include <stdexcept>

#include "benchmarks/studies/studies.hpp"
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
      const ProcessResult result = run_process({programs[i], "-in"}, script, {120, 0});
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
  write_header(out, {"Script", "Checks", "quadloop-z3", "z3", "Allowed: 10% + 20 ms over z3"});
  for (const std::size_t checks : sizes) {
    const auto times =
        time_programs({dropin, "z3"}, script_of(checks, linear_check), options.slice ? 1 : 11);
    write_row(out, {"linear", std::to_string(checks), duration(times[0]), duration(times[1]),
                    duration(times[1] * 1.1 + 0.02)});
  }
  for (const std::size_t checks : sizes) {
    write_row(out, {"quadratic", std::to_string(checks),
                    duration(time_programs({dropin}, script_of(checks, quadratic_check), 1)[0]),
                    "-", "-"});
  }
}

}  // namespace quadloop::bench
