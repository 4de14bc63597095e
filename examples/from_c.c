/* Synthesises a loop through the C API, has it checked, and meets an error. */
#include <quadloop/quadloop.h>
#include <stdio.h>

int main(void) {
  const char* pell = "x^2 - 2y^2 = 1";
  quadloop_solver* solver = quadloop_new();
  quadloop_answer* loop = NULL;
  quadloop_answer* verdict = NULL;
  quadloop_answer* nothing = NULL;
  const int done =
      quadloop_set_option(solver, "domain", "integer") == QUADLOOP_OK &&
      quadloop_synth(solver, pell, &loop) == QUADLOOP_OK &&
      quadloop_check(solver, pell, quadloop_answer_json(loop), &verdict) == QUADLOOP_OK;
  printf("%s", quadloop_answer_text(loop));
  printf("checked: %s\n", quadloop_answer_status(verdict) == QUADLOOP_YES ? "yes" : "no");

  if (quadloop_solve(solver, "x^2 + = 1", &nothing) == QUADLOOP_BAD_INPUT) {
    printf("column %zu: %s\n", quadloop_error_column(solver), quadloop_error_message(solver));
  }
  quadloop_answer_delete(verdict);
  quadloop_answer_delete(loop);
  quadloop_delete(solver);
  return done ? 0 : 1;
}
