// Random goals over x, y and z, as SMT-LIB text.
#pragma once

#include <z3++.h>

#include "benchmarks/support/obligations.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {

class GoalMaker {
 public:
  explicit GoalMaker(std::uint64_t seed) : random_(seed) {}

  /// Chooses the sorts: Real in every fourth round, mixed in the next, and otherwise Int.
  std::string declarations(int round);
  long between(long least, long most) { return random_.between(least, most); }

  /// Mostly quadratic equations, under some Boolean structure.
  std::string formula(int depth);
  std::string side_constraint();
  /// Any comparison of terms with products, `ite` and, over Ints, divisions by anything.
  std::string comparison();

  struct Quantified {
    std::string formula;
    /// The same with every quantifier written out, given that the predicate `marked` always holds.
    std::string expanded;
  };
  /// Nested quantifiers over small ranges, with guards, and some with patterns.
  Quantified quantified(int depth);

  /// The obligation with a hypothesis dropped or one token changed, which usually makes it false.
  bench::Obligation mutated(bench::Obligation obligation);

 private:
  std::string one_of(std::initializer_list<const char*> choices);
  std::string variable() { return one_of({"x", "y", "z"}); }
  std::string number(long size);
  std::string affine();
  std::string product();
  std::string equation();
  std::string term(int depth);

  Generator random_;
  bool only_ints_ = false;
};

std::vector<bench::Obligation> all_obligations();

/// Whether small values of its constants satisfy a formula. All are tried if there are few, and
/// otherwise a sample. Division by zero has whatever value Z3 gives it.
bool has_small_model(const z3::expr& formula, int tries = 343);

}  // namespace quadloop::test
