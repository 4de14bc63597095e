#pragma once

#include <filesystem>

#include "benchmarks/compare/task.hpp"

namespace quadloop::bench {

/// A tab-separated table with a header. `constraints` is needed; `id`, `domain`, `params`, `start`
/// and `solutions` are read if they are there.
std::vector<Task> tasks_of_table(const std::string& suite, std::string_view table);

/// Every file is a table, an SMT-LIB script, or one infix problem on each line.
std::vector<Task> tasks_of_path(const std::filesystem::path& path);

/// The rows of a table, without comments, each with its line number.
std::vector<std::pair<std::size_t, std::vector<std::string>>> rows_of(std::string_view table);

}  // namespace quadloop::bench
