#pragma once

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"

namespace quadloop {

/// The unimodular matrix whose rows are an LLL-reduced basis of a form, definite or not. Should a
/// leading minor vanish on the way, the basis is returned as it then stands.
Matrix lll_basis(const Matrix& gram, const Search& search);

/// A short basis of the integer row vectors whose first `nullity` rows are a basis of those that
/// `map` sends to zero. The caller knows that dimension.
Matrix kernel_first(const Matrix& map, std::size_t nullity, const Search& search);

}  // namespace quadloop
