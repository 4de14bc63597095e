// The ways in which verifiers hide arithmetic behind functions and triggers, in our own spelling.
#pragma once

#include <string>
#include <vector>

namespace quadloop::bench {

struct Encoding {
  std::string name, axioms;
  /// For each operator that it hides: `OP` is the operator's name, and `A` and `B` its operands.
  std::string operator_axioms, application;
  /// For each constant, whose name is `A`: what is declared, and the term that stands for it.
  std::string constant_axioms, constant;

  /// A script that has a model just if the formulas over these constants of sort Int have one.
  std::string script(const std::vector<std::string>& constants,
                     const std::vector<std::string>& formulas) const;
};

const std::vector<Encoding>& encodings();

/// About so many bytes of axioms in a verifier's manner, with products, on which no goal depends.
std::string prelude_of(std::size_t bytes);

}  // namespace quadloop::bench
