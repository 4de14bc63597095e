#include "plugin/reasoner/solver/steering.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "plugin/reasoner/budget/tuning.hpp"

namespace quadloop::plugin {
namespace {

constexpr std::string_view kEagerThreshold = "smt.qi.eager_threshold";
/// `smt.mbqi` and `auto_config` are always off: the one cannot be counted as work, and the other
/// may choose solvers that we do not trust. The lazy threshold is each stage's own.
constexpr std::array kSteeringOptions{
    kEagerThreshold, std::string_view("smt.qi.max_multi_patterns"),
    std::string_view("smt.case_split"), std::string_view("smt.delay_units")};

}  // namespace

void Steering::follow(std::string_view option, std::string_view value) {
  if (std::ranges::find(kSteeringOptions, option) == kSteeringOptions.end()) return;
  unsigned number = value == "true" ? 1 : 0;
  std::from_chars(value.data(), value.data() + value.size(), number);
  values_.insert_or_assign(std::string(option), number);
}

unsigned Steering::usual_depth() const {
  const auto set = values_.find(kEagerThreshold);
  return std::clamp(set == values_.end() ? 0 : set->second, tuning::kLeastDepth,
                    tuning::kMostDepth);
}

void Steering::add_to(z3::params& options) const {
  for (const auto& [option, value] : values_) {
    const char* const name = option.c_str() + std::string_view("smt.").size();
    if (option == "smt.delay_units") {
      options.set(name, value != 0);
    } else if (option != kEagerThreshold) {
      options.set(name, value);
    }
  }
}

void Steering::set_globally() const {
  z3::set_param(kEagerThreshold.data(), static_cast<int>(usual_depth()));
}

}  // namespace quadloop::plugin
