// A witness in words, and as JSON.
#ifndef HC_REPORT_WITNESS_TEXT_H
#define HC_REPORT_WITNESS_TEXT_H

#include "hycert/witness.h"
#include "report/report.h"

typedef struct hc_witness_text {
    char headline[HC_MESSAGE_BYTES];   // such as "0.2031 ≤ gain ≤ 0.2096"
    char detail[4 * HC_MESSAGE_BYTES]; // sentences, each ending in a newline
} hc_witness_text;

// Long sequences and long lists of subsystems are shortened.
void hc_describe_witness(hc_witness_text *text, const hc_witness *witness, const hc_model *model,
                         const hc_verdict *verdict);

// Appends the search's lower bound on the gain, in words.
void hc_append_lower_bound(char *text, size_t capacity, const hc_verdict *verdict);

// Writes one object, with the whole sequence.
void hc_write_witness(FILE *file, const hc_witness *witness, const hc_model *model);

#endif
