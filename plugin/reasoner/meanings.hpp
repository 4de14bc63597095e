#pragma once

#include <z3++.h>

#include <optional>

namespace quadloop::plugin {

/// A valid formula that says in polynomials what a quotient, remainder, `ite`, `abs`, `to_int`,
/// `is_int` or `distinct` means.
std::optional<z3::expr> meaning_of(const z3::expr& term);

}  // namespace quadloop::plugin
