// Each subsystem's margin: the tightest first, and for many subsystems a strip of them all.
#include "base/sort.h"
#include "io/decimal.h"
#include "report/html.h"
#include "report/margins.h"
#include "report/sections.h"

#include <math.h>

enum {
    ROWS_SHOWN = 12, // more are folded away
    STRIP_WIDTH = 800,
    STRIP_HEIGHT = 120,
    STRIP_MAX_BARS = 200
};

typedef struct margin_table {
    const hc_model *model;
    const hc_certificate *certificate;
    const double *margins;
} margin_table;

// The length of a bar from 0 to 1, on a logarithmic scale.
static double bar_length(double margin) {
    return margin > HC_LEAST_MARGIN ? 1 - log(margin) / log(HC_LEAST_MARGIN) : 0;
}

// Contracts, which have no margin, come last.
static double sort_key(double margin) {
    return margin < 0 ? HUGE_VAL : margin;
}

static bool is_tighter(const void *first, const void *second, const void *context) {
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    const double *margins = context;
    return margins[a] != margins[b] ? sort_key(margins[a]) < sort_key(margins[b]) : a < b;
}

static void write_names(FILE *file, const margin_table *table, uint32_t index, size_t characters) {
    const hc_group group = table->certificate->parts[index].group;
    for (uint32_t i = 0; i < group.count; i++) {
        fputs(i ? " + " : "", file);
        hc_html_short(file, table->model->subsystems[group.members[i]].name, characters);
    }
}

static void write_row(FILE *file, const margin_table *table, uint32_t index) {
    const hc_part_proof *part = &table->certificate->parts[index];
    const double margin = table->margins[index];
    fputs("<tr><td>", file);
    write_names(file, table, index, 80);
    if (margin < 0) {
        fputs("<td colspan='3'>a contract, taken on trust<td>\n", file);
        return;
    }
    fprintf(file, "<td>%u<td>%u<td>%s%s %%<td><div class='bar' style='width:%.0f%%'></div>\n",
            (unsigned)part->states, (unsigned)part->storage_count, margin > 0 ? "" : "&lt; ",
            margin > 0 ? hc_decimal_rounded(100 * margin, 2, HC_ROUND_DOWN).text
                       : hc_decimal_rounded(100 * HC_LEAST_MARGIN, 2, HC_ROUND_NEAREST).text,
            100 * bar_length(margin));
}

static void write_rows(FILE *file, const margin_table *table, const uint32_t *order,
                       uint32_t count) {
    fputs("<table>\n<tr><th>Subsystem<th>States<th>Matrices P<th>Margin<th>on a log scale\n", file);
    for (uint32_t i = 0; i < count; i++) {
        write_row(file, table, order[i]);
    }
    fputs("</table>\n", file);
}

static void strip_axes(FILE *file, const margin_table *table) {
    static const char *const levels[] = {"1e-6 %", "1e-4 %", "0.01 %", "1 %", "100 %"};
    for (int i = 0; i < 5; i++) {
        const int y = STRIP_HEIGHT - i * STRIP_HEIGHT / 4;
        fprintf(file,
                "<path class='grid' d='M0 %dH%d'/><text class='end' x='-6' y='%d'>%s</text>\n", y,
                STRIP_WIDTH, y, levels[i]);
    }
    fprintf(file, "<text class='start' y='%d'>", STRIP_HEIGHT + 14);
    write_names(file, table, 0, 24);
    fprintf(file, "</text><text class='end' x='%d' y='%d'>", STRIP_WIDTH, STRIP_HEIGHT + 14);
    write_names(file, table, table->certificate->part_count - 1, 24);
    fputs("</text>\n", file);
}

static void draw_strip(FILE *file, const margin_table *table) {
    const uint32_t count = table->certificate->part_count;
    const uint32_t run = (count - 1) / STRIP_MAX_BARS + 1;
    const uint32_t bars = (count - 1) / run + 1;
    fputs("<figure>\n", file);
    hc_svg_open(file, (hc_point){STRIP_WIDTH + 70, STRIP_HEIGHT + 36}, (hc_point){60, 10},
                "All margins");
    strip_axes(file, table);
    for (uint32_t bar = 0; bar < bars; bar++) {
        uint32_t least = bar * run;
        for (uint32_t i = least + 1; i < count && i < (bar + 1) * run; i++) {
            least = is_tighter(&i, &least, table->margins) ? i : least;
        }
        const double height = fmax(STRIP_HEIGHT * bar_length(table->margins[least]), 2);
        fprintf(file, "<rect class='first' x='%.1f' y='%.1f' width='%.1f' height='%.1f'><title>",
                (double)STRIP_WIDTH * bar / bars, STRIP_HEIGHT - height, 0.8 * STRIP_WIDTH / bars,
                height);
        write_names(file, table, least, 80);
        fputs("</title></rect>\n", file);
    }
    fputs("</svg>\n<figcaption>All margins, in the certificate's order.", file);
    if (run > 1) {
        fprintf(file, " A bar shows the least of %u.", (unsigned)run);
    }
    fputs("</figcaption>\n</figure>\n", file);
}

// Other recasts change what a part's signals are, or check it in more than one model.
static bool has_margins(const hc_certificate *certificate) {
    for (const hc_recast *recast = certificate->recast; recast; recast = recast->earlier) {
        if (recast->recasting != &hc_recast_coordinates && recast->recasting != &hc_recast_graphs &&
            recast->recasting != &hc_recast_decay) {
            return false;
        }
    }
    return true;
}

bool hc_report_margins(FILE *file, const hc_report *report, hc_arena *arena) {
    const hc_model *model = report->model;
    const hc_certificate *certificate = &report->verdict->certificate;
    const uint32_t count = certificate->part_count;
    if (certificate->property == HC_PROPERTY_NONE) {
        return true;
    }
    if (!has_margins(certificate)) {
        fputs("<h2>Margins</h2>\n<p>There are none to show: in this proof the supply rates are "
              "not on the subsystems' own signals.</p>\n",
              file);
        return true;
    }
    const margin_table table = {model, certificate,
                                hc_part_margins(model, certificate, report->is_urgent, arena)};
    uint32_t *order = HC_TAKE(arena, uint32_t, count);
    if (!order) {
        return false;
    }
    if (!table.margins) {
        fputs("<h2>Margins</h2>\n<p>They are left out, since the run had to stop. <code>hycert "
              "verify --report</code> finds them.</p>\n",
              file);
        return true;
    }
    for (uint32_t i = 0; i < count; i++) {
        order[i] = i;
    }
    hc_sort_distinct(order, count, sizeof *order, is_tighter, table.margins);
    fputs(
        "<h2>Margins</h2>\n<p>By how much a subsystem's outputs may grow or shrink before its "
        "part of this certificate fails. The tightest come first. A bound near its optimum leaves "
        "little room; <code>--margin</code> trades some of the bound for more.</p>\n",
        file);
    if (count > ROWS_SHOWN) {
        draw_strip(file, &table);
    }
    write_rows(file, &table, order, count < ROWS_SHOWN ? count : ROWS_SHOWN);
    if (count > ROWS_SHOWN) {
        fprintf(file, "<details><summary>The other %u</summary>\n", (unsigned)(count - ROWS_SHOWN));
        write_rows(file, &table, order + ROWS_SHOWN, count - ROWS_SHOWN);
        fputs("</details>\n", file);
    }
    return true;
}
