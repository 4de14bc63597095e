#include "answers/loop_list.hpp"

#include <stdexcept>

#include "check/checker.hpp"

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

std::size_t changing(const Loop& loop) {
  std::set<std::size_t> variables;
  State state = loop.initial;
  for (std::size_t step = 0; step <= loop.update.size() && variables.size() < loop.update.size();
       ++step) {
    advance(loop, state);
    for (const Assignment& assignment : loop.update) {
      if (state[assignment.variable] != loop.initial[assignment.variable])
        variables.insert(assignment.variable);
    }
  }
  return variables.size();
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
  for (Move power = first_move_; !full();) {
    power = compose(power, first_move_, problem_.variables.size());
    const State& start = loops_.front().initial;
    // An even power of a sign change would leave variables still that the first loop moves.
    if (changing({start, as_update(power)}) >= changing(loops_.front())) add(start, power);
    deadline_.poll();
  }
  return {std::move(loops_)};
}

}  // namespace quadloop
