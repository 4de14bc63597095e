#pragma once

#include <string>
#include <vector>

#include "benchmarks/support/encodings.hpp"

namespace quadloop::bench {

/// A row of a table like benchmarks/suites/obligations.tsv.
struct Obligation {
  std::string id, needs, sort, constants, assuming, conclusion;

  explicit Obligation(const std::vector<std::string>& row);

  std::string declarations() const;
  /// Unsatisfiable if the obligation holds.
  std::string assertions() const;
  /// As a verifier would pose it: in a scope, after axioms that have nothing to do with it.
  std::string amid_axioms() const;
  /// For one over the integers.
  std::string encoded(const Encoding& encoding) const;
};

}  // namespace quadloop::bench
