// The integer side, whose inequalities are not strict and are decided exactly.
#ifndef HC_VERIFY_INTEGER_H
#define HC_VERIFY_INTEGER_H

#include "verify/state.h"

// The largest wiring inequality that exact elimination takes on, not counting idle columns.
#define HC_EXACT_MAX_ORDER 24U

typedef enum hc_exact_verdict {
    HC_EXACT_HOLDS,
    HC_EXACT_FAILS,
    HC_EXACT_UNDECIDED // too large, or its integers outgrew their room
} hc_exact_verdict;

// integer.c: the plan, and the steps.
bool hc_integer_plan(hc_verifier *verifier, hc_check_needs *needs, hc_arena *arena);
bool hc_integer_step(hc_verifier *verifier);
bool hc_integer_is_done(const hc_integer_check *check);

// semidefinite.c: the wiring inequality as one matrix of integers. Its scratch starts with one
// exact sum, which is free for other uses.
size_t hc_exact_bytes(uint32_t columns);
void hc_exact_find_idle(const hc_verifier *verifier, const hc_wiring_check *wiring);
hc_exact_verdict hc_exact_decide(const hc_verifier *verifier, const hc_wiring_check *wiring);

#endif
