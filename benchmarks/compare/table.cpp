#include "benchmarks/compare/table.hpp"

#include <algorithm>

#include "quadloop/problem.hpp"
#include "text/unicode.hpp"

namespace quadloop::bench {
namespace {

/// Reads up to the cell's end, which is a separator, a line's end or the table's.
std::string next_cell(std::string_view table, std::size_t& offset, char separator) {
  const auto end_from = [&](std::size_t begin) {
    return std::min(table.find_first_of(std::string{separator, '\n'}, begin), table.size());
  };
  std::string cell;
  if (trimmed(table.substr(offset, end_from(offset) - offset)).starts_with('"')) {
    const std::size_t open = offset = table.find('"', offset);
    do {
      const std::size_t close = table.find('"', offset + 1);
      if (close == std::string_view::npos)
        throw InputError::at(table, open, "this quotation mark is never closed");
      cell.append(offset > open ? "\"" : "").append(table.substr(offset + 1, close - offset - 1));
      offset = close + 1;
    } while (table.substr(offset).starts_with('"'));
  }
  const std::size_t begin = std::exchange(offset, end_from(offset));
  return std::string(trimmed(cell.append(table.substr(begin, offset - begin))));
}

}  // namespace

std::vector<Row> rows_of(std::string_view table, char separator) {
  std::vector<Row> rows;
  for (std::size_t offset = 0, line = 1; offset < table.size(); ++offset, ++line) {
    const std::size_t begin = offset;
    const std::string_view first_line =
        trimmed(table.substr(offset, table.find('\n', offset) - offset));
    if (first_line.starts_with('#') || first_line.starts_with("//")) {
      offset = std::min(table.find('\n', offset), table.size());
      continue;
    }
    Row row{line, {next_cell(table, offset, separator)}};
    while (offset < table.size() && table[offset] == separator)
      row.cells.push_back(next_cell(table, ++offset, separator));
    line += static_cast<std::size_t>(std::ranges::count(table.substr(begin, offset - begin), '\n'));
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty() && !row.cells[0].starts_with('#')) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace quadloop::bench
