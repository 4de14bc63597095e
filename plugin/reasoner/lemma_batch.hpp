#pragma once

#include <set>

#include "plugin/reasoner/lemma.hpp"

namespace quadloop::plugin {

/// The lemmas of one rule in one round. It takes only a few, and none that was given before.
class LemmaBatch {
 public:
  using Given = std::set<std::pair<std::vector<Condition>, std::vector<std::vector<Condition>>>>;
  LemmaBatch(Given& given, std::size_t room) : given_(given), room_(room) {}

  bool is_full() const { return lemmas_.size() >= room_; }
  void offer(Lemma lemma) {
    if (given_.emplace(lemma.premises, lemma.cases).second) lemmas_.push_back(std::move(lemma));
  }
  const std::vector<Lemma>& lemmas() const { return lemmas_; }

 private:
  Given& given_;
  std::size_t room_;
  std::vector<Lemma> lemmas_;
};

}  // namespace quadloop::plugin
