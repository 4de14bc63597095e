/* The C API. No function prints, exits or lets an exception out. Strings are UTF-8. A solver is
   used by one thread at a time, except for quadloop_stop; different solvers are independent. */
#ifndef QUADLOOP_QUADLOOP_H
#define QUADLOOP_QUADLOOP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Options, a stop request and the latest error. */
typedef struct quadloop_solver quadloop_solver;
typedef struct quadloop_answer quadloop_answer;

typedef enum quadloop_code {
  QUADLOOP_OK = 0,
  QUADLOOP_BAD_INPUT = 1,
  QUADLOOP_NULL_ARGUMENT = 2,
  QUADLOOP_OUT_OF_MEMORY = 3,
  QUADLOOP_INTERNAL_ERROR = 4
} quadloop_code;

typedef enum quadloop_status {
  QUADLOOP_UNKNOWN = 0,
  QUADLOOP_YES = 1, /* loop, sat or valid */
  QUADLOOP_NO = 2   /* no-loop, unsat or invalid */
} quadloop_status;

const char* quadloop_version(void);

/* NULL if memory has run out. */
quadloop_solver* quadloop_new(void);
void quadloop_delete(quadloop_solver* solver);

/* Names and values are those of the command line, without dashes in front; a flag takes "true" or
   "false". An option holds for all later calls; "" takes back a list or the timeout. Those about
   files and output (format, plot, batch, loop) do not exist here. */
quadloop_code quadloop_set_option(quadloop_solver* solver, const char* name, const char* value);

/* Each takes infix text. On success the caller owns *answer; otherwise it is set to NULL. */
quadloop_code quadloop_synth(quadloop_solver* solver, const char* problem,
                             quadloop_answer** answer);
quadloop_code quadloop_solve(quadloop_solver* solver, const char* problem,
                             quadloop_answer** answer);
quadloop_code quadloop_check(quadloop_solver* solver, const char* problem, const char* loop_json,
                             quadloop_answer** answer);

/* Prints the loops of an answer, as JSON or text, in another format: "text", "smt2", "boogie",
   "dafny", "c", "python", or "svg" for a plot of the first. That is then the new answer's text. The
   loops are checked first, and the answer is unknown unless each is proved valid by induction. */
quadloop_code quadloop_print(quadloop_solver* solver, const char* problem, const char* loops,
                             const char* format, quadloop_answer** answer);

/* From any thread: the running call, and every later one until quadloop_resume, answers unknown,
   with the reason kind "timeout". */
void quadloop_stop(quadloop_solver* solver);
void quadloop_resume(quadloop_solver* solver);

/* Why the latest call failed, or "". It lasts until the next call. Lines and columns count from 1,
   and are 0 where there is no position. */
const char* quadloop_error_message(const quadloop_solver* solver);
size_t quadloop_error_line(const quadloop_solver* solver);
size_t quadloop_error_column(const quadloop_solver* solver);

/* The strings are what the command line prints, and last as long as the answer. */
quadloop_status quadloop_answer_status(const quadloop_answer* answer);
const char* quadloop_answer_json(const quadloop_answer* answer);
const char* quadloop_answer_text(const quadloop_answer* answer);
void quadloop_answer_delete(quadloop_answer* answer);

#ifdef __cplusplus
}
#endif

#endif
