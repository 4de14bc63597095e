#pragma once

#include "polynomials/groebner.hpp"
#include "systems/chart.hpp"

namespace quadloop {

/// Equations of any degree, for which a loop is sought.
struct System {
  std::size_t variables = 0;
  std::vector<Variable> parameters;  // ascending
  Domain domain = Domain::kRational;
  std::vector<Polynomial> equations;

  /// The variables that are no parameters.
  std::vector<Variable> locals() const;
  System with(const std::vector<Polynomial>& more) const;
};

/// A system's solutions, with every linear equation that was found to follow solved.
struct Variety {
  Chart chart;
  /// In the chart's coordinates, and with no linear equation.
  System system;
  Groebner ideal;
  /// The equations of `states_of(system)`, once a search for starts has needed them.
  mutable std::optional<std::vector<Polynomial>> state_equations = std::nullopt;

  /// A polynomial in the outer variables as one in the chart's, and the reverse.
  Polynomial inside(const Polynomial& polynomial) const;
  Polynomial outside(const Polynomial& polynomial) const;
  /// The distinct factors of an equation that follows and is not irreducible, if one is found.
  /// Every solution is a zero of one of them.
  std::vector<Polynomial> splitting() const;
};

/// Nothing if there is no solution for general values of the parameters.
std::optional<Variety> variety_of(const System& system, Search& search);

}  // namespace quadloop
