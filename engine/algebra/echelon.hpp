// Sparse Gaussian elimination on linear equations, and on the span of quadratic ones.
#pragma once

#include <functional>
#include <unordered_map>

#include "quadloop/deadline.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

class Echelon {
 public:
  /// Among the variables of an equation, the one with the least cost is solved for.
  using PivotCost = std::function<long(const Term&)>;
  explicit Echelon(const Deadline& deadline, PivotCost cost = {})
      : deadline_(&deadline), cost_(std::move(cost)) {}

  /// Adds "form = 0". Returns false, and adds nothing, if that contradicts the equations so far.
  bool add(const AffineForm& form);

  /// The form with every pivot replaced.
  AffineForm reduced(AffineForm form) const;
  /// Adds "form = 0" for a reduced form, solved for the given variable.
  void solve_for(Variable pivot, AffineForm form);

  std::size_t rank() const { return rows_.size(); }
  bool is_pivot(Variable v) const { return row_of_.contains(v); }
  /// For each variable, its value in terms of those that are not pivots.
  std::vector<AffineForm> solution(std::size_t variables) const;

 private:
  struct Row {
    Variable pivot;
    AffineForm form;  // 1 at its pivot, and free of earlier pivots
  };
  const Deadline* deadline_;
  PivotCost cost_;
  std::vector<Row> rows_;
  std::unordered_map<Variable, std::size_t> row_of_;
};

/// Polynomials with independent quadratic parts.
class QuadraticSpan {
 public:
  /// What is left after subtracting multiples of the members.
  Quadratic remainder(Quadratic polynomial) const;
  /// Adds the remainder if it is quadratic, and otherwise returns it.
  std::optional<AffineForm> add(Quadratic polynomial);
  std::vector<Quadratic>& members() { return members_; }

 private:
  std::vector<Quadratic> members_;
};

}  // namespace quadloop
