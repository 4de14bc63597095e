#include <CLI/CLI.hpp>
#include <iostream>

#include "benchmarks/studies/studies.hpp"

namespace {

using namespace quadloop::bench;

int run(int argc, char** argv) {
  CLI::App app("Measures quadloop beside its peers.", "quadloop-bench");
  app.require_subcommand(1);
  StudyOptions options;
  const auto add_study = [&](const char* name, const char* help,
                             void (*study)(std::ostream&, const StudyOptions&)) {
    CLI::App& command = *app.add_subcommand(name, help);
    command.add_option("--seed", options.seed, "The seed of the random problems");
    command.add_flag("--slice", options.slice, "A few small cases, to see that the study runs");
    command.callback([&options, study] { study(std::cout, options); });
  };
  add_study("forms", "Dense random forms, beside PARI's qfsolve", study_forms);
  add_study("scale", "Time and memory on very many variables", study_scale);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "quadloop-bench: " << error.what() << '\n';
    return 2;
  }
}
