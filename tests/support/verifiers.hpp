// Each runs a verifier on a program, with "z3" or "quadloop-z3" as its solver, and returns its
// output. The solver is killed with the verifier.
#pragma once

#include "tests/support/support.hpp"

namespace quadloop::test {

std::string run_boogie(const std::string& program, const std::string& solver, double seconds = 90);
std::string run_dafny(const std::string& program, const std::string& solver, double seconds = 90);
std::string run_why3(const std::string& program, const std::string& solver);

}  // namespace quadloop::test
