#include "algebra/meter.hpp"

#include <utility>

namespace quadloop {
namespace {

constexpr std::size_t kWorkPerPoll = 8192;

thread_local Meter* running = nullptr;

}  // namespace

Meter::Meter(const Deadline& deadline)
    : deadline_(deadline), outer_(std::exchange(running, this)) {}

Meter::~Meter() { running = outer_; }

void Meter::count(std::size_t work) {
  Meter* meter = running;
  if (meter == nullptr || (meter->work_ += work) < kWorkPerPoll) return;
  meter->deadline_.spend(std::exchange(meter->work_, 0) / Meter::kPerUnit);
}

}  // namespace quadloop
