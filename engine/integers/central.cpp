#include "integers/central.hpp"

#include <algorithm>
#include <set>

#include "forms/lattice.hpp"
#include "integers/cones.hpp"
#include "integers/conics.hpp"
#include "integers/ellipsoids.hpp"
#include "integers/hyperboloids.hpp"
#include "integers/local.hpp"
#include "primes/modular.hpp"
#include "primes/primality.hpp"

namespace quadloop {
namespace {

/// A multiple of every odd prime at which the homogenised equation has rank below 3. At any other
/// there is a smooth zero.
Integer bad_modulus(const Matrix& gram, const Search& search) {
  Integer modulus;
  for (std::size_t k = 2; k < gram.rows() && !modulus.is_one(); ++k) {
    for (std::size_t j = 1; j < k; ++j) {
      search.poll();
      for (std::size_t i = 0; i < j; ++i) modulus = gcd(modulus, ternary_minor(gram, i, j, k));
    }
  }
  // Principal minors alone can all vanish, or share a factor by accident.
  for (long shift = 1; gram.rows() > 3 && (shift < 4 || modulus.is_zero()); ++shift) {
    Search random(search.deadline(), static_cast<std::uint64_t>(shift));
    Matrix rows(3, gram.rows());
    for (Integer& entry : rows.entries()) entry = random.random_within(shift + 1);
    modulus = gcd(modulus, ternary_minor(restrict_form(gram, rows), 0, 1, 2));
  }
  return modulus;
}

class Central {
 public:
  Central(const Matrix& gram, std::size_t wanted, Search& search)
      : quadric_(gram), wanted_(wanted), search_(search) {}

  SolutionSet run() && {
    const Point centre = quadric_.centre(search_);
    const std::size_t n = quadric_.variables();
    Rational twice_value = quadric_.gram(n, n);
    for (std::size_t i = 0; i < n; ++i) twice_value += centre[i] * quadric_.gram(n, i);
    if (twice_value.is_zero()) return cone_points(quadric_, centre, search_);
    definite_ = Orthogonalisation(quadric_.quadratic_part()).is_definite();
    if (definite_ && twice_value.sign() == quadric_.gram(0, 0).sign())
      return SolutionSet::none(Place::real(), Domain::kInteger);
    if (quadric_.gram(0, 0).sign() < 0) quadric_.divide(-1);
    if (n == 1) return roots();
    if (n == 2) return conic(twice_value.numerator());
    if (auto none = descend_at(factor(bad_modulus(quadric_.gram, search_) * 2, search_)))
      return *none;
    quadric_.reduce(search_);
    if (definite_)
      return listed(visit_ellipsoid(quadric_, wanted_ == SIZE_MAX, search_, collector()),
                    SolutionSet::kFinite);
    if (const auto point = hyperboloid_point(quadric_, search_)) collector()(*point);
    return listed(Coverage::kPartial,
                  found_.empty() ? SolutionSet::kUnknown : SolutionSet::kInfinite);
  }

 private:
  std::optional<SolutionSet> descend_at(const Factorisation& primes) {
    // An odd prime is the easier obstruction to verify by hand, so 2 comes last.
    for (const bool two : {false, true}) {
      for (const PrimePower& power : primes) {
        if ((power.prime == 2) == two && !descend(quadric_, power.prime, search_))
          return SolutionSet::none(Place{power.prime}, Domain::kInteger);
      }
    }
    return std::nullopt;
  }

  Visitor collector() {
    return [this](const Vector& point) {
      found_.insert(quadric_.original(point));
      require_listable(found_.size(), point.size());
      return found_.size() < wanted_;
    };
  }

  SolutionSet listed(Coverage coverage, SolutionSet::Size size) {
    if (coverage == Coverage::kAll && found_.empty())
      return SolutionSet::none("a complete search finds no integer solution");
    SolutionSet set{size, {}, coverage == Coverage::kAll && size == SolutionSet::kFinite};
    while (!found_.empty()) {
      search_.poll();
      set.points.push_back(point_of(found_.extract(found_.begin()).value()));
    }
    if (coverage == Coverage::kPartial) {
      set.reason = {ReasonKind::kIncomplete,
                    definite_
                        ? "the solutions lie on an ellipsoid that is too large to search whole"
                        : "no prime obstructs, but the search found no integer solution"};
    }
    return set;
  }

