// The reasoner's findings for one check, as SMT-LIB text for the child.
#pragma once

#include "plugin/dropin/invocation.hpp"
#include "plugin/dropin/mirror.hpp"
#include "plugin/reasoner/oracle.hpp"

namespace quadloop::dropin {

struct Advice {
  /// Assertions that are valid.
  std::string lemmas;
  /// Assertions that are equivalent to ones of the client, so sound only if the child has those.
  std::string restatements;
  /// Literals under which the goal is easily seen to be satisfiable.
  std::vector<std::string> witness;

  bool empty() const { return lemmas.empty() && restatements.empty() && witness.empty(); }
};

Advice advise(Mirror& mirror, plugin::Oracle& oracle, const Settings& settings,
              const std::vector<std::string_view>& assumptions, bool wants_witness);

}  // namespace quadloop::dropin
