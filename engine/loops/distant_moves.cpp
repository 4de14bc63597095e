// If Q vanishes on some direction, a shear or a projection follows it. Otherwise only rotations
// remain: there are none from a singular start, and no integer ones if Q is definite.
#include "loops/distant_moves.hpp"

#include "forms/lll.hpp"
#include "forms/sparse_isotropy.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {
namespace {

SparseForm quadratic_part_on(const Site& site, std::span<const SparseVector> directions) {
  std::vector<AffineForm> images(site.chart.dimension);
  for (Variable i = 0; i < directions.size(); ++i) {
    for (const Term& term : directions[i])
      images[term.variable].terms.push_back({i, term.coefficient});
  }
  return {substitute(Quadratic{site.chart.equation.products, {}}, images), directions.size()};
}

/// Planes spanned by short vectors, in rounds that allow ever longer units.
void offer_long_rotations(MovePool& pool, std::span<const SparseVector> directions) {
  const SparseForm& form = pool.site().form;
  if (directions.size() == 2)
    return pool.offer_integer_rotations(Plane(form, directions[0], directions[1]),
                                        limits::kNumberBits);
  const Matrix basis = lll_basis(form.gram(directions), pool.search());
  // In a nearly definite form, only planes near the one short axis of the other sign are
  // hyperbolic.
  std::vector<SparseVector> axes;
  for (std::size_t i = 0; i < basis.rows(); ++i)
    axes.push_back(direction_from(basis.row(i), directions));
  const auto random_vector = [&](long radius) {
    return random_direction(axes, radius, pool.search());
  };
  for (std::size_t bits = 256, round = 0; bits <= limits::kNumberBits && pool.size() == 0;
       bits *= 4, ++round) {
    for (std::size_t attempt = 0; attempt < 48 && (pool.size() == 0 || round == 0); ++attempt) {
      const SparseVector u = attempt % 2 == 0 ? axes[attempt / 2 % axes.size()]
                                              : random_vector(1 + static_cast<long>(round));
      const Plane plane(form, u,
                        attempt < 6 ? axes[(attempt / 2 + 1) % axes.size()]
                                    : random_vector(1 + static_cast<long>(attempt / 16)));
      if (pool.site().has_slope(plane.u) || pool.site().has_slope(plane.v))
        pool.offer_integer_rotations(plane, bits);
    }
  }
}

}  // namespace

void offer_distant_moves(MovePool& pool) {
  const Site& site = pool.site();
  std::vector<SparseVector> directions;
  for (Variable v = 0; v < site.chart.dimension; ++v) {
    if (SparseVector direction = pool.direction(v); !direction.empty())
      directions.push_back(std::move(direction));
  }
  const SparseForm quadratic_part = quadratic_part_on(site, directions);
  const auto found = solve_form(quadratic_part, pool.search());
  const auto* anisotropic = std::get_if<Anisotropic>(&found);
  if (const auto zero =
          anisotropic != nullptr ? anisotropic->direction : std::get<SparseVector>(found)) {
    const SparseVector u = direction_from(*zero, directions);
    pool.offer_shears_along(u, directions);
    if (pool.size() == 0 && !site.has_slope(u)) pool.offer_projection(u);
    if (pool.size() > 0 || directions.size() != 2 || anisotropic != nullptr) return;
    // Of two crossing lines, the start may lie on the other.
    const SparseVector w =
        site.form.pairing(u, directions[0]).is_zero() ? directions[1] : directions[0];
    const SparseVector other =
        primitive(add_scaled(scaled(w, site.form.pairing(u, w) * 2), -site.form.pairing(w, w), u));
    if (!site.has_slope(other)) pool.offer_projection(other);
    return;
  }
  if (anisotropic->place.is_real() || !pool.sloped_variable()) return;
  offer_long_rotations(pool, directions);
  if (pool.size() == 0)
    throw LimitExceeded(
        "there is a loop, but the Pell units that were tried pass the limit on the size of "
        "numbers");
}

}  // namespace quadloop
