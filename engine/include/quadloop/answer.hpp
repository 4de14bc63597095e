// Answers are values: a result, a proof that there is none, or unknown. The last two say why.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "quadloop/loop.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

enum class ReasonKind {
  kNoSolution,
  kFinitelyMany,
  kNoLinearLoop,
  kTimeout,
  kLimit,
  kUnsupported,
  kIncomplete
};

/// The name that output formats use, such as "no-solution".
std::string_view name_of(ReasonKind kind);

struct Reason {
  ReasonKind kind = ReasonKind::kIncomplete;
  std::string message;
  std::optional<Place> place = std::nullopt;  // the obstruction, where one place is to blame
};

/// What was asked for does not exist.
struct Refuted {
  Reason reason;
};

struct Unknown {
  Reason reason;
};

struct Loops {
  std::vector<Loop> loops;
};

struct Solutions {
  std::vector<Point> points;
  /// There are no others.
  bool complete = false;
  /// There are infinitely many others.
  bool infinite = false;
};

/// The judgement on one loop.
struct Verdict {
  /// The equations hold in every state that the loop reaches.
  bool invariant = false;
  /// The start satisfies them, and the update keeps them from every real state that does.
  bool inductive = false;
  bool infinite = false;
  /// The loop lies in the problem's domain, keeps its parameters and begins at its start.
  bool admissible = false;
  /// The first thing that is wrong with the loop, if any.
  std::string fault;
  /// As in `Loop`, if the orbit is infinite.
  std::vector<AffineForm> finite_when;

  bool valid() const { return invariant && infinite && admissible; }
};

using SynthesisAnswer = std::variant<Loops, Refuted, Unknown>;
using SolveAnswer = std::variant<Solutions, Refuted, Unknown>;
using CheckAnswer = std::variant<Verdict, Unknown>;

}  // namespace quadloop