  SolutionSet roots() {
    const Matrix& g = quadric_.gram;
    if (const auto root = exact_sqrt(-binary_minor(g))) {
      for (const Integer& numerator : {*root - g(0, 1), -*root - g(0, 1)}) {
        if (divides(g(0, 0), numerator)) collector()({exact_quotient(numerator, g(0, 0))});
      }
    }
    for (std::size_t i = 0; found_.empty() && i < 100; ++i) {
      if (auto none = descend_at({{small_primes()[i], 1}})) return *none;
    }
    return listed(Coverage::kAll, SolutionSet::kFinite);
  }

  SolutionSet conic(const Integer& centre_value) {
    Integer determinant = abs(ternary_minor(quadric_.gram, 0, 1, 2));
    Factorisation small = remove_small_primes(determinant, 256);
    // Where the quadratic part splits there is always a smooth zero.
    const Integer discriminant = -binary_minor(quadric_.gram);
    std::erase_if(small, [&](const PrimePower& power) {
      return power.prime == 2 ? discriminant.residue(8) == 1
                              : jacobi(discriminant, power.prime) == 1;
    });
    if (auto none = descend_at(small)) return *none;
    // Primes that the value shares with the discriminant would multiply the classes to try.
    const Matrix& g = quadric_.gram;
    if (const auto shared =
            factor_easily(gcd(gcd(centre_value, determinant), binary_minor(g)), search_)) {
      if (auto none = descend_at(*shared)) return *none;
    }
    if (height(g.corner(2).entries()) > 4096) quadric_.reduce(search_);
    Conics conics(g, search_);
    const Coverage coverage = conics.visit(g(0, 2), g(1, 2), exact_quotient(g(2, 2), 2),
                                           Conics::Effort::kComplete, collector());
    if (found_.empty()) {
      if (auto none = descend_at(factor_easily(determinant, search_).value_or(Factorisation())))
        return *none;
    }
    SolutionSet set =
        listed(coverage, conics.is_pell_type() ? SolutionSet::kInfinite : SolutionSet::kFinite);
    if (set.size != SolutionSet::kInfinite || coverage != Coverage::kAll) return set;
    const Matrix step = conics.step(g(0, 2), g(1, 2));
    set.step = in_original(step);
    set.inverse = in_original(adjugate(step));
    return set;
  }

  /// Of an affine map of the plane, on rows (x, y, 1).
  static Matrix adjugate(const Matrix& map) {
    Matrix result(3, 3);
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j)
        result(j, i) = map((i + 1) % 3, (j + 1) % 3) * map((i + 2) % 3, (j + 2) % 3) -
                       map((i + 1) % 3, (j + 2) % 3) * map((i + 2) % 3, (j + 1) % 3);
    }
    return result;
  }

  std::vector<AffineForm> in_original(const Matrix& map) const {
    const Matrix rows = adjugate(quadric_.basis) * map * quadric_.basis;
    std::vector<AffineForm> forms;
    for (std::size_t j = 0; j < 2; ++j) {
      AffineForm form{{{0, rows(0, j)}, {1, rows(1, j)}}, rows(2, j)};
      collect(form.terms);
      forms.push_back(scaled(std::move(form), Rational(1, rows(2, 2))));
    }
    return forms;
  }

  Quadric quadric_;
  std::size_t wanted_;
  Search& search_;
  bool definite_ = false;
  std::set<Vector> found_;
};

}  // namespace

SolutionSet central_points(const Matrix& gram, std::size_t wanted, Search& search) {
  try {
    return Central(gram, wanted, search).run();
  } catch (const NumberTooLong&) {
    // The descent may have brought in a congruence. Without it, the classes alone may say whether
    // there is a solution.
    if (gram.rows() == 3) {
      Conics(gram, search)
          .visit(gram(0, 2), gram(1, 2), exact_quotient(gram(2, 2), 2), Conics::Effort::kComplete,
                 [](const Vector&) { return false; });
    }
    throw;
  }
}

}  // namespace quadloop
