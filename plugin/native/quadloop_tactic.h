#pragma once

#include "util/params.h"

class ast_manager;
class tactic;

tactic* mk_quadloop_tactic(ast_manager& m, const params_ref& p = params_ref());

// Z3's build reads the next comment, which must stay on one line.
// clang-format off
/*
  ADD_TACTIC("quadloop", "settle nonlinear goals by algebra and number theory.", "mk_quadloop_tactic(m, p)")
*/
// clang-format on
