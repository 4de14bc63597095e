// The outside programs, and one timed SMT query on them.
#pragma once

#include <map>
#include <optional>

#include "benchmarks/compare/record.hpp"
#include "benchmarks/support/process.hpp"
#include "quadloop/rational.hpp"

namespace quadloop::bench {

/// By name: z3, z3-new, cvc5, yices, quadloop-z3 and pari. One that is not installed is empty.
using Programs = std::map<std::string, std::vector<std::string>>;

/// `paths` overrides where a program is looked for.
Programs find_programs(const std::map<std::string, std::string>& paths);
std::map<std::string, std::string> versions_of(const Programs& programs);
std::string describe_hardware();

struct SmtReply {
  std::string status;  // sat, unsat, unknown, or timeout
  /// Each unknown with the text of its value.
  std::vector<std::pair<std::string, std::string>> values = {};
  double seconds = 0, start_seconds = 0;
  std::string trouble = {};
};

/// A plain script: the body, a check, and the values of the unknowns.
std::string script_of(const std::string& logic, const std::string& body,
                      const std::vector<std::string>& unknowns);

/// The clock starts once the solver has started and has solved a small goal to warm up.
SmtReply ask_solver(const std::vector<std::string>& command, const std::string& logic,
                    const std::string& body, const std::vector<std::string>& unknowns,
                    const ProcessLimits& limits);

/// Nothing for an algebraic number, or a decimal that approximates one.
std::optional<Rational> rational_of(std::string_view value);

}  // namespace quadloop::bench
