// Loop synthesis as SMT queries: the methods that quadloop is compared with.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "quadloop/loop.hpp"
#include "quadloop/problem.hpp"

namespace quadloop::bench {

enum class Template { kCoefficient, kRecurrence };

struct TemplateQuery {
  std::string label;  // the matrix's shape, and the eigenvalues' multiplicities
  /// Declarations and assertions.
  std::string text;
  /// The unknowns that make up the loop.
  std::vector<std::string> unknowns;
  /// How many shapes come after this one's.
  std::size_t later_shapes = 0;
};

/// Visits the queries from the simplest matrix on, until `visit` returns false. Returns false if it
/// was stopped, or left out a query as too large.
bool for_each_query(const Problem& problem, Template method, Domain sort,
                    const std::function<bool(const TemplateQuery&)>& visit);

/// The loop that values of a query's unknowns stand for.
Loop loop_of(const Problem& problem, const std::map<std::string, Rational>& values);

}  // namespace quadloop::bench
