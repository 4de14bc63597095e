// What a verifier's user wants to know: which true goals the plugin gains, and which it loses.
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <future>
#include <map>
#include <ostream>
#include <regex>
#include <set>
#include <sstream>

#include "benchmarks/compare/solvers.hpp"
#include "benchmarks/compare/table.hpp"
#include "benchmarks/studies/studies.hpp"
#include "benchmarks/support/figures.hpp"
#include "benchmarks/support/obligations.hpp"
#include "smt2/skimming.hpp"
#include "tables.hpp"

namespace quadloop::bench {
namespace {

namespace fs = std::filesystem;

/// In a slice, where a miss is an error, the drop-in has so many times the limit.
constexpr double kSlicePatience = 15;
constexpr std::string_view kGallery = "/usr/share/doc/why3-examples/examples";
constexpr std::string_view kNumberLibrary = "/usr/share/why3/stdlib/number.mlw";

struct Goal {
  std::string name, for_z3, for_cvc5;
};

/// The time for each goal, if it was proved.
using Times = std::vector<std::optional<double>>;

struct Results {
  Times times;
  std::vector<double> megabytes;  // of the largest process, for each goal that was proved
  std::set<std::size_t> refuted;  // the gallery has some goals that are false on purpose
};

Results prove_all(const std::vector<std::string>& command, const std::vector<Goal>& goals,
                  std::string Goal::*script, double seconds) {
  Results results;
  for (const Goal& goal : goals) {
    const ProcessResult result = run_process(command, goal.*script, {seconds, 0});
    if (result.out.starts_with("unsat\n")) results.megabytes.push_back(result.peak_megabytes);
    if (result.out.starts_with("sat\n")) results.refuted.insert(results.times.size());
    results.times.push_back(result.out.starts_with("unsat\n") ? std::optional(result.seconds)
                                                              : std::nullopt);
  }
  return results;
}

void require_agreement(const std::vector<Goal>& goals,
                       const std::map<std::string, Results>& provers) {
  for (const auto& [denier, denied] : provers) {
    for (const std::size_t i : denied.refuted) {
      for (const auto& [prover, proved] : provers) {
        if (proved.times[i])
          throw std::runtime_error(std::string(denier)
                                       .append(" refutes ")
                                       .append(goals[i].name)
                                       .append(", which ")
                                       .append(prover)
                                       .append(" proves"));
      }
    }
  }
}

std::vector<double> proved_by(const Times& times, const Times* but_not = nullptr) {
  std::vector<double> proved;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (times[i] && (but_not == nullptr || !(*but_not)[i])) proved.push_back(*times[i]);
  }
  return proved;
}

void write_results(std::ostream& out, const std::string& name, const Results& results,
                   const Times* plain) {
  const std::vector<double> proved = proved_by(results.times);
  std::vector<std::string> cells{name, std::to_string(results.times.size()),
                                 std::to_string(proved.size()), duration(median(proved)),
                                 figure(median(results.megabytes), " MB")};
  if (plain != nullptr) {
    const std::vector<double> gains = proved_by(results.times, plain);
    cells.insert(cells.end(), {std::to_string(gains.size()), duration(median(gains)),
                               gains.empty() ? "-" : duration(std::ranges::max(gains)),
                               std::to_string(proved_by(*plain, &results.times).size())});
  }
  cells.resize(9, "-");
  write_row(out, cells);
  out.flush();
}

void compare_provers(std::ostream& out, const std::vector<Goal>& goals,
                     const StudyOptions& options) {
  Programs programs = find_programs({});
  if (const auto newer = find_program(sibling_program("../wheels/cvc5/run")))
    programs["cvc5"] = {*newer};
  if (!programs.at("cvc5").empty())
    programs["cvc5"].insert(programs["cvc5"].end(), {"--incremental", "--nl-ext-tplanes"});
  const auto versions = versions_of(programs);
  write_header(out, {"Prover", "Goals", "Proved", "Median time", "Median memory", "Gained",
                     "Median time of a gain", "Slowest gain", "Lost"});
  std::map<std::string, Results> provers;
  {
    // A plain solver uses one core, and the drop-in two.
    std::map<std::string, std::future<Results>> running;
    for (const char* name : {"z3", "z3-new"}) {
      if (!programs.at(name).empty())
        running[name] = std::async(std::launch::async, prove_all, programs.at(name),
                                   std::cref(goals), &Goal::for_z3, options.seconds);
    }
    for (auto& [name, results] : running) provers[name] = results.get();
  }
  std::string lost;
  for (const std::string name : {"z3", "z3-new"}) {
    const std::vector<std::string>& z3 = programs.at(name);
    if (z3.empty()) continue;
    const Times& plain = provers.at(name).times;
    const Results& helped = provers["quadloop-z3 on " + name] =
        prove_all({"env", "QUADLOOP_Z3=" + z3[0], sibling_program("quadloop-z3"), "-in"}, goals,
                  &Goal::for_z3, options.seconds * (options.slice ? kSlicePatience : 1));
    write_results(out, "Z3 " + versions.at(name), provers.at(name), nullptr);
    write_results(out, "quadloop-z3 on " + versions.at(name), helped, &plain);
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if ((plain[i] || options.slice) && !helped.times[i])
        lost += (lost.empty() ? "" : ", ") + goals[i].name + " on Z3 " + versions.at(name);
    }
  }
  if (!programs.at("cvc5").empty()) {
    provers["cvc5"] = prove_all(programs.at("cvc5"), goals, &Goal::for_cvc5, options.seconds);
    write_results(out, "cvc5 " + versions.at("cvc5"), provers["cvc5"], nullptr);
  }
  require_agreement(goals, provers);
  if (!lost.empty()) throw std::runtime_error("proofs were lost: " + lost);
}

