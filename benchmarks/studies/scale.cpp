#include <algorithm>
#include <stdexcept>

#include "benchmarks/studies/studies.hpp"
#include "benchmarks/support/figures.hpp"
#include "benchmarks/support/generator.hpp"
#include "benchmarks/support/process.hpp"

namespace quadloop::bench {
namespace {

struct Cost {
  double seconds = 0, megabytes = 0;
};

/// The whole program on infix text: the median of three runs.
Cost cost_of(Quadratic equation, std::size_t variables) {
  const std::string text = infix_of(problem_of(std::move(equation), variables));
  std::vector<double> times;
  double megabytes = 0;
  for (int run = 0; run < 3; ++run) {
    const ProcessResult result =
        run_process({sibling_program("quadloop"), "synth", "-"}, text, {120, 0});
    if (!result.out.starts_with("loop"))
      throw std::runtime_error("no loop in " + std::to_string(variables) +
                               " variables: " + result.err);
    times.push_back(result.seconds);
    megabytes = std::max(megabytes, result.peak_megabytes);
  }
  return {median(times), megabytes};
}

}  // namespace

void study_scale(std::ostream& out, const StudyOptions& options) {
  Generator generator(options.seed);
  write_header(out, {"Equation", "Variables", "Time", "Memory", "Variables at a tenth the size",
                     "Time there", "Ratio"});
  const auto compare = [&](const char* name, auto draw, std::size_t large, std::size_t small) {
    const Cost tenth = cost_of((generator.*draw)(small, 8), small);
    const Cost whole = cost_of((generator.*draw)(large, 8), large);
    write_row(out, {name, std::to_string(large), duration(whole.seconds),
                    figure(whole.megabytes, " MB"), std::to_string(small), duration(tenth.seconds),
                    figure(whole.seconds / tenth.seconds)});
  };
  compare("dense", &Generator::dense, options.slice ? 32 : 1000, options.slice ? 10 : 316);
  compare("sparse", &Generator::sparse, options.slice ? 1000 : 100'000,
          options.slice ? 100 : 10'000);
}

}  // namespace quadloop::bench
