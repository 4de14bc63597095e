// A conic is a pair of lines, a parabola, or has a centre. A parabola is a u^2 + d u + f = -e v
// after a unimodular change, so its points come in one track for each root of a congruence. A
// central conic has finitely many points, or finitely many orbits under a unit.
#include "listing/curves.hpp"

#include "algebra/linear_spaces.hpp"
#include "forms/lll.hpp"
#include "integers/central.hpp"
#include "primes/modular.hpp"
#include "primes/quadratic_roots.hpp"
#include "systems/solutions_of.hpp"

namespace quadloop {
namespace {

std::vector<Curve::Track> parabola_tracks(const Matrix& gram, std::size_t most, Search& search) {
  Quadric quadric(gram);
  quadric.substitute(kernel_first(quadric.quadratic_part(), 1, search).embedded(0, 3));
  const Matrix& g = quadric.gram;
  const std::array<Integer, 3> f{exact_quotient(g(2, 2), 2), g(1, 2), exact_quotient(g(1, 1), 2)};
  std::vector<Curve::Track> tracks;
  for (const auto& [residue, modulus] : quadratic_roots(f, factor(g(0, 2), search), most, search)) {
    const AffineForm u{{{0, modulus}}, centred_mod(residue, modulus)};
    Quadratic v{{}, add_scaled({{}, f[0]}, f[1], u)};
    append_product(v, f[2], u, u);
    collect(v);
    v = scaled(std::move(v), Rational(-1, g(0, 2)));
    Curve::Track& track = tracks.emplace_back();
    for (std::size_t i = 0; i < 2; ++i)
      track.push_back(add_scaled({{}, scaled(u, quadric.basis(1, i))}, quadric.basis(0, i), v));
  }
  return tracks;
}

}  // namespace

bool is_curve(const Chart& chart) {
  return chart.dimension <= 1 || (chart.dimension == 2 && !chart.equation.is_zero());
}

Quadratic along(const AffineForm& form, const Curve::Track& track) {
  Quadratic sum{{}, {{}, form.constant}};
  for (const auto& [v, weight] : form.terms) sum = add_scaled(std::move(sum), weight, track[v]);
  return sum;
}

std::optional<std::vector<Chart>> flats_of(const Chart& chart, Domain domain,
                                           const Search& search) {
  const auto spaces = chart.equation.is_zero()
                          ? std::vector<LinearSpace>(1)
                          : linear_spaces(chart.equation, chart.dimension, search.deadline());
  if (!spaces) return std::nullopt;
  std::vector<Chart> flats;
  for (const LinearSpace& space : *spaces) {
    Problem problem{std::vector<std::string>(chart.dimension), {}, domain, {}, {}, {}};
    for (const AffineForm& form : space) problem.equations.push_back({{}, form});
    const auto flat = chart_of(problem, search.deadline());
    if (const auto* found = std::get_if<Chart>(&flat)) flats.push_back(*found);
  }
  return flats;
}

std::optional<Curve> curve_of(const Chart& chart, std::size_t most, Search& search) {
  const SparseForm form(chart.equation, chart.dimension);
  const Matrix gram =
      chart.dimension == 2 ? form.gram(std::vector<Variable>{0, 1, 2}) : Matrix(3, 3);
  Curve curve{{SolutionSet::kInfinite}};
  if (ternary_minor(gram, 0, 1, 2).is_zero()) {
    // A degenerate conic without a rational factor has one rational point at most.
    const auto flats = flats_of(chart, Domain::kInteger, search);
    for (const Chart& flat : flats.value_or(std::vector<Chart>())) {
      if (flat.dimension == 0) continue;
      Curve::Track& track = curve.tracks.emplace_back();
      for (const AffineForm& value : flat.embedding) track.push_back({{}, value});
    }
  } else if (binary_minor(gram).is_zero()) {
    curve.tracks = parabola_tracks(gram, most, search);
  } else {
    curve.set = central_points(gram, most, search);
    const bool is_whole = curve.set.complete || !curve.set.step.empty();
    return is_whole ? std::optional(std::move(curve)) : std::nullopt;
  }
  if (curve.tracks.empty()) curve.set = solutions_of(form, Domain::kInteger, SIZE_MAX, search);
  if (curve.tracks.empty() && !curve.set.complete) return std::nullopt;
  return curve;
}

}  // namespace quadloop
