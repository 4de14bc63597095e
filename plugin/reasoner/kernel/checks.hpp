#pragma once

#include "plugin/reasoner/kernel/lemma.hpp"

namespace quadloop::plugin {

enum class Standing {
  kRefused,
  /// Its proof bears it out, for all real numbers.
  kProved,
  /// It has no proof but the engine's word.
  kTrusted,
};

Standing standing_of(const Lemma& lemma);

/// A term as it is written: each gate combines earlier ones, and the last is the term.
struct Gate {
  enum class Kind { kInput, kSum, kProduct };
  Kind kind;
  /// An input's value, which is a number or a variable.
  Polynomial input = {};
  std::vector<std::size_t> operands = {};
};
using Circuit = std::vector<Gate>;

bool multiplies_out_to(const Circuit& circuit, const Polynomial& polynomial);

}  // namespace quadloop::plugin
