#pragma once

#include <filesystem>

#include "benchmarks/compare/task.hpp"

namespace quadloop::bench {

/// A built-in table.
std::vector<Task> tasks_of_table(const std::string& suite, std::string_view table);

/// Every file is a table, an SMT-LIB script, or one infix problem on each line.
std::vector<Task> tasks_of_path(const std::filesystem::path& path);

}  // namespace quadloop::bench
