#pragma once

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {

/// What is known of the solutions, before any is listed, if the equation has a slope at one of
/// them.
SolutionSet set_with_a_point(const SparseForm& equation, const Search& search);

/// The integer solutions of a primitive equation: up to `wanted`, where SIZE_MAX asks for all.
SolutionSet integer_points(const SparseForm& equation, std::size_t wanted, Search& search);

}  // namespace quadloop
