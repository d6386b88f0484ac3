// All ten functions from C++, with the callbacks and with misuse.

#include <cassert>
#include <climits>
#include <cstring>
#include <initializer_list>

#include "ipasir.h"

static void add(void *solver, std::initializer_list<int32_t> clause) {
    for (int32_t literal : clause) ipasir_add(solver, literal);
    ipasir_add(solver, 0);
}

static void *pigeons(int holes) {
    void *solver = ipasir_init();
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        for (int hole = 1; hole <= holes; hole++) ipasir_add(solver, pigeon * holes + hole);
        ipasir_add(solver, 0);
        for (int other = 0; other < pigeon; other++)
            for (int hole = 1; hole <= holes; hole++) add(solver, {-(pigeon * holes + hole), -(other * holes + hole)});
    }
    return solver;
}

static void answers() {
    void *solver = ipasir_init();
    assert(std::strncmp(ipasir_signature(), "verdict-", 8) == 0);
    assert(ipasir_val(solver, 1) == 0 && ipasir_solve(solver) == 10);
    add(solver, {-1, 2});
    add(solver, {-2, INT_MAX});
    for (int32_t literal : {7, 1, -INT_MAX}) ipasir_assume(solver, literal);
    assert(ipasir_solve(solver) == 20 && ipasir_val(solver, 1) == 0);
    assert(ipasir_failed(solver, 1) && ipasir_failed(solver, -INT_MAX));
    assert(!ipasir_failed(solver, 7) && !ipasir_failed(solver, -1));
    ipasir_assume(solver, 1);
    assert(ipasir_solve(solver) == 10 && !ipasir_failed(solver, 1));
    assert(ipasir_val(solver, 2) == 2 && ipasir_val(solver, -2) == 2 && ipasir_val(solver, INT_MAX) == INT_MAX);
    assert(ipasir_val(solver, 9) == -9 && ipasir_val(solver, 0) == 0 && ipasir_val(solver, INT_MIN) == 0);
    add(solver, {});
    assert(ipasir_solve(solver) == 20);
    ipasir_release(solver);
}

static void callbacks(int threads) {
    void *solver = pigeons(6);
    verdict_set_threads(solver, threads);
    int learned = 0;
    ipasir_set_learn(solver, &learned, 30, [](void *count, int32_t *clause) {
        for (int length = 0; clause[length] != 0; length++) assert(length < 30 && clause[length] <= 42);
        ++*static_cast<int *>(count);
    });
    ipasir_set_terminate(solver, &learned, [](void *count) { return int(*static_cast<int *>(count) > 0); });
    assert(ipasir_solve(solver) == 0 && learned > 0);
    int before = learned;
    ipasir_set_terminate(solver, nullptr, nullptr);
    ipasir_set_learn(solver, nullptr, 0, nullptr);
    assert(ipasir_solve(solver) == 20 && learned == before);
    ipasir_release(solver);
}

static void misuse() {
    void *solver = ipasir_init();
    add(solver, {INT_MIN});
    assert(ipasir_solve(solver) == 0 && ipasir_solve(solver) == 0);
    ipasir_release(solver);
    ipasir_add(nullptr, 1);
    assert(ipasir_solve(nullptr) == 0);
    ipasir_release(nullptr);
}

int main() {
    answers();
    callbacks(1);
    callbacks(2);
    misuse();
}
