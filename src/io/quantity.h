// Times, sizes and counts, as people read them.
#ifndef HC_IO_QUANTITY_H
#define HC_IO_QUANTITY_H

#include <stddef.h>

typedef struct hc_quantity {
    char text[40];
} hc_quantity;

// Such as "2.31 ms" or "14.2 s".
hc_quantity hc_seconds_text(double seconds);

// Such as "312 KiB", rounded up.
hc_quantity hc_bytes_text(size_t bytes);

// The same as --memory takes it, such as "312K".
hc_quantity hc_bytes_flag(size_t bytes);

// The ending of a noun that follows `count`.
static inline const char *hc_plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
