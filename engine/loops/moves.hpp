// The affine maps that loops are made of. Each sends the equation to a multiple of itself. Below,
// g(x, u) is the derivative of the equation at x along u, and Q its quadratic part.
#pragma once

#include "forms/pell.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/loop.hpp"

namespace quadloop {

/// What one step adds to each variable that it changes, sorted by variable.
using Move = std::vector<Assignment>;

inline SparseVector axis(Variable v) { return {{v, 1}}; }

/// The primitive vector along a combination of directions.
SparseVector direction_from(const SparseVector& weights, std::span<const SparseVector> directions);
SparseVector direction_from(std::span<const Integer> weights,
                            std::span<const SparseVector> directions);
SparseVector random_direction(std::span<const SparseVector> directions, long radius,
                              Search& search);

/// Adds amount(x) times the direction.
Move along(const SparseVector& direction, const AffineForm& amount);

/// Eichler's transformation, for independent integer u and v with Q(u) = 0 and u orthogonal to v:
/// adds g(x,u) v - (g(x,v) + Q(v) g(x,u)) u, with u scaled to make the least integer steps. It is
/// unipotent, so a point that it moves has an infinite orbit, of polynomial growth.
Move shear(const SparseForm& equation, const SparseVector& u, const SparseVector& v, int sign);

/// A plane, with Q(s u + t v) = content * (a primitive binary form of this discriminant).
struct Plane {
  SparseVector u, v;
  Integer uu, uv, vv;  // twice the bilinear form
  Integer content, discriminant;

  Plane(const SparseForm& equation, SparseVector first, SparseVector second);
};

/// Turns each section parallel to a non-degenerate plane about its own centre. With a unit of
/// infinite order, a point that it moves has an infinite orbit.
Move rotation(const SparseForm& equation, const Plane& plane, const Unit& unit);

/// Scales the given variables about the vertex of a cone.
Move scaling(std::span<const Variable> variables, const Point& vertex, const Rational& factor);

/// Sends each point to the other solution on its line in direction u, with Q(u) other than 0.
Move reflection(const SparseForm& equation, const SparseVector& u);

/// `first`, and then `second`.
Move compose(const Move& first, const Move& second, std::size_t variables);
Point moved(Point point, const Move& move);

bool has_translation(const Move& move);
bool is_integral(const Move& move);
bool moves(const Move& move, const State& state);
/// How hard the move is to read: fractions weigh most, then many or long numbers, then signs.
std::pair<bool, std::size_t> reading_cost(const Move& move);

std::vector<Assignment> as_update(Move move);
Move as_move(std::vector<Assignment> update);

}  // namespace quadloop
