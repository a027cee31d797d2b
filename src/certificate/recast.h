// The "recast" of a certificate file: the steps by which its proof writes the model anew.
#ifndef HC_CERTIFICATE_RECAST_H
#define HC_CERTIFICATE_RECAST_H

#include "certificate/values.h"

// The end of its name in C, with "-" for "_", such as "whole-loop".
const char *hc_recasting_name(const hc_recasting *recasting);

// Sets the certificate's `recast`, in lasting memory, once its parts are read.
bool hc_read_recast(hc_certificate_reader *reader, const hc_json *list);

// Writes `, "recast": [...]`.
void hc_write_recast(FILE *file, const hc_model *model, const hc_certificate *certificate);

#endif
