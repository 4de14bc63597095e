// Moving to the centre turns the conic into form = n with a congruence on the point. The units
// permute the residues, so one period of them decides the congruence for a whole class.
#include "integers/conics.hpp"

#include "quadloop/limits.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {
namespace {

/// Trying this many rows of an ellipse is cheaper than factoring.
constexpr long kShortScan = 24;
/// An ellipse of few rows may still have long coefficients, which could not be factored at all.
constexpr long kLongScan = 4096;

Pair negated(const Pair& point) { return {-point.x, -point.y}; }
Pair residues(const Pair& point, const Integer& modulus) {
  return {mod(point.x, modulus), mod(point.y, modulus)};
}
Integer size_of(const Pair& point) { return abs(point.x) + abs(point.y); }

Pair power_applied(Matrix2 matrix, std::size_t exponent, Pair point, const Search& search) {
  if (matrix.a.bits() * exponent > limits::kNumberBits) throw SolutionTooLong();
  for (; exponent > 0; exponent /= 2) {
    search.poll();
    if (exponent % 2 != 0) point = matrix * point;
    if (exponent > 1) matrix = matrix * matrix;
  }
  return point;
}

}  // namespace

Conics::Conics(const Matrix& gram, Search& search) : search_(search) {
  const BinaryForm whole{exact_quotient(gram(0, 0), 2), gram(0, 1), exact_quotient(gram(1, 1), 2)};
  content_ = gcd(whole.a, gcd(whole.b, whole.c)) * (whole.a.sign() < 0 ? -1 : 1);
  form_ = {exact_quotient(whole.a, content_), exact_quotient(whole.b, content_),
           exact_quotient(whole.c, content_)};
  discriminant_ = form_.discriminant();
  root_ = exact_sqrt(discriminant_);
  if (!root_) class_.emplace(form_, search);
}

Conics::Centred Conics::centred(const Integer& d, const Integer& e) const {
  Centred conic{
      content_ * discriminant_, {form_.c * d * 2 - form_.b * e, form_.a * e * 2 - form_.b * d}, 0};
  const Integer common = gcd(conic.scale, gcd(conic.shift.x, conic.shift.y)) * conic.scale.sign();
  conic.scale = exact_quotient(conic.scale, common);
  conic.shift = {exact_quotient(conic.shift.x, common), exact_quotient(conic.shift.y, common)};
  return conic;
}

Matrix Conics::step(const Integer& d, const Integer& e) {
  const Centred conic = centred(d, e);
  const Matrix2& unit = class_->automorphism();
  const Pair centre = residues(conic.shift, conic.scale);
  std::size_t period = 1;
  for (Pair image = residues(unit * centre, conic.scale); image != centre; ++period) {
    search_.poll();
    image = residues(unit * image, conic.scale);
  }
  Matrix rows = Matrix::identity(3);
  for (std::size_t i = 0; i < 2; ++i) {
    const Pair image = power_applied(unit, period, {1 - i, i}, search_);
    rows(i, 0) = image.x;
    rows(i, 1) = image.y;
  }
  for (std::size_t j = 0; j < 2; ++j) {
    const Integer moved = conic.shift.x * rows(0, j) + conic.shift.y * rows(1, j);
    rows(2, j) = exact_quotient((j == 0 ? conic.shift.x : conic.shift.y) - moved, conic.scale);
  }
  return rows;
}

