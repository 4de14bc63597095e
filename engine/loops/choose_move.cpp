// Every plane that is not tangent at the start carries a move: a shear if Q is degenerate on it,
// and a rotation if not. So a loop always exists, and the work here is to find a plain one. Kinds
// of move are tried from the plainest on, among a few variables.
#include "loops/choose_move.hpp"

#include <algorithm>

#include "algebra/echelon.hpp"
#include "forms/small_zeros.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kWindow = 8;
/// Over the rationals, a longer integer unit is less readable than a fraction.
constexpr std::size_t kReadableUnitBits = 34;

SparseVector axis(Variable v) { return {{v, 1}}; }

class Chooser {
 public:
  Chooser(const SparseForm& equation, const Point& start, Search& search)
      : equation_(equation),
        start_(start),
        search_(search),
        homogeneous_(equation.row(equation.last()).empty() ||
                     equation.row(equation.last()).front().variable == equation.last()) {
    SparseVector point;
    for (Variable v = 0; v < start.size(); ++v) {
      if (!start[v].is_zero()) point.push_back({v, start[v]});
    }
    point.push_back({equation.last(), 1});
    slopes_ = equation.apply(point);
    if (!slopes_.empty() && slopes_.back().variable == equation.last()) slopes_.pop_back();
    choose_window();
  }

  std::optional<Move> run() && {
    for (const auto stage :
         {&Chooser::try_plane_shears, &Chooser::try_scaling, &Chooser::try_integer_moves,
          &Chooser::try_rational_rotations, &Chooser::try_free_variable}) {
      search_.poll();
      (this->*stage)();
      if (best_) break;
    }
    return std::move(best_);
  }

 private:
  void choose_window() {
    window_ = equation_.window(kWindow);
    if (slopes_.empty()) return;
    const Variable sloped = std::ranges::min(slopes_, {}, [&](const Term& term) {
                              return equation_.row(term.variable).size();
                            }).variable;
    const auto place = std::ranges::lower_bound(window_, sloped);
    if (place == window_.end() || *place != sloped) window_.insert(place, sloped);
  }

  bool has_slope(Variable v) const { return !coefficient(slopes_, v).is_zero(); }

  void offer(Move move) {
    if (!moves(move, start_)) return;
    const auto cost = reading_cost(move);
    if (best_ && best_cost_ <= cost) return;
    best_cost_ = cost;
    best_ = std::move(move);
  }

  /// For a direction along which the equation is constant.
  void offer_translation(const SparseVector& direction) {
    if (!homogeneous_) {
      offer(along(direction, {{}, 1}));
      offer(along(direction, {{}, -1}));
    } else if (!slopes_.empty()) {
      // A derivative is constant along the direction too, and can stand in for the number 1.
      offer(along(direction, primitive(equation_.derivative(axis(slopes_.front().variable)))));
    }
  }

  void offer_shears(const SparseVector& u, const SparseVector& v) {
    const SparseVector along_u = equation_.apply(u);
    const SparseVector along_v = equation_.apply(v);
    if (along_u.empty()) return offer_translation(u);
    const Rational ratio = coefficient(along_v, along_u[0].variable) / along_u[0].coefficient;
    if (add_scaled(along_v, -ratio, along_u).empty())
      return offer_translation(primitive(add_scaled(v, -ratio, u)));
    for (const int sign : {1, -1}) offer(shear(equation_, u, v, sign));
  }

  void try_plane_shears() {
    for (auto i = window_.begin(); i != window_.end(); ++i) {
      for (auto j = i + 1; j != window_.end(); ++j) {
        if (!has_slope(*i) && !has_slope(*j)) continue;
        Plane plane(equation_, axis(*i), axis(*j));
        if (!plane.discriminant.is_zero()) {
          planes_.push_back(std::move(plane));
        } else if (plane.uu.is_zero()) {
          offer_shears(plane.u, plane.v);
        } else {
          offer_shears(primitive(add_scaled(scaled(plane.v, plane.uu), -plane.uv, plane.u)),
                       plane.u);
        }
      }
    }
    std::ranges::stable_sort(planes_, {},
                             [](const Plane& plane) { return plane.discriminant.bits(); });
  }

