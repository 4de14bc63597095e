#include "forms/continuant.hpp"

namespace quadloop {

void Continuant::carry() {
  bits_ += last_.a.bits();
  while (!done_.empty() && done_.back().a.bits() < last_.a.bits() * 3 / 2) {
    last_ = done_.back() * last_;
    done_.pop_back();
  }
  done_.push_back(std::exchange(last_, {}));
}

Matrix2 Continuant::product() const {
  Matrix2 result = last_;
  for (auto factor = done_.rbegin(); factor != done_.rend(); ++factor) result = *factor * result;
  return result;
}

}  // namespace quadloop
