#pragma once

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "polynomials/multivariate.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {

/// The solutions of a primitive equation: up to `wanted` of a finite set, where SIZE_MAX asks for
/// all, and at least one of an infinite set, which is smooth if that is cheap to arrange.
SolutionSet solutions_of(const SparseForm& equation, Domain domain, std::size_t wanted,
                         Search& search);

/// The same for a quadratic with coprime integer coefficients, in just the variables that it has.
/// The size is unknown if it takes more than so much work.
SolutionSet solutions_within(std::uint64_t work, const Polynomial& quadratic, Domain domain,
                             std::size_t wanted, Search& search);

}  // namespace quadloop
