#include "solutions/solution_set.hpp"

#include "algebra/search.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {

void require_listable(std::size_t points, std::size_t numbers) {
  if (points * numbers <= limits::kListedNumbers) return;
  throw LimitExceeded("the list of solutions passes the limit of " +
                      std::to_string(limits::kListedNumbers) + " numbers");
}

std::string numbers_at(const Place& place, Domain domain) {
  if (place.is_real()) return "the real numbers";
  return "the " + place.str() + (domain == Domain::kInteger ? "-adic integers" : "-adic numbers");
}

SolutionSet SolutionSet::none(const Place& place, Domain domain) {
  SolutionSet set =
      none("there is no solution in " + numbers_at(place, domain) +
           (domain == Domain::kInteger ? ", so no integer one" : ", so no rational one"));
  set.reason.place = place;
  return set;
}

SolutionSet SolutionSet::none(std::string message) {
  return {kEmpty, {}, true, {ReasonKind::kNoSolution, std::move(message)}};
}

}  // namespace quadloop
