// Every indefinite form of rank 5 is isotropic (Meyer), so a large form is eliminated only until
// such a sub-form shows, and the search stays inside that.
#include "forms/sparse_isotropy.hpp"

#include <algorithm>
#include <numeric>

#include "forms/dense_isotropy.hpp"
#include "forms/diagonalise.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kMeyerRank = 5;
constexpr std::size_t kWindow = 8;

using Outcome = std::variant<SparseVector, Anisotropic>;

/// An integer vector near the direction of `exact`, and as short as the sign of the form allows.
SparseVector shortened(const SparseForm& form, const SparseVector& exact, int sign,
                       const Search& search) {
  for (Integer scale = 1;; scale = scale * scale + 1) {
    search.poll();
    SparseVector rounded = exact;
    for (auto& [v, x] : rounded) x = nearest_quotient(x.numerator() * scale, x.denominator());
    collect(rounded);
    if (form.pairing(rounded, rounded).sign() == sign) return rounded;
  }
}

class Survey {
 public:
  Survey(const SparseForm& form, std::span<const Variable> coordinates, Search& search)
      : form_(form), search_(search), elimination_(form, coordinates) {}

  /// Eliminates until an isotropic vector is certain, and finds one.
  std::optional<SparseVector> find_early() {
    while (!elimination_.done()) {
      const std::size_t k = elimination_.pivots().size();
      const auto& pivot = elimination_.next(search_);
      if (pivot.value.is_zero()) {
        if (!pivot.row.empty()) return elimination_.orthogonal_vector(k, search_);
        note_radical(k);
        continue;
      }
      if (sign_ == 0) sign_ = pivot.value.sign();
      const bool first_change = !indefinite_ && pivot.value.sign() != sign_;
      indefinite_ = indefinite_ || first_change;
      if (basis_.size() < kMeyerRank) {
        basis_.push_back({{pivot.coordinate, 1}});
      } else if (first_change) {
        // Beside four vectors of one sign, one of the other sign cannot be degenerate.
        basis_.back() =
            shortened(form_, elimination_.orthogonal_vector(k, search_), -sign_, search_);
      }
      if (indefinite_ && basis_.size() == kMeyerRank) return std::get<SparseVector>(solve_basis());
    }
    return std::nullopt;
  }

  /// After `find_early` has failed: the basis spans a complement of the radical, or is definite.
  Outcome solve_basis() {
    const VectorOrPlace found =
        indefinite_ ? solve_form(form_.gram(basis_), search_) : Place::real();
    if (const auto* place = std::get_if<Place>(&found))
      return Anisotropic{*place, radical_vector(vertex_), radical_vector(direction_)};
    SparseVector zero;
    for (std::size_t i = 0; i < basis_.size(); ++i)
      zero = add_scaled(zero, std::get<Vector>(found)[i], basis_[i]);
    return zero;
  }

 private:
  void note_radical(std::size_t k) {
    const auto& pivots = elimination_.pivots();
    if (pivots[k].coordinate == form_.last()) {
      vertex_ = k;
    } else if (!direction_ || form_.row(pivots[*direction_].coordinate).empty()) {
      direction_ = k;  // by preference one that moves variables of the equation
    }
  }

  std::optional<SparseVector> radical_vector(std::optional<std::size_t> k) const {
    return k ? std::optional(elimination_.orthogonal_vector(*k, search_)) : std::nullopt;
  }

  const SparseForm& form_;
  Search& search_;
  Diagonalisation elimination_;
  std::vector<SparseVector> basis_;
  int sign_ = 0;
  bool indefinite_ = false;
  std::optional<std::size_t> vertex_, direction_;
};

}  // namespace

bool is_definite_at_infinity(const SparseForm& form, const Search& search) {
  std::vector<Variable> coordinates(form.last());
  std::iota(coordinates.begin(), coordinates.end(), 0);
  const int sign = form.at(0, 0).sign();
  if (std::ranges::any_of(coordinates,
                          [&](Variable v) { return form.at(v, v).sign() * sign <= 0; }))
    return false;
  for (Diagonalisation elimination(form, coordinates); !elimination.done();) {
    if (elimination.next(search).value.sign() != sign) return false;
  }
  return true;
}

Outcome solve_form(const SparseForm& form, Search& search) {
  for (Variable v = 0; v <= form.last(); ++v) {
    if (!form.row(v).empty() && form.at(v, v).is_zero()) return SparseVector{{v, 1}};
  }
  std::vector<Variable> coordinates;
  if (form.last() > kWindow) {
    coordinates = form.window(kWindow);
    coordinates.push_back(form.last());
    if (auto zero = Survey(form, coordinates, search).find_early()) return *zero;
  }
  coordinates.resize(form.last() + 1);
  std::iota(coordinates.begin(), coordinates.end(), 0);
  Survey survey(form, coordinates, search);
  if (auto zero = survey.find_early()) return *zero;
  return survey.solve_basis();
}

}  // namespace quadloop
