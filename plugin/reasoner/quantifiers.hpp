// The instances of one quantifier, and which terms call for them.
#pragma once

#include <z3++.h>

#include <optional>
#include <vector>

namespace quadloop::plugin {

/// A value for each variable, by its de Bruijn index.
using Binding = std::vector<z3::expr>;

Binding fresh_binding(const z3::expr& quantifier);
z3::expr body_at(const z3::expr& quantifier, const Binding& binding);

/// Valid for any binding: "for all" implies the body there, which implies "exists".
z3::expr instance_of(const z3::expr& quantifier, const Binding& binding);
/// Names an example of a true "exists", or a counterexample to a false "for all", by new constants.
z3::expr example_of(const z3::expr& quantifier);

/// False for a "for all" that has patterns, or that names no constant, as x*y = y*x does.
bool wants_example(const z3::expr& quantifier);

/// A function that the user declared, applied to something, or a division.
bool can_trigger(const z3::expr& term);
/// The applications in which all variables occur: from the patterns, if there are any.
std::vector<z3::expr> triggers_of(const z3::expr& quantifier);
/// The binding that turns the trigger into the term.
std::optional<Binding> match(const z3::expr& trigger, const z3::expr& term);
/// Whether the quantifier says what the trigger equals, for all arguments and without recursion.
bool defines(const z3::expr& quantifier, const z3::expr& trigger);

/// An axiom "for all x, y: f(x, y) = arithmetic in x and y", as Dafny states its operators.
struct Macro {
  z3::expr head, body;

  static std::optional<Macro> of(const z3::expr& axiom);
  z3::expr at(const z3::expr& application) const;
};

}  // namespace quadloop::plugin
