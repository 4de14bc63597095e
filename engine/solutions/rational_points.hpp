// The rational solutions of one equation of degree at most 2.
#pragma once

#include <optional>
#include <variant>

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

/// There is no solution at this place, so none over the rationals.
struct NoPoint {
  Place place;
};

/// A solution with non-zero gradient. With two variables or more there are infinitely many.
struct SmoothPoint {
  Point point;
};

/// At this place the solutions are the affine space on which the gradient vanishes.
struct SingularSpace {
  Place place;
  Point origin;
  std::optional<SparseVector> direction;  // absent if the space is a point
};

using RationalPoints = std::variant<NoPoint, SmoothPoint, SingularSpace>;

/// The paper's `solve`.
RationalPoints rational_points(const SparseForm& equation, Search& search);

/// A small integer solution with non-zero gradient, if a short search meets one.
std::optional<Point> small_smooth_point(const SparseForm& equation, const Search& search,
                                        std::optional<std::size_t> budget = std::nullopt);

}  // namespace quadloop
