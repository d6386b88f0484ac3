/* A propagator for "at most two of the variables 1 to 6", which can be told to break its contract. */

#include <assert.h>
#include <stdlib.h>

#include "ipasir.h"

enum { COUNT = 6, BOUND = 2 };
enum fault { NONE, WRONG_REASON, NO_CLAUSE, ADDS, RELEASES, NO_LITERALS };

struct bound {
    void *solver;
    enum fault fault;
    /* By variable: 1, -1 or 0, and the level of that. */
    int value[COUNT + 1];
    size_t level_of[COUNT + 1], level;
    /* The true variables in their order. */
    int chosen[COUNT], count;
    int next, reasons;
};

static void assigned(void *data, int32_t lit, int cause) {
    struct bound *bound = data;
    assert(bound->value[abs(lit)] == 0 && (cause == VERDICT_FIXED) == (bound->level == 0));
    bound->value[abs(lit)] = lit > 0 ? 1 : -1;
    bound->level_of[abs(lit)] = bound->level;
    if (lit > 0) bound->chosen[bound->count++] = lit;
    if (bound->fault == ADDS) ipasir_add(bound->solver, 0);
    if (bound->fault == RELEASES) ipasir_release(bound->solver);
}

static void new_level(void *data) {
    struct bound *bound = data;
    bound->level++;
    verdict_observe(bound->solver, COUNT);
}

static void backtrack(void *data, size_t level) {
    struct bound *bound = data;
    for (int variable = 1; variable <= COUNT; variable++)
        if (bound->level_of[variable] > level) bound->value[variable] = 0;
    while (bound->count > 0 && bound->value[bound->chosen[bound->count - 1]] == 0) bound->count--;
    bound->level = level;
}

/* The first BOUND true variables exclude the others. */
static int32_t propagate(void *data) {
    struct bound *bound = data;
    if (bound->count > BOUND) return -bound->chosen[BOUND];
    for (int variable = 1; variable < COUNT && bound->count == BOUND; variable++)
        if (bound->value[variable] == 0) return -variable;
    return 0;
}

static int32_t reason_literal(void *data, int32_t lit) {
    struct bound *bound = data;
    int position = bound->next++;
    if (position < BOUND) return bound->fault == WRONG_REASON ? bound->chosen[position] : -bound->chosen[position];
    if (position == BOUND) return lit;
    bound->reasons++;
    return bound->next = 0;
}

static int check_model(void *data, const int32_t *model, size_t size) {
    struct bound *bound = data;
    assert(size == COUNT);
    for (int variable = 1; variable <= COUNT; variable++)
        assert(model[variable - 1] == variable * bound->value[variable]);
    return bound->fault != NO_CLAUSE;
}

static int has_clause(void *data, int *is_forgettable) {
    assert(*is_forgettable == 0);
    return ((struct bound *)data)->fault == NO_LITERALS;
}

/* Solves "1 or 2, 3 or 4" and, if `is_tight`, "5 or 6". */
static int solve(enum fault fault, int is_tight) {
    struct bound bound = {.solver = ipasir_init(), .fault = fault};
    verdict_propagator propagator = {&bound,         assigned,   new_level, backtrack, propagate,
                                     reason_literal, has_clause, NULL,      NULL,      check_model};
    verdict_connect_propagator(bound.solver, &propagator);
    for (int variable = 1; variable < COUNT; variable++) verdict_observe(bound.solver, variable);
    for (int variable = 1; variable <= (is_tight ? 6 : 4); variable++) {
        ipasir_add(bound.solver, variable);
        if (variable % 2 == 0) ipasir_add(bound.solver, 0);
    }
    int answer = ipasir_solve(bound.solver);
    assert(bound.level == 0);
    if (answer == 10) assert(ipasir_val(bound.solver, 5) < 0 && ipasir_val(bound.solver, 6) < 0);
    if (answer == 20) assert(bound.reasons > 0);
    if (answer == 0) assert(ipasir_solve(bound.solver) == 0);
    ipasir_release(bound.solver);
    return answer;
}

int main(void) {
    assert(solve(NONE, 0) == 10 && solve(NONE, 1) == 20);
    for (enum fault fault = WRONG_REASON; fault <= NO_LITERALS; fault++) assert(solve(fault, fault != NO_CLAUSE) == 0);
    return 0;
}
