// The loops of an answer. Nothing enters without passing the checker.
#pragma once

#include <set>

#include "loops/moves.hpp"
#include "quadloop/answer.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

class LoopList {
 public:
  LoopList(const Problem& problem, std::size_t wanted, const Deadline& deadline)
      : problem_(problem), wanted_(wanted), deadline_(deadline) {}

  bool empty() const { return loops_.empty(); }
  bool full() const { return loops_.size() >= wanted_; }
  /// Adds the loop unless the list is full or has its orbit. Throws std::logic_error if it is
  /// wrong.
  void add(const State& start, const Move& move);
  /// Fills the list with powers of the first loop, whose orbits skip some of its states.
  Loops take() &&;

 private:
  const Problem& problem_;
  std::size_t wanted_;
  const Deadline& deadline_;
  std::vector<Loop> loops_;
  Move first_move_;
  std::set<std::set<std::vector<Rational>>> beginnings_;
};

}  // namespace quadloop
