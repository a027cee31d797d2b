// Curves over a common axis that starts at 0, as SVG.
#ifndef HC_REPORT_PLOT_H
#define HC_REPORT_PLOT_H

#include "report/html.h"

#include <stdbool.h>

enum {
    HC_PLOT_MAX_CURVES = 2,
    HC_PLOT_LEFT = 68, // the room for the values' axis
    HC_PLOT_RIGHT = 17
};

typedef struct hc_plot {
    double width;
    const char *axis;
    bool counts; // the axis has whole numbers
    bool logarithmic;
    size_t count;                             // of points on each curve
    const double *places;                     // [count], rising to above 0
    const double *curves[HC_PLOT_MAX_CURVES]; // [count], or NULL; NaN where there is no value
    const char *names[HC_PLOT_MAX_CURVES];    // may be the user's text
    double low, high;                         // of the values, or of their logarithms
} hc_plot;

// Sets the range. Returns false if there is nothing to draw.
bool hc_plot_fit(hc_plot *plot);

// Writes one <svg> for a fitted plot. `label` is its text for screen readers.
void hc_plot_draw(FILE *file, hc_plot *plot, const char *label);

#endif
