#pragma once

#include "benchmarks/compare/record.hpp"

namespace quadloop::bench {

/// Writes report.md, results.json, results.csv and the plots into the folder, and the tables to
/// `out`.
void write_report(Results results, const std::filesystem::path& folder, std::ostream& out);

}  // namespace quadloop::bench
