// Every plane that is not tangent at the start carries a rational move: a shear if Q is degenerate
// on it, and a rotation if not. So the work here is to find a plain one. Kinds of move are tried
// from the plainest on, among a few variables.
#include "loops/find_moves.hpp"

#include <algorithm>

#include "algebra/echelon.hpp"
#include "forms/small_zeros.hpp"
#include "forms/zeros.hpp"
#include "loops/distant_moves.hpp"
#include "loops/move_pool.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kWindow = 8;
/// A longer integer unit is less readable than a fraction.
constexpr std::size_t kReadableUnitBits = 34;
constexpr std::size_t kSymmetryUnitBits = 512;

class Finder {
 public:
  Finder(const Site& site, Search& search, bool keep_still)
      : site_(site), pool_(site, search, keep_still), keep_still_(keep_still) {}

  /// The site's usual variables, and one with a slope.
  void use_window() {
    std::vector<Variable> window =
        site_.form.window(kWindow + std::min(site_.chart.parameters.size(), kWindow));
    if (site_.chart.dimension > window.size()) add_sloped(window);
    use(window);
  }

  void use_planes_through(Variable v) {
    std::vector<Variable> window{v};
    add_sloped(window);
    for (const Term& term : site_.form.row(v)) {
      if (window.size() < 4 && term.variable != site_.form.last() &&
          std::ranges::count(window, term.variable) == 0)
        window.push_back(term.variable);
    }
    for (const Variable other : site_.form.window(3)) {
      if (std::ranges::count(window, other) == 0) window.push_back(other);
    }
    use(window);
    if (site_.form.row(v).empty() && !site_.is_parameter(v)) pool_.offer_translations(axis(v));
  }

  void run(std::size_t wanted) {
    for (const auto stage : {&Finder::try_plane_shears, &Finder::try_cone_shears,
                             &Finder::try_scalings, &Finder::try_integer_moves,
                             &Finder::try_rational_rotations, &Finder::try_free_variables}) {
      pool_.search().poll();
      (this->*stage)();
      pool_.close_batch();
      if (pool_.size() >= wanted) return;
    }
  }

  void add_reflections() {
    const auto reflect = [&](const SparseVector& u) {
      if (!site_.form.pairing(u, u).is_zero()) pool_.offer(reflection(site_.form, u));
    };
    for (std::size_t i = 0; i < window_.size(); ++i) {
      reflect(window_[i]);
      for (std::size_t j = 0; j < i; ++j) {
        for (const int sign : {1, -1}) reflect(add_scaled(window_[j], sign, window_[i]));
      }
    }
    if (const auto middle = centre(false))
      pool_.offer(scaling(site_.form.occurring(), *middle, -1));
  }

  void try_tilted_planes() {
    const auto random = [&](long radius) {
      return random_direction(window_, radius, pool_.search());
    };
    for (long attempt = 0; attempt < 24 && window_.size() >= 2; ++attempt) {
      const Plane plane(site_.form, random(1 + attempt / 8), random(1 + attempt / 8));
      if (plane.discriminant.is_zero()) continue;
      if (site_.domain == Domain::kRational)
        pool_.offer_rotations(plane, small_rational_unit(plane.discriminant));
      pool_.offer_integer_rotations(
          plane, site_.domain == Domain::kInteger ? kSymmetryUnitBits : kReadableUnitBits);
    }
    pool_.close_batch();
    for (const Plane& plane : planes_through_window()) try_lines_in(plane);
    pool_.close_batch();
    const auto zero = isotropic_in_window();
    for (long radius = 1; zero && radius <= 4; ++radius)
      offer_shears_along(random_zero(site_.form.gram(window_), *zero, radius, pool_.search()));
  }

  MovePool& pool() { return pool_; }

 private:
  std::vector<Plane> planes_through_window() const {
    std::vector<Plane> planes;
    for (std::size_t i = 0; i < window_.size(); ++i) {
      for (std::size_t j = i + 1; j < window_.size(); ++j)
        planes.emplace_back(site_.form, window_[i], window_[j]);
    }
    return planes;
  }

  void try_lines_in(const Plane& plane) {
    const auto root = exact_sqrt(plane.uv * plane.uv - plane.uu * plane.vv);
    if (!root || root->is_zero()) return;
    for (const Integer& slant : {*root - plane.uv, -*root - plane.uv}) {
      SparseVector line = add_scaled(scaled(plane.u, slant), plane.uu, plane.v);
      if (line.empty()) line = add_scaled(scaled(plane.u, plane.vv), plane.uv * -2, plane.v);
      if (!site_.has_slope(line)) pool_.offer_projection(primitive(line));
    }
  }

  void add_sloped(std::vector<Variable>& window) const {
    const auto sloped = pool_.sloped_variable();
    if (sloped && std::ranges::count(window, *sloped) == 0) window.push_back(*sloped);
  }

  void use(const std::vector<Variable>& variables) {
    for (const Variable v : variables) {
      if (SparseVector direction = pool_.direction(v); !direction.empty())
        window_.push_back(std::move(direction));
    }
  }

  void try_plane_shears() {
    std::vector<bool> sloped;
    for (const SparseVector& direction : window_) {
      sloped.push_back(keep_still_ || site_.has_slope(direction));
      if (direction.size() > 1 && site_.form.apply(direction).empty())
        pool_.offer_translations(direction);
    }
    for (std::size_t i = 0; i < window_.size(); ++i) {
      for (std::size_t j = i + 1; j < window_.size(); ++j) {
        if (!sloped[i] && !sloped[j]) continue;
        Plane plane(site_.form, window_[i], window_[j]);
        if (plane.discriminant.is_zero()) {
          pool_.offer_shears_in(plane);
        } else {
          planes_.push_back(std::move(plane));
        }
      }
    }
    std::ranges::stable_sort(planes_, {},
                             [](const Plane& plane) { return plane.discriminant.bits(); });
  }

