#include "loops/move_all.hpp"

#include <algorithm>

#include "check/orbit.hpp"
#include "loops/find_moves.hpp"

namespace quadloop {
namespace {

/// The chart's variables on which a variable of the problem depends.
std::vector<Variable> sources_of(const Chart& chart, Variable v) {
  if (chart.is_identity()) return {v};
  std::vector<Variable> sources;
  for (const Term& term : chart.embedding[v].terms) sources.push_back(term.variable);
  return sources;
}

class Joiner {
 public:
  Joiner(const Site& site, Move move, Search& search)
      : site_(site),
        search_(search),
        best_(site.chart, site.start, std::move(move), search.deadline()) {}

  LivelyMove run() && {
    // A move that gains two variables may lose one that has had its turn.
    for (std::size_t before = 0; !done() && std::exchange(before, best_.count) != best_.count;) {
      for (Variable v = 0; v < best_.changing.size(); ++v) make_change(v);
      // A variable may change only along planes that hold no axis.
      for (const Move& other : done() ? std::vector<Move>() : tilted_moves(site_, search_)) {
        if (join(other) && done()) break;
      }
    }
    return std::move(best_);
  }

 private:
  bool done() const { return best_.count + site_.chart.parameters.size() == best_.changing.size(); }

  void make_change(Variable v) {
    for (const Variable source : sources_of(site_.chart, v)) {
      if (best_.changing[v] || site_.is_parameter(source)) continue;
      for (const Move& other : moves_through(site_, source, search_)) {
        if (join(other) && best_.changing[v]) break;
      }
    }
  }

  bool join(const Move& other) {
    return adopt(other) || adopt(compose(best_.move, other, site_.chart.dimension));
  }

  bool adopt(Move move) {
    if (site_.domain == Domain::kInteger && !is_integral(move)) return false;
    LivelyMove next(site_.chart, site_.start, std::move(move), search_.deadline());
    if (next.count <= best_.count ||
        !orbit_shape({site_.start, as_update(next.move)}, search_.deadline()).infinite)
      return false;
    best_ = std::move(next);
    return true;
  }

  const Site& site_;
  Search& search_;
  LivelyMove best_;
};

}  // namespace

LivelyMove::LivelyMove(const Chart& chart, const State& start, Move step, const Deadline& deadline)
    : move(std::move(step)) {
  const Loop loop{start, as_update(move)};
  const State first = chart.lifted(start);
  const std::size_t most =
      chart.is_identity() ? move.size() : first.size() - chart.parameters.size();
  changing.resize(first.size());
  State state = start;
  // The states obey a recurrence of this order, so what has not changed by then never will.
  for (std::size_t steps = 0; steps <= move.size() && count < most; ++steps) {
    deadline.poll();
    advance(loop, state);
    const State now = chart.lifted(state);
    for (std::size_t v = 0; v < now.size(); ++v) changing[v] = changing[v] || now[v] != first[v];
    count = static_cast<std::size_t>(std::ranges::count(changing, true));
  }
}

LivelyMove move_all(const Site& site, Move move, Search& search) {
  const bool translates = has_translation(move);
  LivelyMove best = Joiner(site, std::move(move), search).run();
  if (!translates || best.count + site.chart.parameters.size() == best.changing.size()) return best;
  // A change of sign undoes a translation at the next step, but not a step that changes sign too.
  Site fixing_origin = site;
  fixing_origin.linear = true;
  const std::vector<Move> linear = symmetries(fixing_origin, search);
  const auto endless = std::ranges::find_if(linear, [&](const Move& other) {
    return (site.domain == Domain::kRational || is_integral(other)) &&
           orbit_shape({site.start, as_update(other)}, search.deadline()).infinite;
  });
  if (endless == linear.end()) return best;
  LivelyMove other = Joiner(site, *endless, search).run();
  return other.count > best.count ? other : best;
}

}  // namespace quadloop