  std::optional<Point> vertex() const {
    const Variable variables = equation_.last();
    if (equation_.row(variables).empty()) return Point(variables);
    if (variables > kWindow || homogeneous_) return std::nullopt;
    Echelon singular(search_.deadline());
    for (Variable v = 0; v <= variables; ++v) {
      if (!singular.add(equation_.derivative(axis(v)))) return std::nullopt;
    }
    Point point;
    for (const AffineForm& value : singular.solution(variables)) point.push_back(value.constant);
    return point;
  }

  void try_scaling() {
    const auto centre = vertex();
    if (!centre) return;
    std::vector<Variable> occurring;
    Integer denominator = 1;
    for (Variable v = 0; v < equation_.last(); ++v) {
      if (!equation_.row(v).empty()) occurring.push_back(v);
      denominator = lcm(denominator, (*centre)[v].denominator());
    }
    offer(scaling(occurring, *centre, denominator + 1));
  }

  void try_integer_moves() {
    if (window_.size() >= 3) try_wide_shears();
    for (const Plane& plane : planes_) {
      if (plane.discriminant.sign() < 0 || exact_sqrt(plane.discriminant)) continue;
      const auto unit = fundamental_unit(plane.discriminant, kReadableUnitBits, search_);
      if (!unit) continue;
      for (Unit power = *unit; power.trace.bits() <= kReadableUnitBits;
           power = multiply(power, *unit, plane.discriminant)) {
        if (!is_integral(rotation(equation_, plane, power))) continue;
        offer_rotations(plane, power);
        break;
      }
    }
  }

  /// Shears along a small isotropic vector of Q that lies in no degenerate coordinate plane.
  void try_wide_shears() {
    const Matrix gram = equation_.gram(window_);
    const auto zero = small_isotropic_vector(gram, 60);
    if (!zero) return;
    const SparseVector u = primitive(spread(*zero, window_));
    const Vector normal = *zero * gram;
    const auto pivot = static_cast<std::size_t>(
        std::ranges::min_element(normal, {},
                                 [](const Integer& x) { return std::pair(x.is_zero(), abs(x)); }) -
        normal.begin());
    for (std::size_t i = 0; i < window_.size(); ++i) {
      const SparseVector v = primitive(
          add_scaled(scaled(axis(window_[i]), normal[pivot]), -normal[i], axis(window_[pivot])));
      if (!v.empty() && v != u && v != scaled(u, -1)) offer_shears(u, v);
    }
  }

  void offer_rotations(const Plane& plane, const Unit& unit) {
    offer(rotation(equation_, plane, unit));
    offer(rotation(equation_, plane, {unit.trace, -unit.root}));
  }

  void try_rational_rotations() {
    for (std::size_t i = 0; i < planes_.size() && i < 3; ++i)
      offer_rotations(planes_[i], small_rational_unit(planes_[i].discriminant));
  }

  void try_free_variable() {
    for (Variable v = 0; v < equation_.last() && !best_; ++v) {
      if (!equation_.row(v).empty()) continue;
      offer_translation(axis(v));
      if (!best_) offer(along(axis(v), AffineForm::of(v)));
    }
  }

  const SparseForm& equation_;
  const Point& start_;
  Search& search_;
  bool homogeneous_;     // the equation is Q(x) = c
  SparseVector slopes_;  // the gradient at the start
  std::vector<Variable> window_;
  std::vector<Plane> planes_;  // non-degenerate, and not tangent at the start
  std::optional<Move> best_;
  std::pair<bool, std::size_t> best_cost_;
};

}  // namespace

std::optional<Move> choose_move(const SparseForm& equation, const Point& start, Search& search) {
  return Chooser(equation, start, search).run();
}

}  // namespace quadloop
