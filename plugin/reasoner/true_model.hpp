#pragma once

#include "plugin/reasoner/linear_solver.hpp"
#include "plugin/reasoner/path.hpp"

namespace quadloop::plugin {

/// Whether every product on the model's path has its true value, so that it satisfies the slice.
bool is_true_model(const Path& path, Model& model);

/// Seeks such a model near the given one. Finding none proves nothing.
std::optional<z3::model> find_true_model(const Slice& slice, Model& start, LinearSolver& solver,
                                         Effort& effort);

/// The same without a model to start from, by solving a quadratic equation of the path.
std::optional<z3::model> solve_for_true_model(const Slice& slice, const Path& path,
                                              Abstraction& abstraction, LinearSolver& solver,
                                              Effort& effort);

}  // namespace quadloop::plugin
