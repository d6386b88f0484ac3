/* Verdict behind IPASIR, the C interface for incremental SAT solving.
 *
 * A literal is a variable's number, from 1 to INT32_MAX, and negative for its negation. One solver must
 * not be used by two threads at once, nor from its own callbacks. Different solvers share nothing.
 *
 * IPASIR has no way to report an error. After one (a literal that is none, a formula beyond the solver's
 * limits, a bug), the library says why on standard error, and that solver answers 0 from then on. */

#ifndef IPASIR_H
#define IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The solver's name and version. The text lasts as long as the program. */
const char *ipasir_signature(void);

/* A new solver with no clause. */
void *ipasir_init(void);

/* Frees a solver. */
void ipasir_release(void *solver);

/* Adds a literal to the clause being written, or ends that clause with 0. Clauses stay for good. */
void ipasir_add(void *solver, int32_t lit_or_zero);

/* Takes a literal to be true for the next call of ipasir_solve alone. */
void ipasir_assume(void *solver, int32_t lit);

/* Returns 10 if the clauses and the assumptions are satisfiable, 20 if they are not, and 0 if the terminate
 * callback has ended the search. */
int ipasir_solve(void *solver);

/* After an answer of 10, and before the next clause: lit if it is true in the model, and -lit otherwise.
 * At any other time, 0. */
int32_t ipasir_val(void *solver, int32_t lit);

/* After an answer of 20, and before the next clause: 1 if lit is an assumption that the refutation used.
 * Otherwise 0. */
int ipasir_failed(void *solver, int32_t lit);

/* Has terminate(data) called now and then during search, which ends once that returns anything but 0.
 * NULL removes the callback. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* Has learn(data, clause) called for each learned clause of at most max_length literals. The clause ends with
 * 0, and lasts until the callback returns. NULL removes the callback. */
void ipasir_set_learn(void *solver, void *data, int max_length, void (*learn)(void *data, int32_t *clause));

/* Not part of IPASIR: lets later calls of ipasir_solve search on this many threads; 0 or less takes every core.
 * The callbacks are still only called on the thread that is inside ipasir_solve. */
void verdict_set_threads(void *solver, int count);

#ifdef __cplusplus
}
#endif

#endif
