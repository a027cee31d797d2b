// The port for POSIX systems, and the memory that a hosted program works in.
#ifndef HC_PORT_POSIX_H
#define HC_PORT_POSIX_H

#include "base/arena.h"
#include "hycert/posix.h"

#include <stdbool.h>

typedef struct hc_posix_limit {
    size_t bytes;
    const char *source; // such as "the control group's limit"
} hc_posix_limit;

// The least of the physical memory, the process's limits and its control group's.
hc_posix_limit hc_posix_memory_limit(void);

// The limit of the process's control group, of version 1 or 2; or SIZE_MAX. It reads /proc and
// the mounted hierarchy below the folder `root`, which is "" for the system's own.
size_t hc_posix_cgroup_limit(const char *root);

// Opens `arena` on one mapping, as large as hc_posix_memory_limit allows.
// A page costs nothing until it is touched. Returns false if there is no memory at all.
bool hc_posix_memory_open(hc_arena *arena);

void hc_posix_memory_close(hc_arena *arena);

#endif
