// Linear modes from a MAT file: matrices with one page a mode, or num and den.
#ifndef HC_READ_MAT_MODEL_H
#define HC_READ_MAT_MODEL_H

#include "read/sample_time.h"
#include "read/written_mode.h"

// These read the document's text. The first makes a whole model. The second sets a subsystem's
// modes and sizes, `written` to its last mode, and `time` to the file's.
bool hc_read_mat_model(hc_document *document, hc_model *model);
bool hc_read_mat_modes(hc_document *document, hc_subsystem *subsystem, hc_written_mode *written,
                       hc_sample_time *time);

#endif
