#include "shape/bucket.h"

#include <string.h>

enum {
    BUCKET_MOST_MODES = 8 // that are tried as the one that pours, from the last
};

// Sets the levels that the machine's runs need. Returns false if those are too many. highest[s] is
// the most that the bucket can hold in state s.
static bool bucket_measure(hc_bucket *bucket, const hc_machine *machine, uint32_t most_levels,
                           uint32_t *highest) {
    memset(highest, 0, machine->state_count * sizeof *highest);
    bucket->levels = 1;
    for (bool rose = true; rose;) {
        rose = false;
        for (uint32_t k = 0; k < machine->transition_count; k++) {
            const hc_transition *step = &machine->transitions[k];
            const uint32_t level =
                hc_bucket_next(bucket, highest[step->from], (uint32_t)step->output);
            if (level >= most_levels) {
                return false;
            }
            if (level > highest[step->to]) {
                highest[step->to] = level;
                bucket->levels = level < bucket->levels ? bucket->levels : level + 1;
                rose = true;
            }
        }
    }
    return true;
}

// The largest pour / drain that fits, by mediants of one that fits and one that does not.
static hc_bucket bucket_fit_mode(const hc_machine *machine, uint32_t mode, uint32_t most_levels,
                                 uint32_t *highest) {
    hc_bucket fits = {mode, 0, 1, 1}, overflows = {mode, 1, 0, 0};
    while (fits.pour + overflows.pour + fits.drain + overflows.drain <= most_levels) {
        hc_bucket between = {mode, fits.pour + overflows.pour, fits.drain + overflows.drain, 0};
        *(bucket_measure(&between, machine, most_levels, highest) ? &fits : &overflows) = between;
    }
    return fits;
}

hc_bucket hc_bucket_fit(const hc_subsystem *subsystem, uint32_t most_levels, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    uint32_t *highest = HC_BORROW(arena, uint32_t, subsystem->machine->state_count);
    const uint32_t tried = subsystem->has_misses ? 1 : BUCKET_MOST_MODES;
    hc_bucket best = {0, 0, 1, 1};
    for (uint32_t k = 0; highest && k < tried && k < subsystem->mode_count; k++) {
        const hc_bucket own = bucket_fit_mode(subsystem->machine, subsystem->mode_count - 1 - k,
                                              most_levels, highest);
        if (own.levels > 1 && own.pour * best.drain > best.pour * own.drain) {
            best = own;
        }
    }
    arena->borrowed = borrowed;
    return best;
}