/// A slice has one that plain Z3 proves, and one that it does not.
std::vector<Obligation> published_obligations(const StudyOptions& options) {
  std::vector<Obligation> obligations;
  const auto rows = rows_of(kObligationsTable);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (!options.slice || i == 1 || rows[i].cells[0] == "product-of-residues")
      obligations.emplace_back(rows[i].cells);
  }
  return obligations;
}

Goal goal_of(const std::string& name, const std::string& assertions) {
  const std::string script = assertions + "(check-sat)\n";
  return {name, script, "(set-logic ALL)" + script};
}

std::string text_of(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

/// Why3 has its own functions for truncating division, divisibility and squares.
bool has_nonlinear_conclusion(const std::string& script) {
  const std::string goal = script.substr(std::min(script.rfind(";; Goal"), script.size()));
  return std::regex_search(goal, std::regex(R"(\((divides|sqr)\s)")) ||
         smt2::has_product(std::regex_replace(goal, std::regex(R"(\((div|mod)1\s)"), "($1 "));
}

/// Those of one file, as Why3 writes them for each prover.
void add_goals(const fs::path& source, const fs::path& folder, std::vector<Goal>& goals) {
  const auto write_for = [&](const std::string& driver) {
    fs::create_directories(folder / driver);
    if (run_process(
            {"why3", "prove", "-a", "split_vc", "-D", driver, "-o", folder / driver, source})
            .status == 127)
      throw std::runtime_error("why3 is not installed");
  };
  write_for("z3_471");
  std::vector<fs::path> files{fs::directory_iterator(folder / "z3_471"), fs::directory_iterator()};
  std::erase_if(files,
                [](const fs::path& file) { return !has_nonlinear_conclusion(text_of(file)); });
  std::ranges::sort(files);
  if (!files.empty()) write_for("cvc4_16");
  for (const fs::path& file : files)
    goals.push_back({file.stem(), text_of(file), text_of(folder / "cvc4_16" / file.filename())});
  fs::remove_all(folder);
}

}  // namespace

void study_obligations(std::ostream& out, const StudyOptions& options) {
  std::vector<Goal> goals;
  for (const Obligation& obligation : published_obligations(options))
    goals.push_back(goal_of(obligation.id, obligation.amid_axioms()));
  compare_provers(out, goals, options);
}

void study_encodings(std::ostream& out, const StudyOptions& options) {
  std::vector<Goal> goals;
  for (const Obligation& obligation : published_obligations(options)) {
    if (obligation.sort != "Int") continue;
    const Encoding& encoding = encodings()[goals.size() % encodings().size()];
    goals.push_back(goal_of(obligation.id + " in " + encoding.name, obligation.encoded(encoding)));
    goals.back().for_z3.insert(0, "(set-option :auto_config false)(set-option :smt.mbqi false)");
  }
  compare_provers(out, goals, options);
}

void study_gallery(std::ostream& out, const StudyOptions& options) {
  if (!fs::exists(kGallery))
    throw std::runtime_error("Why3's gallery is not installed (on Debian: why3-examples)");
  std::vector<fs::path> sources{fs::path(kGallery) / "bresenham.mlw"};
  if (!options.slice) {
    sources.assign(fs::directory_iterator(kGallery), fs::directory_iterator());
    std::ranges::sort(sources);
    sources.emplace_back(kNumberLibrary);
  }
  const fs::path folder =
      fs::temp_directory_path() / ("quadloop-gallery-" + std::to_string(getpid()));
  std::vector<Goal> goals;
  for (const fs::path& source : sources) {
    if (source.extension() == ".mlw") add_goals(source, folder, goals);
  }
  if (goals.empty()) throw std::runtime_error("Why3 wrote no nonlinear goal");
  if (options.slice) goals.resize(1);
  compare_provers(out, goals, options);
}

}  // namespace quadloop::bench
