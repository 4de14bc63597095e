// Limits on input, set well above real use. Past one, a reader throws InputError.
#pragma once

#include <cstddef>

namespace quadloop::limits {

constexpr std::size_t kInputBytes = std::size_t{128} << 20;
/// Brackets, signs and exponents inside one another, in infix text and JSON.
constexpr std::size_t kNesting = 1000;
/// Brackets inside one another in SMT-LIB, where tools nest `let` deeply.
constexpr std::size_t kSmtNesting = 200'000;
/// Of a number that is written out, or that a product or a power makes.
constexpr std::size_t kNumberBits = std::size_t{1} << 22;
/// Terms that multiplying out may make, beyond those in the input. A long number counts as several.
constexpr std::size_t kExpansionTerms = 5'000'000;
/// Terms up to this degree are multiplied out, in case they cancel.
constexpr std::size_t kDegree = 6;

}  // namespace quadloop::limits
