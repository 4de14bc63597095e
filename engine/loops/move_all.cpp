#include "loops/move_all.hpp"

#include <algorithm>

#include "check/orbit.hpp"
#include "loops/find_moves.hpp"

namespace quadloop {
namespace {

std::size_t count_changing(const std::vector<bool>& changing) {
  return static_cast<std::size_t>(std::ranges::count(changing, true));
}

/// The chart's variables on which a variable of the problem depends.
std::vector<Variable> sources_of(const Chart& chart, Variable v) {
  if (chart.is_identity()) return {v};
  std::vector<Variable> sources;
  for (const Term& term : chart.embedding[v].terms) sources.push_back(term.variable);
  return sources;
}

}  // namespace

std::vector<bool> changing_variables(const Site& site, const Move& move, const Search& search) {
  const Loop loop{site.start, as_update(move)};
  const State first = site.chart.lifted(site.start);
  std::vector<bool> changing(first.size());
  State state = site.start;
  // The states obey a recurrence of this order, so what has not changed by then never will.
  for (std::size_t step = 0; step <= move.size() &&
                             count_changing(changing) + site.chart.parameters.size() < first.size();
       ++step) {
    search.poll();
    advance(loop, state);
    const State now = site.chart.lifted(state);
    for (std::size_t v = 0; v < now.size(); ++v) changing[v] = changing[v] || now[v] != first[v];
  }
  return changing;
}

Move move_all(const Site& site, Move move, Search& search) {
  std::vector<bool> changing = changing_variables(site, move, search);
  const auto adopt = [&](Move joined) {
    if (site.domain == Domain::kInteger && !is_integral(joined)) return false;
    std::vector<bool> now = changing_variables(site, joined, search);
    if (count_changing(now) <= count_changing(changing) ||
        !orbit_shape({site.start, as_update(joined)}, search.deadline()).infinite)
      return false;
    changing = std::move(now);
    move = std::move(joined);
    return true;
  };
  for (Variable v = 0; v < changing.size(); ++v) {
    for (const Variable source : sources_of(site.chart, v)) {
      if (changing[v] || site.is_parameter(source)) continue;
      for (const Move& other : moves_through(site, source, search)) {
        if ((adopt(other) || adopt(compose(move, other, site.chart.dimension))) && changing[v])
          break;
      }
    }
  }
  // Over the integers a variable may change only along planes that hold no axis.
  if (site.domain == Domain::kInteger &&
      count_changing(changing) + site.chart.parameters.size() < changing.size()) {
    for (const Move& other : tilted_moves(site, search)) {
      if (!adopt(other)) adopt(compose(move, other, site.chart.dimension));
    }
  }
  return move;
}

}  // namespace quadloop