  /// A point with zero gradient, and on the equation if `on_equation`.
  std::optional<Point> centre(bool on_equation) {
    const Variable variables = site_.form.last();
    if (!site_.chart.parameters.empty()) return std::nullopt;
    if (site_.form.row(variables).empty()) return Point(variables);
    if (variables > kWindow || (on_equation && site_.chart.equation.affine.terms.empty()))
      return std::nullopt;
    Echelon singular(pool_.search().deadline());
    for (Variable v = 0; v < variables + (on_equation ? 1 : 0); ++v) {
      if (!singular.add(site_.form.derivative(axis(v)))) return std::nullopt;
    }
    Point point;
    for (const AffineForm& value : singular.solution(variables)) point.push_back(value.constant);
    return point;
  }

  /// Scaling a cone's point stays on one line, and so tells little about the cone. Where the
  /// numbers are small a shear is as easy to read, as Berggren's is for Pythagorean triples.
  void try_cone_shears() {
    const Quadratic& equation = site_.chart.equation;
    const auto is_small = [](const Product& term) { return term.coefficient.bits() <= 3; };
    if (!equation.affine.is_zero() || window_.size() < 3 || window_.size() > 4 ||
        !std::ranges::all_of(equation.products, is_small))
      return;
    // A shear fixes its own zero, which may be the start, so several are tried.
    const Matrix gram = site_.form.gram(window_);
    Vector weights(window_.size());
    for (std::size_t digits = 1, zeros = 0; digits < 1U << 2 * weights.size() && zeros < 3;
         ++digits) {
      for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = digits >> 2 * i & 3;
      if (!content(weights).is_one() || !pairing(gram, weights, weights).is_zero()) continue;
      offer_shears_along(weights);
      ++zeros;
    }
  }

  void try_scalings() {
    const Quadratic& equation = site_.chart.equation;
    // A variable that divides the equation can be doubled alone.
    for (const SparseVector& direction : window_) {
      const Variable v = direction[0].variable;
      const bool divides_all =
          equation.affine.constant.is_zero() && site_.form.at(v, v).is_zero() &&
          site_.form.row(v).size() == equation.products.size() + equation.affine.terms.size();
      if (direction.size() == 1 && divides_all) pool_.offer(along(direction, AffineForm::of(v)));
    }
    const auto vertex = centre(true);
    if (!vertex) return;

    pool_.offer(scaling(site_.form.occurring(), *vertex, common_denominator(*vertex) + 1));
  }

  std::optional<Vector> isotropic_in_window() {
    if (window_.size() < 3) return std::nullopt;
    return small_isotropic_vector(site_.form.gram(window_), 60, pool_.search());
  }

  void offer_shears_along(const Vector& weights) {
    pool_.offer_shears_along(direction_from(weights, window_), window_);
  }

  void try_integer_moves() {
    if (const auto zero = isotropic_in_window()) offer_shears_along(*zero);
    for (const Plane& plane : planes_)
      pool_.offer_integer_rotations(plane, keep_still_ ? kSymmetryUnitBits : kReadableUnitBits);
  }

  void try_rational_rotations() {
    if (site_.domain == Domain::kInteger) return;
    for (std::size_t i = 0; i < planes_.size() && (i < 3 || keep_still_); ++i)
      pool_.offer_rotations(planes_[i], small_rational_unit(planes_[i].discriminant));
  }

  /// Those that occur in the problem's linear equations come first.
  void try_free_variables() {
    std::vector<std::size_t> uses(site_.chart.dimension);
    for (const AffineForm& form : site_.chart.embedding) {
      for (const Term& term : form.terms) ++uses[term.variable];
    }
    const std::size_t enough = pool_.size() + 2 * kWindow;
    for (const bool tied : {true, false}) {
      for (Variable v = 0; v < site_.chart.dimension && pool_.size() < enough; ++v) {
        if (site_.form.row(v).empty() && !site_.is_parameter(v) && (uses[v] > 1) == tied)
          pool_.offer_translations(axis(v));
      }
      pool_.close_batch();
    }
  }

  const Site& site_;
  MovePool pool_;
  bool keep_still_;
  std::vector<SparseVector> window_;
  std::vector<Plane> planes_;  // non-degenerate, and not tangent at the start
};

}  // namespace

std::vector<Move> find_moves(const Site& site, std::size_t wanted, Search& search) {
  Finder finder(site, search, false);
  finder.use_window();
  finder.run(wanted);
  if (finder.pool().size() == 0) offer_distant_moves(finder.pool());
  return std::move(finder.pool()).take();
}

std::vector<Move> tilted_moves(const Site& site, Search& search) {
  Finder finder(site, search, false);
  finder.use_window();
  finder.try_tilted_planes();
  return std::move(finder.pool()).take();
}

std::vector<Move> symmetries(const Site& site, Search& search) {
  Finder finder(site, search, true);
  finder.use_window();
  finder.run(SIZE_MAX);
  finder.add_reflections();
  return std::move(finder.pool()).take();
}

std::vector<Move> moves_through(const Site& site, Variable v, Search& search) {
  Finder finder(site, search, true);
  finder.use_planes_through(v);
  finder.run(SIZE_MAX);
  finder.add_reflections();
  return std::move(finder.pool()).take();
}

}  // namespace quadloop
