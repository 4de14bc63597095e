#pragma once

#include <optional>
#include <string_view>

namespace quadloop::smt2 {

/// Z3's parser expands each `define-fun` as it reads, and cannot be stopped. This finds the first
/// command whose expansion could pass the limits, or that is nested too deeply.
std::optional<std::string_view> first_oversized_command(std::string_view script);

}  // namespace quadloop::smt2
