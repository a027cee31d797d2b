// The linker's --wrap puts the functions below in front of the arena's own.
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

// Bound to their symbols by name, so that every compiler can check this file.
void poison(const void *memory, size_t bytes) __asm__("__asan_poison_memory_region");
void unpoison(const void *memory, size_t bytes) __asm__("__asan_unpoison_memory_region");
void *plain_take(hc_arena *arena, size_t count, size_t each) __asm__("__real_hc_arena_take");
void *guarded_take(hc_arena *arena, size_t count, size_t each) __asm__("__wrap_hc_arena_take");
void *plain_borrow(hc_arena *arena, size_t count, size_t each) __asm__("__real_hc_arena_borrow");
void *guarded_borrow(hc_arena *arena, size_t count, size_t each) __asm__("__wrap_hc_arena_borrow");
void *plain_untouched(hc_arena *arena, size_t bytes) __asm__("__real_hc_borrow_untouched");
void *guarded_untouched(hc_arena *arena, size_t bytes) __asm__("__wrap_hc_borrow_untouched");

enum {
    GUARD_BYTES = 16
};

static uint64_t memory[1 << 17];

hc_arena fuzz_arena(void) {
    poison(memory, sizeof memory);
    return (hc_arena){.memory = (unsigned char *)memory, .size = sizeof memory};
}

void fuzz_require(bool holds, const char *claim) {
    if (!holds) {
        fprintf(stderr, "this does not hold: %s\n", claim);
        abort();
    }
}

// Other arenas are sized to the byte, and have no room for guards.
static void *guard(hc_arena *arena, size_t count, size_t each, bool lasting) {
    if (arena->memory != (unsigned char *)memory || count == 0) {
        return (lasting ? plain_take : plain_borrow)(arena, count, each);
    }
    const size_t bytes = hc_size_multiply(count, each);
    const size_t padded = hc_size_align(hc_size_add(bytes, GUARD_BYTES));
    if (padded <= arena->size - arena->used - arena->borrowed) {
        unpoison(arena->memory + (lasting ? arena->used : arena->size - arena->borrowed - padded),
                 padded);
    }
    unsigned char *piece = (lasting ? plain_take : plain_borrow)(arena, padded, 1);
    if (piece) {
        poison(piece + bytes, padded - bytes);
    }
    return piece;
}

void *guarded_take(hc_arena *arena, size_t count, size_t each) {
    return guard(arena, count, each, true);
}

void *guarded_borrow(hc_arena *arena, size_t count, size_t each) {
    return guard(arena, count, each, false);
}

// These pieces must stay adjacent.
void *guarded_untouched(hc_arena *arena, size_t bytes) {
    void *piece = plain_untouched(arena, bytes);
    if (piece) {
        unpoison(piece, bytes);
    }
    return piece;
}
