#include "symmetries/maps.hpp"

#include <algorithm>
#include <array>

#include "loops/linear_moves.hpp"
#include "polynomials/substitution.hpp"
#include "symmetries/lattice.hpp"
#include "symmetries/units.hpp"

namespace quadloop {
namespace {

constexpr std::size_t kMostNilpotent = 96;
constexpr std::size_t kMostSplit = 32;
constexpr std::size_t kMostPaired = 8;
constexpr long kRandomSums = 24;
constexpr std::size_t kMostForUnits = 3;

}  // namespace

Symmetries::Symmetries(const Variety& variety, const FieldRules& rules, Search& search)
    : variety_(variety),
      search_(search),
      size_(variety.system.variables + 1),
      fields_(tangent_fields(variety, rules, search)) {}

std::vector<Move> Symmetries::next_batch() {
  static constexpr std::array kStages{&Symmetries::add_nilpotent,   &Symmetries::add_trace_kernel,
                                      &Symmetries::add_basis,       &Symmetries::add_pairs,
                                      &Symmetries::add_random_sums, &Symmetries::add_units};
  while (batch_.empty() && !fields_.empty() && stage_ < kStages.size())
    (this->*kStages[stage_++])();
  return std::exchange(batch_, {});
}

/// These give polynomial growth, and always have integer maps.
void Symmetries::add_nilpotent_among(const std::vector<SparseVector>& basis) {
  std::size_t taken = 0;
  for (std::size_t i = 0; i < basis.size() && taken < kMostNilpotent; ++i) {
    const Square field = Square::of(basis[i], size_);
    if (!field.is_nilpotent()) continue;
    for (const Square& map : exponentials(field)) add(map);
    ++taken;
  }
}

void Symmetries::add_nilpotent() { add_nilpotent_among(fields_); }

void Symmetries::add_trace_kernel() { add_nilpotent_among(trace_kernel(fields_, size_, search_)); }

void Symmetries::add_basis() {
  for (std::size_t i = 0; i < fields_.size() && spectra_.size() < kMostSplit; ++i)
    add_field(fields_[i]);
}

void Symmetries::add_pairs() {
  for (std::size_t j = 0; j < std::min(fields_.size(), kMostPaired); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      for (const int sign : {1, -1}) add_field(add_scaled(fields_[i], sign, fields_[j]));
    }
  }
}

void Symmetries::add_random_sums() {
  for (long attempt = 0; attempt < kRandomSums && fields_.size() > 1; ++attempt)
    add_field(random_direction(fields_, 1 + attempt / 6, search_));
}

void Symmetries::add_units() {
  const Domain domain = variety_.system.domain;
  std::size_t tried = 0;
  for (const Spectrum& spectrum : spectra_) {
    const std::vector<Square> guesses = unit_maps(spectrum, domain, search_);
    for (const Square& map : guesses) add_if_kept(map);
    if (!guesses.empty() && ++tried == kMostForUnits) return;
  }
}

void Symmetries::add_field(const SparseVector& entries) {
  if (entries.empty()) return;
  const Square field = Square::of(scaled(primitive(entries), entries[0].coefficient.sign()), size_);
  if (!fields_seen_.insert(field).second) return;
  if (field.is_nilpotent()) {
    for (const Square& map : exponentials(field)) add(map);
    return;
  }
  const Spectrum& spectrum = spectra_.emplace_back(field);
  for (const Square& map : exponentials(spectrum.nilpotent)) add(map);
  for (const Square& map : scalings(spectrum, variety_.system.domain)) add(map);
  for (const Square& map : rotations(spectrum, variety_.system.domain, search_)) add_if_kept(map);
}

void Symmetries::add(const Square& map) {
  if (maps_seen_.insert(map).second) batch_.push_back(lifted(variety_.chart, map.move()));
}

/// A unit of norm -1 negates a form, and so must negate a variable that stands for that form.
void Symmetries::add_if_kept(const Square& map) {
  if (maps_seen_.contains(map)) return;
  if (is_kept_by(map)) return add(map);
  const Move steps = map.move();
  for (const Variable v : variety_.system.locals()) {
    if (std::ranges::count(steps, v, &Assignment::variable) > 0) continue;
    Square twisted = map;
    twisted(v, v) = -1;
    if (is_kept_by(twisted)) return add(twisted);
  }
}

bool Symmetries::is_kept_by(const Square& map) const {
  const Substitution next(next_state({State(size_ - 1), as_update(map.move())}));
  return std::ranges::all_of(variety_.system.equations, [&](const Polynomial& equation) {
    return variety_.ideal.remainder(next(equation)).is_zero();
  });
}

}  // namespace quadloop
