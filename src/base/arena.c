#include "base/arena.h"

#include "base/text.h"

#include <stdint.h>
#include <string.h>

size_t hc_size_add(size_t a, size_t b) {
    return a > SIZE_MAX - b ? SIZE_MAX : a + b;
}

size_t hc_size_multiply(size_t a, size_t b) {
    return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b;
}

size_t hc_size_align(size_t bytes) {
    return hc_size_add(bytes, (HC_ALIGNMENT - bytes % HC_ALIGNMENT) % HC_ALIGNMENT);
}

hc_error hc_arena_open(hc_arena *arena, void *memory, size_t size, hc_diagnostic *diagnostic) {
    *arena = (hc_arena){.memory = memory, .size = memory ? size - size % HC_ALIGNMENT : 0};
    if ((uintptr_t)memory % HC_ALIGNMENT != 0) {
        return hc_fail(diagnostic, HC_ERROR_ALIGNMENT,
                       "the memory must start at a multiple of %u bytes", (unsigned)HC_ALIGNMENT);
    }
    return HC_OK;
}

static bool arena_grants(hc_arena *arena, size_t bytes) {
    size_t total = hc_size_add(arena->used + arena->borrowed, bytes);
    arena->peak = hc_size_max(arena->peak, total);
    if (!arena->memory || total > arena->size) {
        arena->exhausted = true;
    }
    return !arena->exhausted;
}

void *hc_arena_take(hc_arena *arena, size_t count, size_t element_size) {
    size_t bytes = hc_size_align(hc_size_multiply(count, element_size));
    if (!arena_grants(arena, bytes)) {
        return NULL;
    }
    arena->used += bytes;
    return memset(arena->memory + (arena->used - bytes), 0, bytes);
}

void *hc_arena_borrow(hc_arena *arena, size_t count, size_t element_size) {
    size_t bytes = hc_size_align(hc_size_multiply(count, element_size));
    if (!arena_grants(arena, bytes)) {
        return NULL;
    }
    arena->borrowed += bytes;
    return memset(arena->memory + (arena->size - arena->borrowed), 0, bytes);
}

hc_error hc_fail_workspace(hc_diagnostic *diagnostic, size_t given, size_t needed) {
    hc_fail(diagnostic, HC_ERROR_WORKSPACE, "the memory has %zu bytes, and %zu are needed", given,
            needed);
    if (diagnostic) {
        diagnostic->needed_bytes = needed;
    }
    return HC_ERROR_WORKSPACE;
}
