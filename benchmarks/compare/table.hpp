// Tables as people and spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quadloop::bench {

struct Row {
  std::size_t line = 0;
  /// Without the spaces and quotation marks around them.
  std::vector<std::string> cells = {};
};

/// The rows that are neither empty nor comments. A quoted cell may hold separators, line ends and
/// doubled quotation marks. Throws InputError if it is never closed.
std::vector<Row> rows_of(std::string_view table, char separator = '\t');

}  // namespace quadloop::bench
