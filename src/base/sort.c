#include "base/sort.h"

typedef struct sort_heap {
    unsigned char *items;
    size_t size;
    hc_precedes precedes;
    const void *context;
} sort_heap;

static bool sort_precedes(const sort_heap *heap, size_t a, size_t b) {
    return heap->precedes(heap->items + a * heap->size, heap->items + b * heap->size,
                          heap->context);
}

static void sort_swap(const sort_heap *heap, size_t a, size_t b) {
    unsigned char *first = heap->items + a * heap->size;
    unsigned char *second = heap->items + b * heap->size;
    for (size_t i = 0; i < heap->size; i++) {
        unsigned char byte = first[i];
        first[i] = second[i];
        second[i] = byte;
    }
}

static void sort_sift_down(const sort_heap *heap, size_t node, size_t count) {
    while (node < count / 2) {
        size_t child = 2 * node + 1;
        if (child + 1 < count && sort_precedes(heap, child, child + 1)) {
            child++;
        }
        if (!sort_precedes(heap, node, child)) {
            return;
        }
        sort_swap(heap, node, child);
        node = child;
    }
}

uint32_t hc_sort_distinct(void *items, uint32_t count, size_t size, hc_precedes precedes,
                          const void *context) {
    const sort_heap heap = {items, size, precedes, context};
    for (size_t node = count / 2; node-- > 0;) {
        sort_sift_down(&heap, node, count);
    }
    for (size_t end = count; end-- > 1;) {
        sort_swap(&heap, 0, end);
        sort_sift_down(&heap, 0, end);
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (kept == 0 || sort_precedes(&heap, kept - 1, i)) {
            sort_swap(&heap, kept++, i);
        }
    }
    return kept;
}

static bool sort_number_precedes(const void *a, const void *b, const void *context) {
    (void)context;
    return *(const uint32_t *)a < *(const uint32_t *)b;
}

uint32_t hc_sort_numbers(uint32_t *numbers, uint32_t count) {
    return hc_sort_distinct(numbers, count, sizeof *numbers, sort_number_precedes, NULL);
}
