// Memory that is handed out without being written, since a first touch costs a page fault.
#ifndef HC_IO_UNTOUCHED_H
#define HC_IO_UNTOUCHED_H

#include "base/arena.h"

// hc_arena_borrow without the zeroing. Successive pieces are adjacent, each below the last.
void *hc_borrow_untouched(hc_arena *arena, size_t bytes);

#endif
