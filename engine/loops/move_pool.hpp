// The moves found so far from one start, and the ways to build them from directions.
#pragma once

#include "loops/moves.hpp"
#include "loops/site.hpp"

namespace quadloop {

class MovePool {
 public:
  /// With `keep_still`, moves are kept even if they fix the start.
  MovePool(const Site& site, Search& search, bool keep_still);

  const Site& site() const { return site_; }
  Search& search() { return search_; }
  std::size_t size() const { return moves_.size(); }
  /// Plainest first within each batch; earlier batches stay ahead.
  void close_batch();
  std::vector<Move> take() &&;

  /// The direction that changes v and obeys the site's rules; empty if there is none.
  SparseVector direction(Variable v) const;
  /// A variable whose direction has a slope at the start, with a short row.
  std::optional<Variable> sloped_variable() const;

  void offer(Move move);
  /// For a direction along which the equation is constant.
  void offer_translations(const SparseVector& direction);
  /// For Q(u) = 0 and v orthogonal to u.
  void offer_shears(const SparseVector& u, const SparseVector& v);
  /// For Q(u) = 0: with a v for each of the other directions.
  void offer_shears_along(const SparseVector& u, std::span<const SparseVector> directions);
  /// For a plane on which Q is degenerate.
  void offer_shears_in(const Plane& plane);
  void offer_rotations(const Plane& plane, const Unit& unit);
  /// By the least power of the fundamental unit that is integral, if it has at most `bits` bits.
  void offer_integer_rotations(const Plane& plane, std::size_t bits);
  /// For a direction whose whole line through the start solves the equation.
  void offer_projection(const SparseVector& u);

 private:
  const Site& site_;
  Search& search_;
  bool keep_still_;
  std::optional<Term> linear_pivot_;  // the least term of the linear part, if that must stay fixed
  std::vector<std::pair<std::pair<bool, std::size_t>, Move>> moves_;
  std::size_t closed_ = 0;
};

}  // namespace quadloop
