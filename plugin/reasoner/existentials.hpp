#pragma once

#include <z3++.h>

#include <vector>

#include "quadloop/deadline.hpp"

namespace quadloop::plugin {

/// A formula that is equivalent to "there are `constants` with `body`".
struct Opened {
  z3::expr body;
  std::vector<z3::expr> constants;

  /// Binds the constants again, in another formula.
  z3::expr closed(const z3::expr& formula) const;
};

/// Pulls to the front the quantifiers that act as existentials and lie under no other kind.
Opened open_existentials(const z3::expr& formula, const Deadline& deadline);

}  // namespace quadloop::plugin
