#pragma once

#include "polynomials/groebner.hpp"
#include "polynomials/span.hpp"
#include "polynomials/substitution.hpp"

namespace quadloop {

/// What vanishes wherever some equations do.
class Consequences {
 public:
  Consequences(std::vector<Polynomial> equations, Search& search)
      : equations_(std::move(equations)), span_(equations_), search_(search) {}

  /// True is a proof, and false proves nothing.
  bool include(const Polynomial& polynomial);
  /// A polynomial with the same values there. It is linear in the argument.
  Polynomial reduced(const Polynomial& polynomial);
  /// The equations that define no variable.
  const std::vector<Polynomial>& residue() { return solved().rest.basis(); }

 private:
  struct Solved {
    Elimination definitions;
    Groebner rest;
  };
  const Solved& solved();
  const Groebner& without_repeated_factors();
  bool is_in_radical(const Polynomial& polynomial);

  std::vector<Polynomial> equations_;
  Span span_;
  Search& search_;
  std::optional<Solved> solved_;
  std::optional<Groebner> squarefree_;
  /// A polynomial without repeated factors divides whatever it divides a power of.
  bool is_one_squarefree_ = false;
};

}  // namespace quadloop
