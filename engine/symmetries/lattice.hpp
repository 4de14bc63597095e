#pragma once

#include "algebra/search.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

/// A basis of the vectors of this length on which all the forms vanish, each of them primitive.
std::vector<SparseVector> kernel_of(std::vector<SparseVector> forms, std::size_t length,
                                    const Search& search);

/// The sum of the vectors with these weights.
SparseVector combination(const SparseVector& weights, const std::vector<SparseVector>& vectors);

/// For independent vectors: the weights of a short basis of all integer vectors in their span.
std::vector<SparseVector> integer_basis(const std::vector<SparseVector>& vectors,
                                        const Search& search);

}  // namespace quadloop
