// The one door to FLINT. Its headers define macros such as `ulong`, so include this last, and only
// from source files. FLINT aborts on a bad argument: callers check first.
#pragma once

#include <gmp.h>

#include "algebra/meter.hpp"
#include "quadloop/integer.hpp"

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace quadloop {

struct FlintAccess {
  static_assert(Integer::kMaxSmall == COEFF_MAX && std::is_same_v<fmpz, long>);
  static fmpz* of(Integer& a) { return &a.word_; }
  static const fmpz* of(const Integer& a) { return &a.word_; }
};

inline fmpz* raw(Integer& a) { return FlintAccess::of(a); }
inline const fmpz* raw(const Integer& a) { return FlintAccess::of(a); }

inline std::size_t words(const Integer& a) {
  return a.is_small() ? 1 : mpz_size(COEFF_TO_PTR(*raw(a)));
}

/// The value that a FLINT function writes to its first argument.
template <class Function, class... Arguments>
Integer flint_result(Function function, Arguments... arguments) {
  Integer result;
  function(raw(result), arguments...);
  return result;
}

/// The same for arithmetic, which the meter counts.
template <class Function>
Integer metered(Function function, const Integer& a, const Integer& b) {
  Meter::spend(words(a) + words(b));
  return flint_result(function, raw(a), raw(b));
}

}  // namespace quadloop
