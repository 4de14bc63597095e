#include "answers/loop_list.hpp"

#include <stdexcept>

#include "check/checker.hpp"
#include "loops/move_all.hpp"

namespace quadloop {
namespace {

/// The first states as a set, so that two orders of one orbit look alike.
std::set<std::vector<Rational>> beginning_of(const Loop& loop) {
  std::set<std::vector<Rational>> states;
  for (State state = loop.initial; states.size() < 6; advance(loop, state)) {
    std::vector<Rational> numbers;
    for (const AffineForm& value : state) {
      numbers.insert(numbers.end(), {value.constant, value.terms.size()});
      for (const Term& term : value.terms)
        numbers.insert(numbers.end(), {term.variable, term.coefficient});
    }
    states.insert(std::move(numbers));
  }
  return states;
}

}  // namespace

void LoopList::add(const State& start, const Move& move) {
  if (full()) return;
  Loop loop{start, as_update(move)};
  Verdict verdict = std::get<Verdict>(judge(problem_, loop, deadline_));
  if (!verdict.valid()) throw std::logic_error("the checker rejected a loop: " + verdict.fault);
  if (wanted_ > 1 && !beginnings_.insert(beginning_of(loop)).second) return;
  if (wanted_ > 1 && loops_.empty()) first_move_ = move;
  loop.inductive = verdict.inductive;
  loop.finite_when = std::move(verdict.finite_when);
  loops_.push_back(std::move(loop));
}

Loops LoopList::take() && {
  const auto changing = [&](const Move& move) {
    return LivelyMove(Chart(), loops_.front().initial, move, deadline_).count;
  };
  for (Move power = first_move_; !full();) {
    power = compose(power, first_move_, problem_.variables.size());

    // An even power of a sign change would leave variables still that the first loop moves.
    if (changing(power) >= changing(first_move_)) add(loops_.front().initial, power);
  }
  return {std::move(loops_)};
}

}  // namespace quadloop