Coverage Conics::visit(const Integer& d, const Integer& e, const Integer& f, Effort effort,
                       const Visitor& visit) {
  Centred conic = centred(d, e);
  const Integer constant = f * conic.scale * conic.scale;
  if (!divides(content_, constant)) return Coverage::kAll;
  conic.n = form_(conic.shift.x, conic.shift.y) - exact_quotient(constant, content_);

  const PairVisitor visit_if_integral = [&](const Pair& point) {
    const Integer x = point.x + conic.shift.x;
    const Integer y = point.y + conic.shift.y;
    return !divides(conic.scale, x) || !divides(conic.scale, y) ||
           visit({exact_quotient(x, conic.scale), exact_quotient(y, conic.scale)});
  };
  const auto coverage = [](bool finished) {
    return finished ? Coverage::kAll : Coverage::kStopped;
  };
  if (conic.n.is_zero()) return root_ ? Coverage::kPartial : coverage(visit_if_integral({0, 0}));
  if (discriminant_.sign() < 0) {
    if (conic.n.sign() < 0) return Coverage::kAll;
    const Integer reach = floor_sqrt(floor_quotient(form_.a * conic.n * 4, -discriminant_));
    if (reach < conic.scale * (conic.n.is_small() ? kShortScan : kLongScan))
      return coverage(visit_by_scan(conic, reach, visit_if_integral));
  }
  const auto primes =
      effort == Effort::kComplete ? factor(conic.n, search_) : factor_easily(conic.n, search_);
  if (!primes) return Coverage::kPartial;
  if (root_) {
    return coverage(
        visit_divisors(form_, *root_, conic.n, *primes, search_, [&](const Pair& point) {
          return visit_if_integral(point) && visit_if_integral(negated(point));
        }));
  }
  try {
    return coverage(visit_classes(
        *class_, discriminant_, conic.n, *primes, search_,
        [&](const Pair& point) { return visit_orbit(conic, point, visit_if_integral); }));
  } catch (const NumberTooLong&) {
    // The class has been found to represent n, and no congruence is left to fail.
    if (conic.scale.is_one()) throw SolutionTooLong();
    throw;
  }
}

bool Conics::visit_by_scan(const Centred& conic, const Integer& reach,
                           const PairVisitor& visit) const {
  const Integer twice_a = form_.a * 2;
  for (Integer y = mod(reach - conic.shift.y, conic.scale) - reach; y <= reach; y += conic.scale) {
    search_.poll();
    const auto root = exact_sqrt(discriminant_ * y * y + twice_a * conic.n * 2);
    for (int sign = 1; root && sign >= (root->is_zero() ? 1 : -1); sign -= 2) {
      const Integer numerator = *root * sign - form_.b * y;
      if (divides(twice_a, numerator) && !visit({exact_quotient(numerator, twice_a), y}))
        return false;
    }
  }
  return true;
}

bool Conics::visit_orbit(const Centred& conic, Pair point, const PairVisitor& visit) {
  const Matrix2& unit = class_->automorphism();
  if (discriminant_.sign() < 0) {
    for (int turns = discriminant_ == -3   ? 3
                     : discriminant_ == -4 ? 2
                                           : 1;
         turns > 0; --turns, point = unit * point) {
      if (!visit(point) || !visit(negated(point))) return false;
    }
    return true;
  }
  const Matrix2 inverse{unit.d, -unit.b, -unit.c, unit.a};
  for (const Matrix2* shrink : {&unit, &inverse}) {
    for (Pair next = *shrink * point; size_of(next) < size_of(point); next = *shrink * point)
      point = next;
  }
  const Integer& m = conic.scale;
  const Matrix2 small_unit{mod(unit.a, m), mod(unit.b, m), mod(unit.c, m), mod(unit.d, m)};
  const Pair first = residues(point, m);
  std::vector<std::size_t> hits;
  std::size_t period = 0;
  for (Pair residue = first; period == 0 || residue != first;
       residue = residues(small_unit * residue, m), ++period) {
    if (period % 256 == 0) search_.poll();
    if (residue == residues(conic.shift, m) || residue == residues(negated(conic.shift), m))
      hits.push_back(period);
  }
  for (const std::size_t hit : hits) {
    const Pair found = 2 * hit <= period ? power_applied(unit, hit, point, search_)
                                         : power_applied(inverse, period - hit, point, search_);
    if (!visit(found) || !visit(negated(found))) return false;
  }
  return true;
}

}  // namespace quadloop
