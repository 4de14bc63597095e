#pragma once

#include "symmetries/square.hpp"
#include "symmetries/variety.hpp"

namespace quadloop {

struct FieldRules {
  /// No translation.
  bool linear = false;
  /// The part of the variety where this vanishes is kept too.
  std::optional<Polynomial> boundary = std::nullopt;
};

/// A short basis of the affine vector fields that keep the variety's ideal and its parameters, as
/// sparse `Square`s. It is the whole Lie algebra if the Gröbner basis is complete.
std::vector<SparseVector> tangent_fields(const Variety& variety, const FieldRules& rules,
                                         Search& search);

/// A basis of the fields X among these with trace(X Y) = 0 for all Y among them. In the Lie algebra
/// of an algebraic group these are nilpotent.
std::vector<SparseVector> trace_kernel(const std::vector<SparseVector>& fields, std::size_t size,
                                       Search& search);

}  // namespace quadloop
