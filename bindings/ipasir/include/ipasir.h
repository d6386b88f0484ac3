/* Verdict behind IPASIR, the C interface for incremental SAT solving.
 *
 * A literal is a variable's number, from 1 to INT32_MAX, and negative for its negation. One solver must
 * not be used by two threads at once. Using it from its own callbacks is an error, but for verdict_observe.
 * Different solvers share nothing.
 *
 * IPASIR has no way to report an error. After one (a literal that is none, a formula beyond the solver's
 * limits, a bug), the library says why on standard error, and that solver answers 0 from then on. */

#ifndef IPASIR_H
#define IPASIR_H

#include <stddef.h>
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

/* Not part of IPASIR: a user propagator, with the calls of IPASIR-UP. It is a constraint that takes part in search
 * without being written out as clauses. It follows the observed variables as a stack of levels, and each call of
 * ipasir_solve starts and ends at level 0. Any function may be NULL, and each gets `data` first.
 *
 * Every answer is checked. One that breaks what is said here is an error of the solver, as described at the top. */
typedef struct verdict_propagator {
    void *data;

    /* An observed literal has become true, for one of the causes below. */
    void (*assigned)(void *data, int32_t lit, int cause);
    void (*new_level)(void *data);
    /* All levels above this one are undone. */
    void (*backtrack)(void *data, size_t level);

    /* An observed literal that the constraint implies now, or 0. If it is false, that is a conflict. */
    int32_t (*propagate)(void *data);
    /* The reason for such a literal, one literal at a time and then 0: a clause that holds `lit`, and otherwise only
     * observed literals that were false by then. */
    int32_t (*reason_literal)(void *data, int32_t lit);

    /* Whether there is a clause to add. Setting *is_forgettable lets the solver drop it again. */
    int (*has_clause)(void *data, int *is_forgettable);
    /* That clause, one literal at a time and then 0. */
    int32_t (*clause_literal)(void *data);

    /* The observed literal to decide next, or 0. */
    int32_t (*decide)(void *data);
    /* Whether the constraint holds under these observed literals. If not, a clause against them must follow. */
    int (*check_model)(void *data, const int32_t *model, size_t size);
} verdict_propagator;

enum {
    VERDICT_FIXED = 0,   /* no backtracking undoes it */
    VERDICT_DECIDED = 1, /* it opens its level */
    VERDICT_IMPLIED = 2
};

/* Has a copy of *propagator take part in later calls, which then use one thread. NULL removes it. Either way, no
 * variable is observed any more. What the solver has learned from a propagator stays. */
void verdict_connect_propagator(void *solver, const verdict_propagator *propagator);

/* Shows the propagator the literal's variable. A callback may ask for that too. */
void verdict_observe(void *solver, int32_t lit);

/* Stops showing it. */
void verdict_unobserve(void *solver, int32_t lit);

#ifdef __cplusplus
}
#endif

#endif
