// Two searches. Plane sections are conics, which are decided; one has a point about once in a class
// number of tries. And along an isotropic vector u the equation is linear, so a point x leads to a
// solution once the slope g(x, u) divides P(x): on a hyperplane of fixed slope, that is a
// congruence.
#include "integers/hyperboloids.hpp"

#include <algorithm>
#include <list>

#include "forms/lll.hpp"
#include "forms/zeros.hpp"
#include "integers/conics.hpp"
#include "integers/local.hpp"
#include "primes/modular.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kSections = 60'000;
constexpr std::size_t kPlanes = 6;
/// Past this size the cycle of an indefinite form is too long to walk for a mere try.
constexpr std::size_t kPlaneBits = 40;

class Sections {
 public:
  Sections(const Quadric& quadric, Search& search) : search_(search), size_(quadric.variables()) {
    std::vector<std::pair<std::size_t, Matrix>> ranked;
    const auto consider = [&](std::size_t i, std::size_t j, long tilt) {
      Matrix rows = Matrix::identity(size_ + 1);
      rows.swap_rows(0, i);
      rows.swap_rows(1, j);
      rows.add_to_row(1, tilt, rows.row(2));
      const Matrix& gram = quadric.gram;
      const Integer discriminant = pow(pairing(gram, rows.row(0), rows.row(1)), 2) -
                                   gram(i, i) * pairing(gram, rows.row(1), rows.row(1));
      if (discriminant.is_zero() || (discriminant.sign() > 0 && discriminant.bits() > kPlaneBits &&
                                     !exact_sqrt(discriminant)))
        return;
      // Indefinite forms have far fewer classes than definite ones, but longer solutions.
      ranked.emplace_back(discriminant.bits() * (discriminant.sign() > 0 ? 2 : 3), std::move(rows));
    };
    for (const long tilt : {0, 1, -1}) {
      for (std::size_t j = 1;
           j < std::min<std::size_t>(size_, 6) && (tilt == 0 || ranked.size() < kPlanes); ++j) {
        for (std::size_t i = 0; i < j; ++i) consider(i, j, tilt);
      }
    }
    std::ranges::stable_sort(ranked, {}, &std::pair<std::size_t, Matrix>::first);
    for (std::size_t i = 0; i < std::min(ranked.size(), kPlanes); ++i) {
      Quadric turned(quadric.gram);
      turned.substitute(ranked[i].second);
      planes_.emplace_back(std::move(turned), search);
    }
    reach_bits_ = height(quadric.gram.entries()).bits() / 2 + 3;
  }

  std::optional<Vector> find(std::size_t tries) {
    std::optional<Vector> found;
    for (; tries > 0 && !found && !planes_.empty(); --tries, ++tried_) {
      search_.poll();
      Plane& plane = planes_.front();
      Vector point = random_offset();
      const Matrix& gram = plane.quadric.gram;
      const auto take = [&](const Vector& pair) {
        std::ranges::copy(pair, point.begin());
        found = plane.quadric.original(point);
        return false;
      };
      try {
        plane.conics.visit(dot(point, gram.row(0)) + gram(0, size_),
                           dot(point, gram.row(1)) + gram(1, size_), value_at(gram, point),
                           Conics::Effort::kEasyFactors, take);
      } catch (const LimitExceeded&) {
        planes_.pop_front();
      }
      if (tried_ % 8 == 7 && !planes_.empty())
        planes_.splice(planes_.end(), planes_, planes_.begin());
    }
    return found;
  }

 private:
  struct Plane {
    Plane(Quadric turned, Search& search)
        : quadric(std::move(turned)), conics(quadric.gram, search) {}
    Quadric quadric;
    Conics conics;
  };

  /// Mostly small. Sections by a definite plane may be empty until far from the centre.
  Vector random_offset() {
    const std::size_t near = Integer(tried_ + 2).bits();
    const std::size_t bits = tried_ % 4 == 3 ? near + search_.random_below(reach_bits_) : near;
    Vector point(size_);
    for (std::size_t i = 2; i < std::min<std::size_t>(size_, 8 + tried_ / 64); ++i) {
      for (std::size_t drawn = 0; drawn < bits; drawn += 32)
        point[i] = point[i] * (1L << 32) + (search_.random() >> 32);
      point[i] = centred_mod(point[i], pow(Integer(2), bits));
    }
    return point;
  }

  Search& search_;
  std::size_t size_;
  std::list<Plane> planes_;
  std::size_t reach_bits_ = 0;
  std::size_t tried_ = 0;
};

std::optional<Vector> point_along(const Quadric& quadric, Vector u, Search& search) {
  const std::size_t n = quadric.variables();
  u.emplace_back(0);
  const Vector slope = u * quadric.gram;
  Matrix column(n, 1);
  std::copy_n(slope.begin(), n, column.entries().begin());
  const Matrix basis = kernel_first(column, n - 1, search);
  const Integer step = dot(basis.row(n - 1), slope);
  const Integer nearest = nearest_quotient(-slope[n], step);
  for (long attempt = 0; attempt < 24; ++attempt) {
    const Integer level = nearest + (attempt % 2 == 0 ? attempt / 2 : -(attempt + 1) / 2);
    const Integer modulus = slope[n] + level * step;
    if (modulus.is_zero()) continue;
    Matrix rows(n, n + 1);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) rows(i, j) = basis(i, j) * (i + 1 == n ? level : 1);
    }
    rows(n - 1, n) = 1;
    Quadric section(quadric.gram);
    section.substitute(rows);
    const auto primes = factor_easily(modulus, search);
    if (!primes) continue;
    const auto found = solve_congruence(section.gram, *primes, search);
    if (!std::holds_alternative<Vector>(found)) continue;
    Vector point = section.original(std::get<Vector>(found));
    const Integer distance = exact_quotient(value_at(quadric.gram, point), modulus);
    for (std::size_t i = 0; i < n; ++i) point[i] -= distance * u[i];
    return point;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Vector> hyperboloid_point(const Quadric& quadric, Search& search) {
  Sections sections(quadric, search);
  if (auto point = sections.find(24)) return point;
  const Matrix form = quadric.quadratic_part();
  const auto zero = isotropic_vector(form, search);
  for (long attempt = 0; zero && attempt < 64; ++attempt) {
    if (auto point = point_along(
            quadric, attempt == 0 ? *zero : random_zero(form, *zero, 1 + attempt / 8, search),
            search))
      return point;
    if (auto point = sections.find(16)) return point;
  }
  return sections.find(kSections);
}

}  // namespace quadloop
