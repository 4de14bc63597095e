#include "benchmarks/compare/report.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <sstream>

#include "benchmarks/compare/charts.hpp"
#include "benchmarks/support/figures.hpp"
#include "quadloop/problem.hpp"
#include "quadloop/write.hpp"

namespace quadloop::bench {
namespace {

using Attempts = std::map<std::string, Attempt>;  // by task

bool is_ours(const std::string& method) { return method.starts_with("quadloop"); }

bool is_peer(const Record& record) { return !is_ours(record.method); }

double time_of(const Attempt& attempt, bool with_start) {
  return std::max(attempt.seconds + (with_start ? attempt.start_seconds : 0), 1e-6);
}

/// A checked answer overrules another method's claim that there is none.
void cross_check(std::vector<Record>& records) {
  std::set<std::string> positive;
  for (const Record& record : records) {
    if (record.attempt.outcome == Outcome::kValid) positive.insert(record.task_key());
  }
  for (Record& record : records) {
    if (record.attempt.outcome != Outcome::kRefusal || !positive.contains(record.task_key()))
      continue;
    record.attempt.outcome =
        record.kind == "loop" && !is_ours(record.method) ? Outcome::kUnknown : Outcome::kWrong;
  }
}

/// For each task the best of the chosen methods: the fastest that solves it.
Attempts best_of(const std::vector<Record>& records,
                 const std::function<bool(const Record&)>& chosen, bool with_start = false) {
  Attempts best;
  const auto rank = [&](const Attempt& attempt) {
    return std::pair(attempt.solved() ? Outcome::kValid : attempt.outcome,
                     time_of(attempt, with_start));
  };
  for (const Record& record : records) {
    if (!chosen(record)) continue;
    const auto [entry, first] = best.emplace(record.task_key(), record.attempt);
    if (!first && rank(record.attempt) < rank(entry->second)) entry->second = record.attempt;
  }
  return best;
}

/// Their time over ours, in geometric mean over the problems that both solve.
std::string ratio(const Attempts& theirs, const Attempts& ours, bool with_start) {
  std::vector<double> ratios;
  for (const auto& [task, attempt] : theirs) {
    if (const auto our = ours.find(task);
        attempt.solved() && our != ours.end() && our->second.solved())
      ratios.push_back(time_of(attempt, with_start) / time_of(our->second, with_start));
  }
  return figure(geometric_mean(ratios), "x");
}

void write_method(std::ostream& out, const std::string& name, const std::vector<Record>& records,
                  const std::function<bool(const Record&)>& chosen, const Attempts& ours) {
  const Attempts attempts = best_of(records, chosen);
  std::vector<std::string> cells{name, std::to_string(attempts.size())};
  std::vector<double> times, starts;
  for (std::size_t outcome = 0; outcome < kOutcomeNames.size(); ++outcome) {
    cells.push_back(std::to_string(std::ranges::count_if(attempts, [&](const auto& entry) {
      return static_cast<std::size_t>(entry.second.outcome) == outcome;
    })));
  }
  for (const auto& [task, attempt] : attempts) {
    if (!attempt.solved()) continue;
    times.push_back(std::max(attempt.seconds, 1e-6));
    starts.push_back(attempt.start_seconds);
  }
  const Attempts compared = is_ours(name) ? Attempts() : ours;
  cells.insert(cells.end(), {duration(geometric_mean(times)), duration(median(times)),
                             duration(median(starts)), ratio(attempts, compared, false),
                             ratio(best_of(records, chosen, true), compared, true)});
  write_row(out, cells);
}

void write_kind(std::ostream& out, const std::vector<Record>& all, const std::string& kind,
                const char* title) {
  std::vector<Record> records;
  std::ranges::copy_if(all, std::back_inserter(records),
                       [&](const Record& record) { return record.kind == kind; });
  if (records.empty()) return;
  std::set<std::pair<bool, std::string>> methods;
  std::set<std::string> suites;
  for (const Record& record : records) {
    methods.emplace(!is_ours(record.method), record.method);
    suites.insert(record.suite);
  }
  const Attempts ours =
      best_of(records, [](const Record& record) { return is_ours(record.method); });
  const Attempts theirs = best_of(records, is_peer);
  out << "\n## " << title << "\n\n";
  write_header(out, {"Method", "Problems", "Valid", "Right refusal", "Irrational", "Finite orbit",
                     "Wrong", "Time-out", "Unknown", "Solving, geometric mean", "Solving, median",
                     "Process start", "Time / ours", "With process start"});
  for (const auto& method : methods)
    write_method(
        out, method.second, records,
        [&](const Record& record) { return record.method == method.second; }, ours);
  if (methods.size() > 2) write_method(out, "best peer for each problem", records, is_peer, ours);
  out << '\n';
  write_header(out, {"Suite", "Problems", "Solved by us", "By any peer", "Only by a peer",
                     "Faster by a peer", "Our median", "Irrational by a peer", "Best peer / ours",
                     "With process start"});
  for (const std::string& suite : suites) {
    std::array<std::size_t, 5> counts{};
    std::vector<double> times;
    Attempts peers;
    for (const auto& entry :
         best_of(records, [&](const Record& record) { return record.suite == suite; })) {
      const Attempt our = ours.contains(entry.first) ? ours.at(entry.first) : Attempt();
      const Attempt their = theirs.contains(entry.first) ? theirs.at(entry.first) : Attempt();
      peers[entry.first] = their;
      if (our.solved()) times.push_back(our.seconds);
      const std::array<bool, 5> facts{
          true, our.solved(), their.solved(), their.solved() && !our.solved(),
          their.solved() && our.solved() && their.seconds < our.seconds};
      for (std::size_t i = 0; i < facts.size(); ++i) counts[i] += facts[i] ? 1U : 0U;
    }
    std::vector<std::string> cells{suite};
    for (const std::size_t count : counts) cells.push_back(std::to_string(count));
    // Without runs on both sides there is nothing to compare.
    if (ours.empty()) cells[2] = cells[4] = cells[5] = "-";
    if (theirs.empty()) cells[3] = cells[4] = cells[5] = "-";
    const auto irrational = std::ranges::count(
        peers, Outcome::kIrrational, [](const auto& entry) { return entry.second.outcome; });
    // With the start counted, another peer may be the fastest.
    const Attempts quickest = best_of(
        records, [&](const Record& record) { return record.suite == suite && is_peer(record); },
        true);
    cells.insert(cells.end(), {duration(median(times)), std::to_string(irrational),
                               ratio(peers, ours, false), ratio(quickest, ours, true)});
    write_row(out, cells);
  }
}

void save(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
  std::ofstream file(path);
  write(file);
  if (!file.flush()) throw InputError("cannot write " + path.string());
}

/// One line for us, one for the best peer on each problem, and one for each method and sort with
/// its best solver there.
void save_plots(const std::vector<Record>& records, const std::filesystem::path& folder) {
  std::map<std::string, std::map<std::string, std::size_t>> families;
  std::set<std::pair<bool, std::string>> groups;
  const auto group_of = [](const Record& record) {
    return record.kind == "loop" ? record.method.substr(0, record.method.rfind('/')) : "";
  };
  for (const Record& record : records) {
    if (record.kind == "loop") groups.emplace(!is_ours(record.method), group_of(record));
    if (record.size > 0) families[record.suite][record.task_key()] = record.size;
  }
  const std::string best = "best peer";
  if (std::ranges::count(groups, true, &std::pair<bool, std::string>::first) > 1)
    groups.emplace(true, best);
  std::vector<Series> cactus;
  std::map<std::string, std::vector<Series>> scaling;
  for (const auto& group : groups) {
    const Attempts attempts = best_of(records, [&](const Record& record) {
      return group.second == best ? record.kind == "loop" && is_peer(record)
                                  : group_of(record) == group.second;
    });
    std::multiset<double> times;
    for (const auto& entry : attempts) {
      if (entry.second.solved()) times.insert(entry.second.seconds);
    }
    Series& series = cactus.emplace_back(Series{group.second, {}});
    for (const double seconds : times)
      series.points.emplace_back(series.points.size() + 1, seconds);
    for (const auto& [family, sizes] : families) {
      std::map<std::size_t, std::vector<double>> by_size;
      for (const auto& [task, size] : sizes) {
        if (attempts.contains(task) && attempts.at(task).solved())
          by_size[size].push_back(attempts.at(task).seconds);
      }
      Series& line = scaling[family].emplace_back(Series{group.second, {}});
      for (const auto& [size, samples] : by_size)
        line.points.emplace_back(size, geometric_mean(samples));
    }
  }
  if (!cactus.empty())
    save(folder / "cactus.svg", [&](std::ostream& out) {
      write_chart(out, "Loop synthesis: time for each problem, fastest first", "problems solved",
                  cactus);
    });
  for (const auto& entry : scaling) {
    save(folder / ("scaling-" + std::filesystem::path(entry.first).filename().string() + ".svg"),
         [&](std::ostream& out) {
           write_chart(out, "Time on the problems that are solved", entry.first, entry.second);
         });
  }
}

}  // namespace

void write_report(Results results, const std::filesystem::path& folder, std::ostream& out) {
  cross_check(results.records);
  const Conditions& conditions = results.conditions;
  std::ostringstream text;
  text << "# Comparison\n\n"
       << printable(conditions.hardware) << "; " << duration(conditions.timeout_seconds) << " and "
       << conditions.megabytes << " MB for each run; " << conditions.jobs << " at a time; seed "
       << conditions.seed << ".\n\nVersions:";
  const char* separator = " ";
  for (const auto& [program, version] : conditions.versions)
    text << std::exchange(separator, ", ") << printable(program) << ' ' << printable(version);
  text << ".\n\nTimes are over the problems that a method solves, and ratios over those that we "
          "solve too.\n";
  write_kind(text, results.records, "loop", "Loops");
  write_kind(text, results.records, "goal", "Goals");
  write_kind(text, results.records, "point", "Points");
  save(folder / "report.md", [&](std::ostream& file) { file << text.str(); });
  save(folder / "results.json", [&](std::ostream& file) { write_json(file, results); });
  save(folder / "results.csv", [&](std::ostream& file) { write_csv(file, results); });
  save_plots(results.records, folder);
  out << text.str();
}

}  // namespace quadloop::bench
