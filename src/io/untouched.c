#include "io/untouched.h"

void *hc_borrow_untouched(hc_arena *arena, size_t bytes) {
    size_t aligned = hc_size_align(bytes);
    if (aligned > arena->size - arena->used - arena->borrowed) {
        return hc_arena_borrow(arena, aligned, 1); // which records the refusal
    }
    arena->borrowed += aligned;
    return hc_arena_borrow(arena, 0, 1);
}
