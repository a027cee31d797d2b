// The calls that the kernel benchmark times.
#ifndef BENCH_KERNELS_JOBS_H
#define BENCH_KERNELS_JOBS_H

#include "linalg/eigen.h"
#include "linalg/paced.h"

// The operands of a call of size n x k. `input` is a definite matrix of order n, `packed` is its
// packed form and `factor` is the factor of that. Calls write to `output` and `work` only.
typedef struct job {
    const hc_kernels *kernels;
    size_t n, k;
    const hc_real *input, *packed, *factor;
    hc_real *output, *work;
} job;

typedef void (*job_call)(const job *);

// A way to do a job. `restore` renews what `run` destroys, and its time does not count.
typedef struct method {
    job_call run, restore;
} method;

typedef struct subject {
    const char *name, *meaning;
    double (*flops)(double n, double k); // the textbook count, or NULL
    method own, peers[2];                // the faster peer counts
    const unsigned short (*sizes)[2];    // (n, k), until n is 0
} subject;

// Ends with a NULL name.
extern const subject subjects[];

// The entries that `output` and `work` need at order n.
size_t job_room(size_t n);

// Runs independent multiply-adds in the registers that the table uses. Returns their flops.
double run_at_peak(const hc_kernels *kernels);

#endif
