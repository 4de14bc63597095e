// Linear equations are solved first, which leaves one equation on a smaller space.
#pragma once

#include <variant>

#include "quadloop/answer.hpp"
#include "quadloop/deadline.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Coordinates y on the solutions x of the linear equations. Over the integers, integer points
/// correspond to integer points.
struct Chart {
  std::size_t dimension = 0;
  /// In y, with coprime integer coefficients; zero if there is none.
  Quadratic equation;
  /// The coordinates that are the problem's parameters, in their order.
  std::vector<Variable> parameters;
  /// x in terms of y, and y in terms of x. Both are empty if y is x.
  std::vector<AffineForm> embedding, coordinates;

  bool is_identity() const { return embedding.empty(); }
  /// Forms in x whose common zeros are the chart.
  std::vector<AffineForm> linear_equations() const;
  Point lifted(Point point) const;
  State lifted(State state) const;
  /// A state of x as one of y.
  State restricted(State state) const;
  /// A form in y as one in x.
  AffineForm pulled_back(const AffineForm& form) const;
};

/// Ignores the problem's start.
std::variant<Chart, Refuted, Unknown> chart_of(const Problem& problem, const Deadline& deadline);

}  // namespace quadloop
