#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace quadloop::smt2 {

/// A script of the same meaning that Z3 parses in linear time, if its terms may be deep enough for
/// that to matter. Some of them stand in (ite c t t) then; see `unwrapped`.
std::optional<std::string> with_salted_terms(std::string_view script);

}  // namespace quadloop::smt2
