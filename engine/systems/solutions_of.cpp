#include "systems/solutions_of.hpp"

#include "algebra/share.hpp"
#include "integers/integer_points.hpp"
#include "solutions/rational_points.hpp"

namespace quadloop {
namespace {

SolutionSet roots(const SparseForm& equation, const Rational& root) {
  SolutionSet set{
      SolutionSet::kFinite,
      {{root}},
      true,
      {ReasonKind::kFinitelyMany, "one variable is left, so there are at most two solutions"}};
  if (!equation.at(0, 0).is_zero())
    set.points.push_back({-root - Rational(equation.at(0, 1) * 2, equation.at(0, 0))});
  return set;
}

SolutionSet rational_solutions(const SparseForm& equation, Search& search) {
  RationalPoints points = rational_points(equation, search);
  if (const auto* none = std::get_if<NoPoint>(&points))
    return SolutionSet::none(none->place, Domain::kRational);
  if (auto* smooth = std::get_if<SmoothPoint>(&points)) {
    return equation.last() == 1 ? roots(equation, smooth->point[0])
                                : SolutionSet{SolutionSet::kInfinite, {std::move(smooth->point)}};
  }
  auto& [place, origin, direction] = std::get<SingularSpace>(points);
  if (!direction) {
    return {SolutionSet::kFinite,
            {std::move(origin)},
            true,
            {ReasonKind::kFinitelyMany,
             "there is just one solution, even in " + numbers_at(place, Domain::kRational), place}};
  }
  // On a cone the origin is the one solution that tells nothing.
  if (equation.row(equation.last()).empty() && !equation.window(1).empty()) {
    for (const auto& [v, x] : *direction) origin[v] += x;
  }
  return {SolutionSet::kInfinite, {std::move(origin)}, false, {}, true};
}

}  // namespace

SolutionSet solutions_of(const SparseForm& equation, Domain domain, std::size_t wanted,
                         Search& search) {
  if (domain == Domain::kRational) return rational_solutions(equation, search);
  SolutionSet set = integer_points(equation, wanted, search);
  if (set.size == SolutionSet::kFinite && set.reason.message.empty())
    set.reason = {ReasonKind::kFinitelyMany, "there are only finitely many integer solutions"};
  return set;
}

SolutionSet solutions_within(std::uint64_t work, const Polynomial& quadratic, Domain domain,
                             std::size_t wanted, Search& search) {
  const std::vector<Variable> variables = quadratic.variables();
  std::vector<Variable> positions(variables.back() + 1);
  for (Variable i = 0; i < variables.size(); ++i) positions[variables[i]] = i;
  const SparseForm form(renamed(quadratic.quadratic(), positions), variables.size());
  SolutionSet set;
  try_within(search, work, [&](Search& own) { set = solutions_of(form, domain, wanted, own); });
  return set;
}

}  // namespace quadloop
