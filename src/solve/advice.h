// Words for a lack of memory.
#ifndef HC_SOLVE_ADVICE_H
#define HC_SOLVE_ADVICE_H

#include "hycert/solver.h"

// Appends a size as people read it, such as "1.5 MiB".
void hc_append_bytes(char *text, size_t capacity, size_t bytes, bool round_up);

// Rewrites the message of HC_ERROR_WORKSPACE, with the sizes, what takes most of the memory, and
// what would take less. `solver` is NULL if the memory was too small even to find its size.
void hc_advise_on_memory(const hc_solver *solver, size_t given, hc_diagnostic *diagnostic);

#endif
