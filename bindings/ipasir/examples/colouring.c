/* Finds how few colours the Petersen graph needs, with one solver for all the attempts.
 *
 * Each colour has a switch that forbids it. An attempt assumes the switches of the colours that it must
 * do without, so that no clause ever has to be taken back. */

#include <stdio.h>

#include "ipasir.h"

enum { VERTICES = 10, COLOURS = 5 };

static int32_t has(int vertex, int colour) { return 1 + vertex * COLOURS + colour; }

static int32_t is_forbidden(int colour) { return has(VERTICES, colour); }

static void not_both(void *solver, int32_t first, int32_t second) {
    ipasir_add(solver, -first);
    ipasir_add(solver, -second);
    ipasir_add(solver, 0);
}

static void add_edge(void *solver, int from, int to) {
    for (int colour = 0; colour < COLOURS; colour++) not_both(solver, has(from, colour), has(to, colour));
}

int main(void) {
    void *solver = ipasir_init();
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        for (int colour = 0; colour < COLOURS; colour++) ipasir_add(solver, has(vertex, colour));
        ipasir_add(solver, 0);
        for (int colour = 0; colour < COLOURS; colour++) not_both(solver, has(vertex, colour), is_forbidden(colour));
    }
    for (int corner = 0; corner < 5; corner++) {
        add_edge(solver, corner, (corner + 1) % 5);
        add_edge(solver, corner, corner + 5);
        add_edge(solver, corner + 5, (corner + 2) % 5 + 5);
    }

    for (int allowed = 1; allowed <= COLOURS; allowed++) {
        for (int colour = allowed; colour < COLOURS; colour++) ipasir_assume(solver, is_forbidden(colour));
        if (ipasir_solve(solver) != 10) continue;
        printf("%s needs %d colours:", ipasir_signature(), allowed);
        for (int vertex = 0; vertex < VERTICES; vertex++) {
            int colour = 0;
            while (ipasir_val(solver, has(vertex, colour)) < 0) colour++;
            printf(" %d", colour);
        }
        printf("\n");
        break;
    }
    ipasir_release(solver);
    return 0;
}
