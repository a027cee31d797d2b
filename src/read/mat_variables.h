// The variables of a MAT file, and those of them that are the model.
#ifndef HC_READ_MAT_VARIABLES_H
#define HC_READ_MAT_VARIABLES_H

#include "mat/file.h"
#include "read/sample_time.h"
#include "read/written_mode.h"

typedef struct hc_saved_variable {
    hc_mat_variable own;
    size_t key; // its name's index in HC_MODE_KEYS and HC_SAMPLE_TIME_KEYS, or HC_SAVED_OTHER
    struct hc_saved_variable *next;
} hc_saved_variable;

enum {
    HC_SAVED_OTHER = HC_MODE_KEY_COUNT + HC_SAMPLE_TIME_KEY_COUNT
};

// In borrowed memory.
typedef struct hc_saved {
    hc_saved_variable *first;
    size_t count;
    const hc_mat_variable *chosen[HC_MODE_KEY_COUNT]; // or NULL
} hc_saved;

// Lists the variables and chooses those of the model, which is then of one form. Sets the sizes
// that its matrices show, and joins each sample time to `time`.
bool hc_choose_variables(hc_document *document, hc_saved *saved, hc_subsystem *sizes,
                         hc_sample_time *time);

// The shape of a page of matrix `key`. SciPy saves a one-dimensional array as a row, or on request
// as a column. A vector's entries lie in the same order either way, so only its shape is turned.
hc_shape hc_saved_shape(const hc_mat_variable *variable, size_t key, const hc_subsystem *sizes);

#endif
