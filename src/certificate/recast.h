// The "recast" of a certificate file: how its proof writes the model anew.
#ifndef HC_CERTIFICATE_RECAST_H
#define HC_CERTIFICATE_RECAST_H

#include "certificate/file.h"
#include "read/name_index.h"

// "coordinates", "whole-loop" or "coupled".
const char *hc_recasting_name(const hc_recasting *recasting);

// Sets the certificate's `recast`, in lasting memory. `names` are the model's subsystems.
bool hc_read_recast(hc_document *document, const hc_name_index *names, const hc_json *object,
                    hc_certificate_file *file);

#endif
