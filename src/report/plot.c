#include "report/plot.h"

#include <math.h>

enum {
    PLOT_HEIGHT = 200,
    PLOT_MAX_TICKS = 6
};

// The value as the axis measures it; not finite if it has no place there.
static double plot_value(const hc_plot *plot, size_t curve, size_t point) {
    const double value = plot->curves[curve][point];
    return plot->logarithmic ? log10(value) : value;
}

bool hc_plot_fit(hc_plot *plot) {
    plot->low = HUGE_VAL;
    plot->high = -HUGE_VAL;
    for (size_t curve = 0; curve < HC_PLOT_MAX_CURVES && plot->curves[curve]; curve++) {
        for (size_t i = 0; i < plot->count; i++) {
            const double value = plot_value(plot, curve, i);
            if (isfinite(value)) {
                plot->low = fmin(plot->low, value);
                plot->high = fmax(plot->high, value);
            }
        }
    }
    return isfinite(plot->high - plot->low);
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

static double plot_x(const hc_plot *plot, double place) {
    return plot->width * place / plot->places[plot->count - 1];
}

static double plot_y(const hc_plot *plot, double value) {
    return PLOT_HEIGHT * (plot->high - value) / (plot->high - plot->low);
}

// Widens the range to whole ticks, and draws them.
static void plot_value_axis(FILE *file, hc_plot *plot) {
    const double least_span = fmax(1e-3 * fabs(plot->high), 1e-300);
    double step = plot_tick_step(fmax(plot->high - plot->low, least_span));
    step = plot->logarithmic ? fmax(step, 1) : step;
    const double bottom = floor(plot->low / step);
    const int ticks = (int)fmax(ceil(plot->high / step) - bottom, 1);
    plot->low = bottom * step;
    plot->high = (bottom + ticks) * step;
    for (int i = 0; i <= ticks; i++) {
        const double value = (bottom + i) * step;
        const double y = plot_y(plot, value);
        fprintf(file, "<path class='grid' d='M0 %.1fH%.0f'/><text class='end' x='-6' y='%.1f'>", y,
                plot->width, y);
        fprintf(file, plot->logarithmic ? "1e%.0f</text>\n" : "%.6g</text>\n", value);
    }
}

static void plot_place_axis(FILE *file, const hc_plot *plot) {
    const double last = plot->places[plot->count - 1];
    const double step = fmax(plot_tick_step(last), plot->counts ? 1 : 0);
    for (int i = 0; i <= PLOT_MAX_TICKS && i * step <= last; i++) {
        const double x = plot_x(plot, i * step);
        fprintf(file, "<path class='grid' d='M%.1f 0V%d'/><text x='%.1f' y='%d'>%.10g</text>\n", x,
                PLOT_HEIGHT, x, PLOT_HEIGHT + 14, i * step);
    }
    fprintf(file, "<text x='%.0f' y='%d'>%s</text>\n", plot->width / 2, PLOT_HEIGHT + 32,
            plot->axis);
}

static void plot_curve(FILE *file, const hc_plot *plot, size_t curve) {
    const char *style = curve == 0 ? "first" : "second";
    fprintf(file, "<path class='%s' stroke-linecap='round' d='", style);
    bool begun = false;
    for (size_t i = 0; i < plot->count; i++) {
        const double value = plot_value(plot, curve, i);
        if (isfinite(value)) {
            fprintf(file, begun ? "L%.1f %.1f" : "M%.1f %.1fh0", plot_x(plot, plot->places[i]),
                    plot_y(plot, value));
            begun = true;
        }
    }
    fprintf(file, "'/>\n<text class='start %s' x='%d' y='-16'>", style, curve == 0 ? 0 : 120);
    hc_html_text(file, begun ? plot->names[curve] : "");
    fputs("</text>\n", file);
}

void hc_plot_draw(FILE *file, hc_plot *plot, const char *label) {
    hc_svg_open(file, (hc_point){HC_PLOT_LEFT + plot->width + HC_PLOT_RIGHT, PLOT_HEIGHT + 72},
                (hc_point){HC_PLOT_LEFT, 28}, label);
    plot_value_axis(file, plot);
    plot_place_axis(file, plot);
    for (size_t curve = 0; curve < HC_PLOT_MAX_CURVES && plot->curves[curve]; curve++) {
        plot_curve(file, plot, curve);
    }
    fputs("</svg>\n", file);
}
