// Users' text and small shapes, for HTML and the SVG within it.
#ifndef HC_REPORT_HTML_H
#define HC_REPORT_HTML_H

#include <stddef.h>
#include <stdio.h>

// Writes `text` so that it stays text, in an element or a quoted attribute.
void hc_html_text(FILE *file, const char *text);

// The same, cut to `characters` with an ellipsis in the middle, since names differ at their ends.
void hc_html_short(FILE *file, const char *text, size_t characters);

typedef struct hc_point {
    double x, y;
} hc_point;

#define HC_FULL_TURN 6.283185307179586

// The point at `distance` from `centre`; angles run clockwise from the right, in radians.
hc_point hc_point_toward(hc_point centre, double angle, double distance);

// Opens an <svg> whose origin is at `origin`. `label` is its text for screen readers.
void hc_svg_open(FILE *file, hc_point size, hc_point origin, const char *label);

// An arrow between the rims of two discs, bent to its left by `bend` times its length. Returns a
// point beside its middle, for a label.
hc_point hc_svg_arrow(FILE *file, const char *style, hc_point from, hc_point to, double radius,
                      double bend);

// An arrow from a disc to itself, on the side of `angle`. Returns a point just beyond it.
hc_point hc_svg_loop(FILE *file, const char *style, hc_point centre, double radius, double angle);

#endif
