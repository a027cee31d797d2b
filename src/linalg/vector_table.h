// Template (see vector.h): all the kernels of one instruction set, and their table.

// The others build on these two.
#include "linalg/vector_level1.h"
#include "linalg/vector_product.h"

#include "linalg/vector_cholesky.h"
#include "linalg/vector_eigen.h"
#include "linalg/vector_gram.h"
#include "linalg/vector_qr.h"
#include "linalg/vector_triangular.h"

const hc_kernels VECTOR_TABLE = {
    .name = VECTOR_NAME,
    .product = VECTOR(product),
    .transpose = VECTOR_LAYOUT(transpose),
    .pack = VECTOR_LAYOUT(pack),
    .unpack = VECTOR_LAYOUT(unpack),
    .combine = VECTOR(combine),
    .dot = VECTOR(dot),
    .gram = VECTOR(gram),
    .factor_rows = VECTOR(factor_rows),
    .subtract_panel = VECTOR(subtract_panel),
    .forward = VECTOR(forward),
    .backward = VECTOR(backward),
    .append_rows = VECTOR(append_rows),
    .eigen = {VECTOR(reflect_both), VECTOR(reflect_right), VECTOR(rotate)},
};
