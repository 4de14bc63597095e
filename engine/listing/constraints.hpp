// An integer problem with side conditions, prepared for listing its solutions.
#pragma once

#include "listing/ranges.hpp"
#include "systems/chart.hpp"

namespace quadloop {

struct Constraints {
  explicit Constraints(const Problem& problem);

  const Problem& asked;
  /// Its equations, if it has conditions. One such as x^2 % 7 = 2 is among them, as x^2 - 7q = 2
  /// with one more variable, unless that would make a second quadratic.
  Problem equations;
  /// Polynomials with integer coefficients that are not negative at any solution.
  std::vector<Quadratic> bounds;
  /// The conditions that neither of those says: how many have the form p != 0; a period of those
  /// that speak of remainders alone; and whether there is any other.
  std::size_t exclusions = 0;
  Integer period = 1;
  bool has_other = false;

  const Problem& system() const { return asked.conditions.empty() ? asked : equations; }
  /// Whether the equations say everything.
  bool is_plain() const {
    return bounds.empty() && exclusions == 0 && period.is_one() && !has_other;
  }
  /// A point of the chart in the problem's variables, if it meets the conditions.
  std::optional<Point> solution_at(const Chart& chart, const Point& point) const;
  /// A box in the chart that holds every solution, or every one of at most a given height. Nothing
  /// if there is no such solution.
  std::optional<Box> box_in(const Chart& chart, const std::optional<Integer>& height,
                            const Search& search) const;
};

}  // namespace quadloop
