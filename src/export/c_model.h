// A checked model as const C data.
#ifndef HC_EXPORT_C_MODEL_H
#define HC_EXPORT_C_MODEL_H

#include "export/c_writer.h"
#include "hycert/model.h"

// Defines PREFIX_model, and all that it points to.
void hc_c_model(hc_c_writer *writer, const hc_model *model);

#endif
