#pragma once

#include "plugin/script/record.hpp"

namespace quadloop::dropin {

/// The answer to a `(get-loop :option value ...)` command on the assertions in force.
std::string get_loop(std::string_view command, const Record& record);

}  // namespace quadloop::dropin
