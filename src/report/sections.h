// The sections of the report. Those with an arena return false if it is exhausted.
#ifndef HC_REPORT_SECTIONS_H
#define HC_REPORT_SECTIONS_H

#include "report/report.h"

// The verdict in words, and what it assumes.
void hc_report_verdict(FILE *file, const hc_report *report);

bool hc_report_schedule(FILE *file, const hc_report *report, hc_arena *arena);
bool hc_report_network(FILE *file, const hc_model *model, hc_arena *arena);
void hc_report_machines(FILE *file, const hc_model *model);
void hc_report_convergence(FILE *file, const hc_report *report);

// For an accepted certificate.
void hc_report_proof(FILE *file, const hc_model *model, const hc_certificate *certificate);
bool hc_report_margins(FILE *file, const hc_report *report, hc_arena *arena);

#endif
