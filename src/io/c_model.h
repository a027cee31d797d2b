// A checked model as const C data.
#ifndef HC_IO_C_MODEL_H
#define HC_IO_C_MODEL_H

#include "hycert/model.h"
#include "io/c_writer.h"

// Defines PREFIX_model, and all that it points to.
void hc_c_model(hc_c_writer *writer, const hc_model *model);

#endif
