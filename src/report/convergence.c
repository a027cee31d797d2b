// The course of the search: its residuals, and its bound.
#include "certificate/claim.h"
#include "report/html.h"
#include "report/sections.h"

#include <math.h>

enum {
    PLOT_WIDTH = 350,
    PLOT_HEIGHT = 200,
    PLOT_MAX_TICKS = 6
};

typedef struct plot {
    const hc_trace *trace;
    hc_curve first, last; // the curves that it shows
    bool logarithmic;
    double low, high; // of the values, or of their logarithms
} plot;

// The value as the axis measures it; not finite if it has no place there.
static double plot_value(const plot *chart, uint32_t sample, hc_curve curve) {
    const double value = chart->trace->samples[sample].values[curve];
    return chart->logarithmic ? log10(value) : value;
}

// Sets the range. Returns false if there is nothing to draw.
static bool plot_fit(plot *chart) {
    chart->low = HUGE_VAL;
    chart->high = -HUGE_VAL;
    for (uint32_t i = 0; i < chart->trace->count; i++) {
        for (hc_curve curve = chart->first; curve <= chart->last; curve++) {
            const double value = plot_value(chart, i, curve);
            if (isfinite(value)) {
                chart->low = fmin(chart->low, value);
                chart->high = fmax(chart->high, value);
            }
        }
    }
    return isfinite(chart->high - chart->low);
}

// The least of 1, 2 and 5 times a power of ten that cuts `span` into few enough pieces.
static double plot_tick_step(double span) {
    const double least = span / PLOT_MAX_TICKS;
    const double power = pow(10, floor(log10(least)));
    if (least > 5 * power) {
        return 10 * power;
    }
    return least > 2 * power ? 5 * power : (least > power ? 2 : 1) * power;
}

static double plot_x(const plot *chart, double iteration) {
    return PLOT_WIDTH * iteration / chart->trace->samples[chart->trace->count - 1].iteration;
}

static double plot_y(const plot *chart, double value) {
    return PLOT_HEIGHT * (chart->high - value) / (chart->high - chart->low);
}

// Widens the range to whole ticks, and draws them.
static void plot_value_axis(FILE *file, plot *chart) {
    const double least_span = fmax(1e-3 * fabs(chart->high), 1e-300);
    double step = plot_tick_step(fmax(chart->high - chart->low, least_span));
    step = chart->logarithmic ? fmax(step, 1) : step;
    const double bottom = floor(chart->low / step);
    const int ticks = (int)fmax(ceil(chart->high / step) - bottom, 1);
    chart->low = bottom * step;
    chart->high = (bottom + ticks) * step;
    for (int i = 0; i <= ticks; i++) {
        const double value = (bottom + i) * step;
        const double y = plot_y(chart, value);
        fprintf(file, "<path class='grid' d='M0 %.1fH%d'/><text class='end' x='-6' y='%.1f'>", y,
                PLOT_WIDTH, y);
        fprintf(file, chart->logarithmic ? "1e%.0f</text>\n" : "%.6g</text>\n", value);
    }
}

static void plot_iteration_axis(FILE *file, const plot *chart) {
    const uint32_t last = chart->trace->samples[chart->trace->count - 1].iteration;
    const uint64_t step = (uint64_t)fmax(plot_tick_step(last), 1);
    for (uint64_t tick = 0; tick <= last; tick += step) {
        const double x = plot_x(chart, (double)tick);
        fprintf(file, "<path class='grid' d='M%.1f 0V%d'/><text x='%.1f' y='%d'>%u</text>\n", x,
                PLOT_HEIGHT, x, PLOT_HEIGHT + 14, (unsigned)tick);
    }
    fprintf(file, "<text x='%d' y='%d'>iteration</text>\n", PLOT_WIDTH / 2, PLOT_HEIGHT + 32);
}

static void plot_curve(FILE *file, const plot *chart, hc_curve curve, const char *name) {
    const bool first = curve == chart->first;
    const char *style = first ? "first" : "second";
    fprintf(file, "<path class='%s' stroke-linecap='round' d='", style);
    bool begun = false;
    for (uint32_t i = 0; i < chart->trace->count; i++) {
        const double value = plot_value(chart, i, curve);
        if (isfinite(value)) {
            fprintf(file, begun ? "L%.1f %.1f" : "M%.1f %.1fh0",
                    plot_x(chart, chart->trace->samples[i].iteration), plot_y(chart, value));
            begun = true;
        }
    }
    fprintf(file, "'/>\n<text class='start %s' x='%d' y='-16'>%s</text>\n", style, first ? 0 : 120,
            begun ? name : "");
}

static void plot_draw(FILE *file, plot *chart, const char *const *names, const char *caption) {
    fputs("<figure>\n", file);
    hc_svg_open(file, (hc_point){PLOT_WIDTH + 85, PLOT_HEIGHT + 72}, (hc_point){68, 28}, caption);
    plot_value_axis(file, chart);
    plot_iteration_axis(file, chart);
    for (hc_curve curve = chart->first; curve <= chart->last; curve++) {
        plot_curve(file, chart, curve, names[curve]);
    }
    fprintf(file, "</svg>\n<figcaption>%s</figcaption>\n</figure>\n", caption);
}

void hc_report_convergence(FILE *file, const hc_report *report) {
    const hc_trace *trace = report->trace;
    hc_claim claims[HC_MAX_CLAIMS];
    hc_list_claims(&report->verdict->certificate, report->model->time, claims);
    const char *const names[] = {"primal residual", "dual residual", claims[0].bound_key};
    plot residuals = {trace, HC_CURVE_PRIMAL, HC_CURVE_DUAL, true, 0, 0};
    plot bound = {trace, HC_CURVE_ESTIMATE, HC_CURVE_ESTIMATE, false, 0, 0};
    if (!plot_fit(&residuals)) {
        return;
    }
    fputs("<h2>Convergence</h2>\n<div class='row'>\n", file);
    plot_draw(file, &residuals, names, "The residuals of the search.");
    if (claims[0].bound_key && plot_fit(&bound)) {
        bound.logarithmic = bound.low > 0 && bound.high > 30 * bound.low;
        plot_fit(&bound);
        plot_draw(file, &bound, names, "The best feasible point so far, before verification.");
    }
    fputs("</div>\n", file);
}
