// num or den in a MAT file: a vector; a cell array of vectors, as tfdata gives; or for num, a
// matrix with a row for each output, as ss2tf gives.
#ifndef HC_READ_MAT_POLYNOMIALS_H
#define HC_READ_MAT_POLYNOMIALS_H

#include "mat/file.h"
#include "read/written_mode.h"

// `key` is HC_MODE_NUM or HC_MODE_DEN.
bool hc_read_mat_polynomials(hc_document *document, const hc_mat_variable *variable, size_t key,
                             hc_polynomials *matrix);

#endif
