#pragma once

#include <optional>
#include <variant>

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

/// At `place` the form vanishes on its radical alone.
struct Anisotropic {
  Place place;
  std::optional<SparseVector> vertex;     // in the radical, with last coordinate 1
  std::optional<SparseVector> direction;  // in the radical, with last coordinate 0
};

/// Whether the form has one sign, and no zero but 0, on the coordinates before its last.
bool is_definite_at_infinity(const SparseForm& form, const Search& search);

/// An isotropic vector outside the radical, or why there is none. Any rank, any size.
std::variant<SparseVector, Anisotropic> solve_form(const SparseForm& form, Search& search);

}  // namespace quadloop
