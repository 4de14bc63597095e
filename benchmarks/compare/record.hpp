// What a run stores. The format has a version, and a later release must still read this one.
#pragma once

#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

namespace quadloop::bench {

/// From the best to the worst that one query of a method can give.
enum class Outcome { kValid, kRefusal, kIrrational, kFiniteOrbit, kWrong, kTimeout, kUnknown };
constexpr std::array<std::string_view, 7> kOutcomeNames{
    "valid", "right-refusal", "irrational", "finite-orbit", "wrong", "time-out", "unknown"};

struct Attempt {
  Outcome outcome = Outcome::kUnknown;
  double seconds = 0;        // of solving
  double start_seconds = 0;  // of starting and warming up the processes
  std::string detail = {};

  bool solved() const { return outcome == Outcome::kValid || outcome == Outcome::kRefusal; }
};

struct Record {
  std::string suite, task, fingerprint, kind, method;
  std::size_t size = 0;
  Attempt attempt;

  std::string task_key() const { return suite + '\t' + task + '\t' + fingerprint; }
};

struct Conditions {
  double timeout_seconds = 2;
  std::size_t megabytes = 2048;
  std::uint64_t seed = 1;
  std::size_t jobs = 1;
  std::string hardware = {};
  std::map<std::string, std::string> versions = {};  // "skipped" for a missing peer
};

struct Results {
  Conditions conditions;
  std::vector<Record> records;
};

/// The file results.jsonl: the conditions, and then a line for each record as it arrives.
class Journal {
 public:
  /// Goes on with what the folder holds. Throws InputError if that was run under other conditions.
  Journal(const std::filesystem::path& folder, const Conditions& conditions);

  const Results& results() const { return results_; }
  void append(Record record);

 private:
  std::filesystem::path path_;
  Results results_;
  std::ofstream file_;
};

Results read_journal(const std::filesystem::path& folder);
void write_json(std::ostream& out, const Results& results);
void write_csv(std::ostream& out, const Results& results);

}  // namespace quadloop::bench
