#pragma once

#include "algebra/search.hpp"
#include "quadloop/answer.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// What is known of the solutions of one equation.
struct SolutionSet {
  enum Size { kEmpty, kFinite, kInfinite, kUnknown };

  Size size = kUnknown;
  /// Distinct solutions. An infinite set has at least one; a finite set may, if it is not complete,
  /// have none, and then may even be empty.
  std::vector<Point> points = {};
  bool complete = false;
  /// Why the set is empty, finite or unknown.
  Reason reason = {};
  /// Every solution is one of the points plus a translation that keeps the equation.
  bool complete_up_to_translation = false;
  /// If not empty: every solution is one of the points after some of these steps, either way. Each
  /// gives the new value of every variable.
  std::vector<AffineForm> step = {}, inverse = {};

  static SolutionSet none(const Place& place, Domain domain);
  static SolutionSet none(std::string message);
};

/// There is a solution, but it passes the limit on the size of numbers.
class SolutionTooLong : public LimitExceeded {
 public:
  SolutionTooLong()
      : LimitExceeded("there is a solution, but it passes the limit on the size of numbers") {}
};

/// Throws LimitExceeded if so many points, each of so many numbers, are too many to list.
void require_listable(std::size_t points, std::size_t numbers);

/// "the real numbers", "the 3-adic integers"
std::string numbers_at(const Place& place, Domain domain);

}  // namespace quadloop
