// Template (see vector.h): all the kernels of one instruction set, and their table.

// The others build on these two.
#include "linalg/vector_level1.h"
#include "linalg/vector_product.h"

#include "linalg/vector_cholesky.h"
#include "linalg/vector_eigen.h"
#include "linalg/vector_gram.h"
#include "linalg/vector_qr.h"
#include "linalg/vector_triangular.h"

static size_t VECTOR(cholesky)(size_t n, size_t pivots, const hc_real *least, hc_real *G,
                               hc_real *work) {
    hc_pace pace = hc_unpaced(&VECTOR_TABLE);
    hc_cholesky(&pace, n, pivots, least, G, work);
    return hc_dropped_pivots(n, pivots, G);
}

static void VECTOR(eigen)(size_t n, hc_real *A, hc_real *values, hc_real *work) {
    hc_pace pace = hc_unpaced(&VECTOR_TABLE);
    hc_eigen(&pace, n, A, values, work);
}

const hc_kernels VECTOR_TABLE = {
    .cholesky = VECTOR(cholesky),
    .name = VECTOR_NAME,
    .product = VECTOR(product),
    .transpose = hc_avx2_transpose,
    .pack = hc_avx2_pack,
    .unpack = hc_avx2_unpack,
    .combine = VECTOR(combine),
    .dot = VECTOR(dot),
    .gram = VECTOR(gram),
    .factor_rows = VECTOR(factor_rows),
    .subtract_panel = VECTOR(subtract_panel),
    .forward = VECTOR(forward),
    .backward = VECTOR(backward),
    .append_rows = VECTOR(append_rows),
    .eigen = VECTOR(eigen),
    .eigen_steps = {VECTOR(reflect_both), VECTOR(reflect_right), VECTOR(rotate)},
};
