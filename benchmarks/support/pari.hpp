#pragma once

#include <string>
#include <vector>

#include "algebra/matrix.hpp"

namespace quadloop::bench {

/// The lines that PARI/GP prints for a script. Throws if gp is missing, fails or passes the limit.
std::vector<std::string> run_pari(const std::string& script, double limit_seconds);

std::string pari_matrix(const Matrix& matrix);

struct PariTiming {
  double seconds = 0;  // the cut-off, if it was reached
  bool finished = false;
  bool failed = false;  // with an error on every try, which `summary` names
  std::string summary;
};

/// Times each expression inside gp, repeating fast ones. `summary` is an expression in the result
/// r.
std::vector<PariTiming> time_in_pari(const std::vector<std::string>& expressions,
                                     const std::string& summary, int cut_off_seconds);

}  // namespace quadloop::bench
