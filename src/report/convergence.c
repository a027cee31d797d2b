// The course of the search: its residuals, and its bound.
#include "certificate/claim.h"
#include "report/plot.h"
#include "report/sections.h"

enum {
    CONVERGENCE_WIDTH = 350
};

static void write_figure(FILE *file, hc_plot *plot, const char *caption) {
    fputs("<figure>\n", file);
    hc_plot_draw(file, plot, caption);
    fprintf(file, "<figcaption>%s</figcaption>\n</figure>\n", caption);
}

void hc_report_convergence(FILE *file, const hc_report *report) {
    const hc_trace *trace = report->trace;
    hc_claim claims[HC_MAX_CLAIMS];
    hc_list_claims(&report->verdict->certificate, report->model->time, claims);
    double iterations[HC_TRACE_SAMPLES], values[HC_CURVE_COUNT][HC_TRACE_SAMPLES];
    for (size_t i = 0; i < trace->count; i++) {
        iterations[i] = trace->samples[i].iteration;
        for (size_t curve = 0; curve < HC_CURVE_COUNT; curve++) {
            values[curve][i] = trace->samples[i].values[curve];
        }
    }
    hc_plot bound = {.width = CONVERGENCE_WIDTH,
                     .axis = "iteration",
                     .counts = true,
                     .count = trace->count,
                     .places = iterations,
                     .curves = {values[HC_CURVE_ESTIMATE]},
                     .names = {claims[0].bound_key}};
    hc_plot residuals = bound;
    residuals.logarithmic = true;
    residuals.curves[0] = values[HC_CURVE_PRIMAL];
    residuals.curves[1] = values[HC_CURVE_DUAL];
    residuals.names[0] = "primal residual";
    residuals.names[1] = "dual residual";
    if (!hc_plot_fit(&residuals)) {
        return;
    }
    fputs("<h2>Convergence</h2>\n<div class='row'>\n", file);
    write_figure(file, &residuals, "The residuals of the search.");
    if (claims[0].bound_key && hc_plot_fit(&bound)) {
        bound.logarithmic = bound.low > 0 && bound.high > 30 * bound.low;
        hc_plot_fit(&bound);
        write_figure(file, &bound, "The bound before verification. Each proof starts afresh.");
    }
    fputs("</div>\n", file);
}
