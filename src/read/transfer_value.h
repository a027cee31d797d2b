// The JSON forms of "num" and "den": one polynomial, or a matrix of them by rows.
#ifndef HC_READ_TRANSFER_VALUE_H
#define HC_READ_TRANSFER_VALUE_H

#include "read/written_mode.h"

// Reads those of the two that are not NULL into `written`.
bool hc_read_polynomials(hc_document *document, const hc_json *num, const hc_json *den,
                         hc_written_mode *written);

#endif
