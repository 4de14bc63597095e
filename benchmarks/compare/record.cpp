#include "benchmarks/compare/record.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "quadloop/problem.hpp"

namespace quadloop::bench {
namespace {

using Json = nlohmann::ordered_json;
constexpr int kFormat = 1;

std::string line_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json json_of(const Conditions& conditions) {
  return {{"format", kFormat},
          {"timeout_seconds", conditions.timeout_seconds},
          {"megabytes", conditions.megabytes},
          {"seed", conditions.seed},
          {"jobs", conditions.jobs},
          {"hardware", conditions.hardware},
          {"versions", conditions.versions}};
}

Json json_of(const Record& record) {
  return {{"suite", record.suite},
          {"task", record.task},
          {"fingerprint", record.fingerprint},
          {"kind", record.kind},
          {"size", record.size},
          {"method", record.method},
          {"outcome", kOutcomeNames[static_cast<std::size_t>(record.attempt.outcome)]},
          {"seconds", record.attempt.seconds},
          {"start_seconds", record.attempt.start_seconds},
          {"detail", record.attempt.detail}};
}

Conditions conditions_of(const Json& json) {
  if (json.at("format") != kFormat)
    throw InputError("these results are in format " + json.at("format").dump() +
                     ", which needs a later release");
  return {json.at("timeout_seconds"),
          json.at("megabytes"),
          json.at("seed"),
          json.at("jobs"),
          json.at("hardware"),
          json.at("versions").get<std::map<std::string, std::string>>()};
}

Record record_of(const Json& json) {
  const auto* outcome = std::ranges::find(kOutcomeNames, json.at("outcome").get<std::string>());
  if (outcome == kOutcomeNames.end())
    throw InputError("unknown outcome " + json.at("outcome").dump());
  return {json.at("suite"),
          json.at("task"),
          json.at("fingerprint"),
          json.at("kind"),
          json.at("method"),
          json.at("size"),
          {static_cast<Outcome>(outcome - kOutcomeNames.begin()), json.at("seconds"),
           json.at("start_seconds"), json.at("detail")}};
}

/// Also gives the length of the lines that are whole: a run that was killed may leave half of one.
Results read(const std::filesystem::path& path, std::size_t& whole_bytes) {
  std::ifstream file(path, std::ios::binary);
  Results results;
  std::size_t number = 0;
  for (std::string line; std::getline(file, line) && !file.eof(); whole_bytes += line.size() + 1) {
    try {
      if (++number == 1) {
        results.conditions = conditions_of(Json::parse(line));
      } else {
        results.records.push_back(record_of(Json::parse(line)));
      }
    } catch (const std::exception& error) {
      throw InputError(path.string() + ":" + std::to_string(number) + ": " + error.what());
    }
  }
  return results;
}

std::string csv_cell(const Json& value) {
  if (!value.is_string()) return value.dump();
  const auto& text = value.get_ref<const std::string&>();
  // A spreadsheet would run a cell that begins like a formula.
  std::string cell =
      !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos ? "\"'"
                                                                                            : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace

Journal::Journal(const std::filesystem::path& folder, const Conditions& conditions)
    : path_(folder / "results.jsonl") {
  std::filesystem::create_directories(folder);
  std::size_t whole_bytes = 0;
  results_ = read(path_, whole_bytes);
  if (whole_bytes == 0) results_.conditions = conditions;
  const Json before = json_of(results_.conditions);
  const Json now = json_of(conditions);
  for (const auto& item : now.items()) {
    if (item.key() == "jobs" || before.at(item.key()) == item.value()) continue;
    throw InputError(path_.string() + " was run with " + item.key() + " " +
                     before.at(item.key()).dump() +
                     "; go on with the same, or choose another folder with --out");
  }
  if (std::filesystem::exists(path_)) std::filesystem::resize_file(path_, whole_bytes);
  file_.open(path_, std::ios::app | std::ios::binary);
  if (!(file_ << (whole_bytes == 0 ? line_of(now) : "") << std::flush))
    throw InputError("cannot write " + path_.string());
}

void Journal::append(Record record) {
  if (!(file_ << line_of(json_of(record)) << std::flush))
    throw InputError("cannot write " + path_.string());
  results_.records.push_back(std::move(record));
}

Results read_journal(const std::filesystem::path& folder) {
  std::size_t whole_bytes = 0;
  Results results = read(folder / "results.jsonl", whole_bytes);
  if (whole_bytes == 0)
    throw InputError((folder / "results.jsonl").string() + " is missing or empty");
  return results;
}

void write_json(std::ostream& out, const Results& results) {
  Json all = json_of(results.conditions);
  all["records"] = Json::array();
  for (const Record& record : results.records) all["records"].push_back(json_of(record));
  out << line_of(all);
}

void write_csv(std::ostream& out, const Results& results) {
  Json conditions = json_of(results.conditions);
  std::string versions;
  for (const auto& [program, version] : results.conditions.versions)
    versions += (versions.empty() ? "" : "; ") + program + ": " + version;
  conditions["versions"] = versions;
  for (std::size_t row = 0; row <= results.records.size(); ++row) {
    Json cells = json_of(row == 0 ? Record() : results.records[row - 1]);
    cells.update(conditions);
    const char* separator = "";
    for (const auto& item : cells.items())
      out << std::exchange(separator, ",") << (row == 0 ? item.key() : csv_cell(item.value()));
    out << '\n';
  }
}

}  // namespace quadloop::bench
