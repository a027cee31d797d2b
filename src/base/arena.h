// Hands out the caller's memory: lasting pieces from the bottom, temporary ones from the top.
#ifndef HC_BASE_ARENA_H
#define HC_BASE_ARENA_H

#include "hycert/status.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct hc_arena {
    unsigned char *memory;
    size_t size;
    size_t used;     // bytes at the bottom
    size_t borrowed; // bytes at the top; to give some back, restore an earlier value
    size_t peak;     // the most that was asked for at once, granted or not
    bool exhausted;  // a request was refused; so is every later one
} hc_arena;

// Fails if `memory` is misaligned. NULL is an arena of no bytes.
hc_error hc_arena_open(hc_arena *arena, void *memory, size_t size, hc_diagnostic *diagnostic);

// `count` zeroed elements, aligned to HC_ALIGNMENT; NULL only if they do not fit.
void *hc_arena_take(hc_arena *arena, size_t count, size_t element_size);
void *hc_arena_borrow(hc_arena *arena, size_t count, size_t element_size);

#define HC_TAKE(arena, type, count) ((type *)hc_arena_take((arena), (count), sizeof(type)))
#define HC_BORROW(arena, type, count) ((type *)hc_arena_borrow((arena), (count), sizeof(type)))

// Reports that `given` bytes are too few, and returns HC_ERROR_WORKSPACE.
hc_error hc_fail_workspace(hc_diagnostic *diagnostic, size_t given, size_t needed);

// Arithmetic on sizes that sticks at SIZE_MAX and never wraps.
size_t hc_size_add(size_t a, size_t b);
size_t hc_size_multiply(size_t a, size_t b);
size_t hc_size_align(size_t bytes);

static inline size_t hc_size_max(size_t a, size_t b) {
    return a > b ? a : b;
}

#endif
