// A block program with its memory, for tests that write their own inequalities.
#ifndef TESTS_ADMM_WORKBENCH_H
#define TESTS_ADMM_WORKBENCH_H

#include "admm/admm.h"
#include "admm/compact.h"
#include "support/dice.h"
#include "support/harness.h"

#include <stdlib.h>

enum {
    ARENA_BYTES = 1 << 25
};

static inline void write_identity(uint32_t n, hc_real *rows) {
    for (size_t i = 0; rows && i < n; i++) {
        rows[i * (n + 1)] = 1;
    }
}

static inline void draw_reals(dice *random, size_t count, hc_real *values) {
    for (size_t i = 0; values && i < count; i++) {
        values[i] = (hc_real)dice_real(random, -1, 1);
    }
}

typedef struct bench {
    hc_program program;
    hc_arena arena;
    bool is_compact;
} bench;

static inline hc_real *reals(bench *b, size_t count) {
    hc_real *values = HC_TAKE(&b->arena, hc_real, count);
    assert_non_null(values);
    return values;
}

static inline void open_bench(bench *b, hc_emitter emit, void *context) {
    assert_int_equal(hc_arena_open(&b->arena, aligned_alloc(64, ARENA_BYTES), ARENA_BYTES, NULL),
                     HC_OK);
    assert_true(hc_program_outline(&b->program, emit, context, &b->arena));
    assert_true(hc_program_analyse(&b->program, &b->arena));
    if (b->is_compact) {
        hc_program_compact(&b->program);
    }
    hc_program_fill(&b->program, emit, context, reals(b, b->program.state_reals));
}

#endif
