#pragma once

#include "symmetries/variety.hpp"
#include "systems/points.hpp"

namespace quadloop {

/// Every state of a loop is affine in the parameters. This system, which has no parameters, says of
/// the coefficients that the state solves the given one for all their values.
System states_of(const System& system);

/// The states that solve a system, plain ones first. They are found as they are asked for.
class Starts {
 public:
  /// `extra` are further equations, in the outer variables.
  Starts(const Variety& variety, const std::vector<Polynomial>& extra, Search& search);

  /// Up to `count`, in the outer variables, from so many guesses in all.
  std::span<const State> first(std::size_t count, std::size_t guesses);

 private:
  Starts(const Variety& variety, const System& states, Search& search);

  const Variety& variety_;
  PointSearch points_;
  std::vector<State> found_;
};

}  // namespace quadloop
