#include "benchmarks/compare/problem_table.hpp"

#include <algorithm>
#include <map>

#include "benchmarks/compare/table.hpp"
#include "text/unicode.hpp"

namespace quadloop::bench {
namespace {

using Meanings = std::map<std::string, std::string>;

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

/// Empty for a column that only people read.
std::optional<std::string> meaning_of(const std::string& title) {
  static const Meanings meanings{{"constraints", "constraints"},
                                 {"constraint", "constraints"},
                                 {"invariant", "constraints"},
                                 {"equations", "constraints"},
                                 {"id", "id"},
                                 {"name", "id"},
                                 {"domain", "domain"},
                                 {"params", "params"},
                                 {"parameters", "params"},
                                 {"start", "init"},
                                 {"init", "init"},
                                 {"initial", "init"},
                                 {"vars", "vars"},
                                 {"variables", "vars"},
                                 {"until", "until"},
                                 {"solutions", "expected"},
                                 {"expected", "expected"},
                                 {"source", ""},
                                 {"known_loop", ""},
                                 {"note", ""},
                                 {"notes", ""},
                                 {"comment", ""}};
  const auto found = meanings.find(lower_case(title));
  return found == meanings.end() ? std::nullopt : std::optional(found->second);
}

bool is_header(const Row& row) {
  return std::ranges::any_of(
      row.cells, [](const std::string& cell) { return meaning_of(cell) == "constraints"; });
}

std::optional<bool> expects_a_loop(const std::string& cell, std::size_t line) {
  const std::string word = lower_case(cell);
  if (word == "infinite" || word == "inductive" || word == "loop") return true;
  if (word == "none" || word == "finite" || word == "no-loop") return false;
  if (word.empty() || word == "open" || word == "unknown") return std::nullopt;
  throw InputError(
      "expected loop, inductive, infinite, no-loop, none, finite or open, found " + excerpt(cell),
      line, 1);
}

Task task_of(const std::string& suite, const Row& row, const std::vector<std::string>& columns) {
  if (row.cells.size() > columns.size())
    throw InputError(
        "this row has more cells than the header; a cell that holds the separator needs quotation "
        "marks",
        row.line, 1);
  Meanings cells;
  for (std::size_t i = 0; i < row.cells.size(); ++i)
    cells[columns[i]] = row.cells[i] == "-" ? "" : row.cells[i];
  Task task{suite, cells["id"].empty() ? "line " + std::to_string(row.line) : cells["id"],
            Task::Kind::kLoop, cells["constraints"]};
  cells["domain"] = lower_case(cells["domain"]);
  for (const char* option : {"domain", "params", "init", "vars", "until"}) {
    if (!cells[option].empty()) task.options.emplace_back(option, cells[option]);
  }
  task.positive = expects_a_loop(cells["expected"], row.line);
  return task;
}

ProblemTable table_of(const std::string& suite, const std::vector<Row>& rows) {
  ProblemTable table;
  const auto warn = [&](const Row& row, const std::string& message) {
    table.warnings.push_back(std::to_string(row.line) + ": warning: " + message);
  };
  auto row = rows.begin();
  if (std::ranges::none_of(rows, is_header)) throw InputError("the header is inside a quoted cell");
  for (; !is_header(*row); ++row)
    warn(*row, excerpt(row->cells[0]) + " stands above the header, and is skipped");
  std::vector<std::string> columns;
  for (const std::string& title : row->cells) {
    const std::string meaning = meaning_of(title).value_or("");
    if (!meaning.empty() && std::ranges::count(columns, meaning) > 0)
      throw InputError("the column " + excerpt(title) + " repeats an earlier one", row->line, 1);
    if (!meaning_of(title))
      warn(*row, "the column " + excerpt(title) +
                     " is not understood, and is skipped; the columns are constraints, id, domain, "
                     "params, "
                     "start, vars, until and expected");
    columns.push_back(meaning);
  }
  for (++row; row != rows.end(); ++row)
    table.tasks.emplace_back(row->line, task_of(suite, *row, columns));
  return table;
}

}  // namespace

std::optional<ProblemTable> read_problem_table(const std::string& suite, std::string_view text) {
  for (const char separator : {'\t', ';', ','}) {
    // Line by line, since quotation marks make sense only with the right separator.
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
      end = std::min(text.find('\n', begin), text.size());
      const std::string_view line = text.substr(begin, end - begin);
      if (std::ranges::count(line, '"') % 2 == 0 &&
          std::ranges::any_of(rows_of(line, separator), is_header))
        return table_of(suite, rows_of(text, separator));
    }
  }
  return std::nullopt;
}

}  // namespace quadloop::bench
