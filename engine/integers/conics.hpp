// Central conics over the integers: one non-degenerate quadratic part, and any lower terms.
#pragma once

#include "forms/binary_class.hpp"
#include "integers/quadric.hpp"
#include "integers/representations.hpp"

namespace quadloop {

class Conics {
 public:
  /// From the first two rows and columns of a Gram matrix with even diagonal.
  Conics(const Matrix& gram, Search& search);

  /// Whether one solution means infinitely many, off the cones.
  bool is_pell_type() const { return discriminant_.sign() > 0 && !root_; }

  enum class Effort { kEasyFactors, kComplete };
  /// Visits the points of Q(x, y) + d x + e y + f = 0: all if they are finitely many, and one from
  /// each orbit of the units otherwise. A pair of lines is left out, as partial.
  Coverage visit(const Integer& d, const Integer& e, const Integer& f, Effort effort,
                 const Visitor& visit);

  /// For the Pell type: the affine map, on rows (x, y, 1), whose orbits `visit` gives a point of.
  Matrix step(const Integer& d, const Integer& e);

 private:
  /// The conic as form(scale * (x, y) - shift) = n.
  struct Centred {
    Integer scale;
    Pair shift;
    Integer n;
  };
  Centred centred(const Integer& d, const Integer& e) const;
  bool visit_by_scan(const Centred& conic, const Integer& reach, const PairVisitor& visit) const;
  bool visit_orbit(const Centred& conic, Pair point, const PairVisitor& visit);

  Search& search_;
  Integer content_;  // Q = content * form, signed so that a definite form is positive
  BinaryForm form_;
  Integer discriminant_;
  std::optional<Integer> root_;
  std::optional<BinaryClass> class_;
};

}  // namespace quadloop
