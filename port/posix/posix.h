// The port for POSIX systems, and the memory that a hosted program works in.
#ifndef HC_PORT_POSIX_H
#define HC_PORT_POSIX_H

#include "base/arena.h"
#include "hycert/posix.h"

#include <stdbool.h>

// Opens `arena` on one mapping, as large as physical memory and the process's limits allow.
// A page costs nothing until it is touched. Returns false if there is no memory at all.
bool hc_posix_memory_open(hc_arena *arena);

void hc_posix_memory_close(hc_arena *arena);

#endif
