// A verified certificate as const C data, and the pieces of it that options have too.
#ifndef HC_EXPORT_C_CERTIFICATE_H
#define HC_EXPORT_C_CERTIFICATE_H

#include "export/c_writer.h"
#include "hycert/certificate.h"

// Defines PREFIX_certificate, and all that it points to.
void hc_c_certificate(hc_c_writer *writer, const hc_certificate *certificate);

// Writes a line `LEADproperty = HC_... END` for each of the two.
void hc_c_properties(const hc_c_writer *writer, const char *lead, const char *end,
                     hc_property property, hc_discrete_property discrete);

// Defines a chain, the earliest first, and names its last. `part_count` is that of any tick_parts.
hc_c_object hc_c_recasts(hc_c_writer *writer, const hc_recast *last, uint32_t part_count);

hc_c_object hc_c_groups(hc_c_writer *writer, const hc_group *groups, uint32_t count);

#endif
