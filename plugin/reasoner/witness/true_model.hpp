#pragma once

#include "plugin/reasoner/model/path.hpp"
#include "plugin/reasoner/solver/solver.hpp"

namespace quadloop::plugin {

/// Seeks a model with true products near the given one. Finding none proves nothing.
std::optional<Model> find_true_model(Solver& solver, Model& start, Effort& effort, Work share);

/// The same without a model to start from, by solving a quadratic equation of the path.
std::optional<Model> solve_for_true_model(Solver& solver, const Path& path, Effort& effort,
                                          Work share);

/// Linear equations that a true model meets, and that keep the products on its path right.
std::vector<Condition> values_of(const Path& path, Model& model);

}  // namespace quadloop::plugin
