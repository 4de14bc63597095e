// Terms as text for the child. Z3's printer does not promise that its text means the term.
#pragma once

#include "plugin/dropin/mirror.hpp"

namespace quadloop::dropin {

/// Stands in every assertion of ours.
constexpr std::string_view kLemmaMark = "quadloop!lemma";

/// Nothing if the text might not mean the term, or would upset Z3's count of lines.
std::optional<std::string> one_line(const z3::expr& term, const Mirror& mirror);

/// Asserts the formula, under the guard if there is one. Empty if it cannot be printed safely.
std::string assertion_of(const z3::expr& formula, const std::string& guard, const Mirror& mirror);

}  // namespace quadloop::dropin
