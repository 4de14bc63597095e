#pragma once

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/loop.hpp"
#include "systems/chart.hpp"

namespace quadloop {

/// One equation, a start on it, and the rules that a move must obey.
struct Site {
  const Chart& chart;
  const SparseForm& form;  // of the chart's equation
  const State& start;
  Domain domain = Domain::kRational;
  /// Only moves that fix the origin.
  bool linear = false;

  bool is_parameter(Variable v) const {
    return std::binary_search(chart.parameters.begin(), chart.parameters.end(), v);
  }
  /// Whether the equation's derivative along a direction is other than zero at the start.
  bool has_slope(const SparseVector& direction) const {
    return !substitute(form.derivative(direction), start).is_zero();
  }
};

}  // namespace quadloop
