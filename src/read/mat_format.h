// Tells MAT files of level 5 from their relatives.
#ifndef HC_READ_MAT_FORMAT_H
#define HC_READ_MAT_FORMAT_H

#include "json/json.h"

// Whether the file is a MAT file, or something that MATLAB, Octave or NumPy saved in place of one.
bool hc_is_meant_as_mat(const char *name, hc_text text);

// Fails unless the document is of level 5, with the line that saves it so.
bool hc_check_mat_format(hc_document *document);

#endif
