#pragma once

#include "plugin/reasoner/terms/signature.hpp"
#include "smt2/binders.hpp"

namespace quadloop::plugin {

/// The same "for all", made heavier the more readily it would bury a goal in instances. Z3 then
/// comes to it only beyond the usual depth. An axiom is the verifier's own, and any other
/// quantifier the user's.
smt2::Binder delayed(smt2::Binder binder, const z3::expr& body, bool is_axiom,
                     const Signature& signature, unsigned usual_depth);

}  // namespace quadloop::plugin
