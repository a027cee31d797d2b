#include "report/html.h"

#include "io/text_file.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define ARROW_HEAD 7.0

// Passes up to `characters` of [text, end), and writes them unless `file` is NULL.
static const char *html_pass(FILE *file, const char *text, const char *end, size_t characters) {
    for (; text < end && characters > 0; characters--) {
        const size_t length = hc_character_length(text, end);
        if (file && (length == 0 || ((unsigned char)*text < ' ' && *text != '\n'))) {
            fputs("&#xFFFD;", file);
        } else if (file && strchr("<>&\"'", *text)) {
            fprintf(file, "&#%d;", *text);
        } else if (file) {
            fwrite(text, 1, length, file);
        }
        text += length > 0 ? length : 1;
    }
    return text;
}

void hc_html_text(FILE *file, const char *text) {
    html_pass(file, text, text + strlen(text), SIZE_MAX);
}

void hc_html_short(FILE *file, const char *text, size_t characters) {
    const char *end = text + strlen(text);
    size_t count = 0;
    for (const char *next = text; next < end; next = html_pass(NULL, next, end, 1)) {
        count++;
    }
    if (count > characters) {
        text = html_pass(file, text, end, characters / 2);
        text = html_pass(NULL, text, end, count - characters + 1);
        fputs("&hellip;", file);
    }
    html_pass(file, text, end, SIZE_MAX);
}

hc_point hc_point_toward(hc_point centre, double angle, double distance) {
    return (hc_point){centre.x + distance * cos(angle), centre.y + distance * sin(angle)};
}

static double html_angle(hc_point from, hc_point to) {
    return atan2(to.y - from.y, to.x - from.x);
}

void hc_svg_open(FILE *file, hc_point size, hc_point origin, const char *label) {
    fprintf(file, "<svg viewBox='%.0f %.0f %.0f %.0f' width='%.0f' role='img' aria-label='%s'>\n",
            -origin.x, -origin.y, size.x, size.y, size.x, label);
}

// Ends a path at `tip` with an open arrow head, for a line that comes from `behind`.
static void html_arrow_head(FILE *file, hc_point behind, hc_point tip) {
    const double back = html_angle(tip, behind);
    const hc_point left = hc_point_toward(tip, back + 0.4, ARROW_HEAD);
    const hc_point right = hc_point_toward(tip, back - 0.4, ARROW_HEAD);
    fprintf(file, " %.1f %.1fM%.1f %.1fL%.1f %.1f %.1f %.1f'/>\n", tip.x, tip.y, left.x, left.y,
            tip.x, tip.y, right.x, right.y);
}

hc_point hc_svg_arrow(FILE *file, const char *style, hc_point from, hc_point to, double radius,
                      double bend) {
    const hc_point middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    const double left = html_angle(from, to) - HC_FULL_TURN / 4;
    const double offset = bend * hypot(to.x - from.x, to.y - from.y);
    const hc_point control = hc_point_toward(middle, left, offset);
    const hc_point tail = hc_point_toward(from, html_angle(from, control), radius);
    fprintf(file, "<path class='%s' d='M%.1f %.1fQ%.1f %.1f", style, tail.x, tail.y, control.x,
            control.y);
    html_arrow_head(file, control, hc_point_toward(to, html_angle(to, control), radius + 1));
    return hc_point_toward(middle, left, offset / 2 + 12);
}

hc_point hc_svg_loop(FILE *file, const char *style, hc_point centre, double radius, double angle) {
    const double reach = radius + 34;
    const hc_point tail = hc_point_toward(centre, angle - 0.4, radius);
    const hc_point out = hc_point_toward(centre, angle - 0.45, reach);
    const hc_point in = hc_point_toward(centre, angle + 0.45, reach);
    fprintf(file, "<path class='%s' d='M%.1f %.1fC%.1f %.1f %.1f %.1f", style, tail.x, tail.y,
            out.x, out.y, in.x, in.y);
    html_arrow_head(file, in, hc_point_toward(centre, angle + 0.4, radius + 1));
    return hc_point_toward(centre, angle, reach + 2);
}
