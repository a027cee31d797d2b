// Linear modes from a MAT file: A, B, C and D, with one page a mode, and Ts.
#ifndef HC_READ_MAT_MODEL_H
#define HC_READ_MAT_MODEL_H

#include "hycert/model.h"
#include "json/json.h"

#define HC_SAMPLE_TIMES "a sample time: 0 for continuous time, and -1 or above 0 for discrete time"

// MATLAB's convention. Returns false for a value that is none of HC_SAMPLE_TIMES.
bool hc_time_of_sample_time(double sample_time, hc_time *time);

// Whether the file is a MAT file, or something that MATLAB or Octave saved in place of one.
bool hc_is_meant_as_mat(const char *name, hc_text text);

// These read the document's text. The first makes a whole model. The second sets a subsystem's
// modes and sizes, and `sample_time` to Ts, or to NaN if there is none.
bool hc_read_mat_model(hc_document *document, hc_model *model);
bool hc_read_mat_modes(hc_document *document, hc_subsystem *subsystem, double *sample_time);

#endif
