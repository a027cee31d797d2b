// Heapsort: in place, with no recursion, and n log n at worst.
#ifndef HC_BASE_SORT_H
#define HC_BASE_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Whether the item at `a` belongs strictly before the one at `b`.
typedef bool (*hc_precedes)(const void *a, const void *b, const void *context);

// Sorts items of `size` bytes and keeps one of each set of equals. Returns how many are left.
uint32_t hc_sort_distinct(void *items, uint32_t count, size_t size, hc_precedes precedes,
                          const void *context);

// The same for numbers, rising.
uint32_t hc_sort_numbers(uint32_t *numbers, uint32_t count);

#endif
