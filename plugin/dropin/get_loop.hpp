#pragma once

#include <optional>
#include <string>

namespace quadloop::dropin {

/// The answer to a `(get-loop :option value ...)` command on the script's assertions.
std::string get_loop(std::string_view command, const std::string& script,
                     std::optional<double> timeout_seconds);

}  // namespace quadloop::dropin
