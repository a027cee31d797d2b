// Work that stops when a budget of operations is spent, and goes on in a later step.
//
// A job is a fixed sequence of pieces, and asks before each whether it is due. To go on, call the
// job again from its start: the pieces that are done are no longer due. So a job
//
//   - changes memory only within pieces, and nests no piece in another;
//   - chooses its pieces only by values that stay the same until it is complete.
//
// Pieces depend on sizes alone, so neither the budget nor the threads change a bit of a result.
#ifndef HC_LINALG_PACE_H
#define HC_LINALG_PACE_H

#include "hycert/port.h"
#include "linalg/kernels.h"

// Cutting takes about 2 KiB of code. Without it every job is whole, and a step of the search is one
// node, or a job of its factor. That is the default where code is optimised for size.
#ifndef HC_CUT_STEPS
#ifdef __OPTIMIZE_SIZE__
#define HC_CUT_STEPS HC_VECTOR_KERNELS
#else
#define HC_CUT_STEPS 1
#endif
#endif

enum {
    HC_MOVE_FLOPS = 32,       // what it counts to take one real through memory
    HC_SHARED_FLOPS = 1 << 21 // less is not worth waking a thread for
};

typedef struct hc_pace {
    const hc_kernels *kernels;
    bool whole;             // the job is known to be short: every piece is due, and none is counted
    size_t left;            // operations, in this step
    size_t met, done;       // pieces: in this call of the job, and complete
    const hc_port *threads; // or NULL
    size_t scratch_stride;  // with threads, reals from one worker's scratch to the next one's
} hc_pace;

// A pace under which any job is complete after one call.
static inline hc_pace hc_unpaced(const hc_kernels *kernels) {
    return (hc_pace){.kernels = kernels, .whole = true};
}

static inline bool hc_is_whole(const hc_pace *pace) {
    return !HC_CUT_STEPS || pace->whole;
}

// From `from` up to, but without, `to`.
typedef struct hc_range {
    size_t from, to;
} hc_range;

// Which to do of the next `count` pieces, which take `flops` each.
hc_range hc_count_due(hc_pace *pace, size_t count, size_t flops);

static inline hc_range hc_due_range(hc_pace *pace, size_t count, size_t flops) {
    return hc_is_whole(pace) ? (hc_range){0, count} : hc_count_due(pace, count, flops);
}

// Whether to do the next piece, which takes so many operations.
static inline bool hc_due(hc_pace *pace, size_t flops) {
    return hc_is_whole(pace) || hc_count_due(pace, 1, flops).to > 0;
}

// Does some pieces of a job. `scratch` is to be added to any pointer to the job's scratch.
typedef void hc_pieces(const void *job, hc_range pieces, size_t scratch);

// Does the pieces of hc_due_range, side by side if there are threads.
void hc_do_due(hc_pace *pace, size_t count, size_t flops, hc_pieces *run, const void *job);

static inline void hc_do_pieces(hc_pace *pace, size_t count, size_t flops, hc_pieces *run,
                                const void *job) {
    if (!hc_is_whole(pace)) {
        hc_do_due(pace, count, flops, run, job);
    } else if (count > 0) {
        run(job, (hc_range){0, count}, 0);
    }
}

// Ends a call of a job. Returns whether the job is complete; then the next may begin.
static inline bool hc_completes(hc_pace *pace) {
    if (!HC_CUT_STEPS) {
        return true;
    }
    const bool complete = pace->met == pace->done;
    pace->met = 0;
    pace->done = complete ? 0 : pace->done;
    return complete;
}

#endif
