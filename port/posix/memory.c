#define _DEFAULT_SOURCE // for MAP_ANONYMOUS

#include "posix/posix.h"

#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

enum {
    MEMORY_GRAIN = 64 * 1024,
    MEMORY_HUGE_PAGE = 2 * 1024 * 1024,
    MEMORY_LEFT_TO_LIBC = 512 * 1024 // the stack and stdio draw on the same limits
};

static size_t memory_installed(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    long page_bytes = sysconf(_SC_PAGESIZE);
    if (pages <= 0 || page_bytes <= 0) {
        return SIZE_MAX / 2;
    }
    return hc_size_multiply((size_t)pages, (size_t)page_bytes);
}

static size_t memory_allowed(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < SIZE_MAX ? (size_t)limit.rlim_cur
                                                                         : SIZE_MAX;
}

hc_posix_limit hc_posix_memory_limit(void) {
    // The group also pays for the page tables, the files in hand and its other processes.
    const size_t group = hc_posix_cgroup_limit("");
    const hc_posix_limit limits[] = {{memory_installed(), "the machine's memory"},
                                     {group - group / 8, "the control group's limit"},
                                     {memory_allowed(RLIMIT_AS), "ulimit -v"},
                                     {memory_allowed(RLIMIT_DATA), "ulimit -d"}};
    hc_posix_limit least = limits[0];
    for (size_t i = 1; i < sizeof limits / sizeof limits[0]; i++) {
        least = limits[i].bytes < least.bytes ? limits[i] : least;
    }
    return least;
}

// A huge page is cleared in the time of a few small page faults, and a small search would take a
// hundred of those. The top of the arena is left alone, since little of it is used.
// Returns the bytes to skip so that the arena starts on a huge page.
static size_t memory_ask_for_huge_pages(unsigned char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t skip = (0 - (uintptr_t)memory) % MEMORY_HUGE_PAGE;
    if (bytes / 32 >= MEMORY_HUGE_PAGE &&
        madvise(memory + skip, bytes - skip - MEMORY_HUGE_PAGE, MADV_HUGEPAGE) == 0) {
        return skip;
    }
#endif
    (void)memory;
    (void)bytes;
    return 0;
}

bool hc_posix_memory_open(hc_arena *arena) {
    size_t bytes = hc_posix_memory_limit().bytes;
    // The program has used an unknown part of each limit, so step down until a mapping fits.
    for (; bytes >= MEMORY_LEFT_TO_LIBC + MEMORY_GRAIN; bytes -= bytes / 32) {
        bytes -= bytes % MEMORY_GRAIN;
        unsigned char *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (memory != MAP_FAILED) {
            bytes -= MEMORY_LEFT_TO_LIBC;
            (void)munmap(memory + bytes, MEMORY_LEFT_TO_LIBC);
            const size_t skip = memory_ask_for_huge_pages(memory, bytes);
            if (skip > 0) {
                (void)munmap(memory, skip);
            }
            return hc_arena_open(arena, memory + skip, bytes - skip, NULL) == HC_OK;
        }
    }
    return false;
}

void hc_posix_memory_close(hc_arena *arena) {
    (void)munmap(arena->memory, arena->size);
    *arena = (hc_arena){0};
}
