// Chooses the kernels that this processor can run.
#include "linalg/plain.h"

size_t hc_cholesky_work(size_t n) {
    (void)n;
    return 0;
}

const hc_kernels *hc_kernels_best(void) {
    return &hc_plain_kernels;
}

const hc_kernels *hc_kernels_at(size_t index) {
    return index == 0 ? &hc_plain_kernels : NULL;
}
