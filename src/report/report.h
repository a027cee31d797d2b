// One self-contained HTML page on a search or a check. It has no script, and loads nothing.
#ifndef HC_REPORT_REPORT_H
#define HC_REPORT_REPORT_H

#include "base/arena.h"
#include "certificate/claim_terms.h"
#include "hycert/witness.h"
#include "report/trace.h"
#include "json/json.h"

#include <stdio.h>

// The outcome of a search or a check.
typedef struct hc_verdict {
    hc_status status;
    hc_certificate certificate; // unless certified, only its properties count
    hc_stability stability;     // what that proves with d = 0
    const char *message;        // or ""
    int digits;                 // of a bound that people read
    const hc_progress *search;  // NULL after a check
    bool interrupted;           // a signal ended the search
    bool tightened;             // the search was asked to meet a lower bound
    bool shows_growth;          // the search ended on a witness of instability
    double seconds;
    size_t workspace_bytes;
} hc_verdict;

typedef struct hc_report {
    const char *title;         // the model's file
    const hc_model *model;     // checked, with named subsystems
    const hc_reading *reading; // what the reader has to say of it
    const hc_verdict *verdict;
    const hc_trace *trace;     // or NULL
    const hc_witness *witness; // what a numerical search found, or NULL
    bool (*is_urgent)(void);   // whether to leave out what takes long; or NULL
} hc_report;

// Returns false if the arena is exhausted. The caller checks `file` for errors.
bool hc_write_report(FILE *file, const hc_report *report, hc_arena *arena);

#endif
