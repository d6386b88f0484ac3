/* The functions of release 0.1.0 with their types. Add to these, and never change them. */

#include "ipasir.h"

const char *(*const signature)(void) = ipasir_signature;
void *(*const init)(void) = ipasir_init;
void (*const release)(void *) = ipasir_release;
void (*const add)(void *, int32_t) = ipasir_add;
void (*const assume)(void *, int32_t) = ipasir_assume;
int (*const solve)(void *) = ipasir_solve;
int32_t (*const val)(void *, int32_t) = ipasir_val;
int (*const failed)(void *, int32_t) = ipasir_failed;
void (*const set_terminate)(void *, void *, int (*)(void *)) = ipasir_set_terminate;
void (*const set_learn)(void *, void *, int, void (*)(void *, int32_t *)) = ipasir_set_learn;
void (*const set_threads)(void *, int) = verdict_set_threads;

int main(void) { return 0; }
