// The network: a ring of named nodes while names fit, and beyond that a map of who feeds whom.
#include "io/quantity.h"
#include "report/html.h"
#include "report/network_graph.h"
#include "report/sections.h"

#include <math.h>

enum {
    RING_MAX_SUBSYSTEMS = 32,
    RING_MAX_UPRIGHT = 14, // more names than this collide unless they point outward
    RING_NAME = 18,
    MAP_MAX_CELLS = 100, // along a side
    MAP_SIDE = 500
};

#define NODE_RADIUS 11.0

typedef struct ring {
    uint32_t subsystems;
    uint32_t places; // the subsystems, then d and z if they have a link
    double radius;
} ring;

static double ring_angle(const ring *layout, uint32_t node) {
    // The outside input comes before the first node, and the outside output after the last. The
    // gap between them is at the bottom.
    uint32_t place = node + (layout->places > layout->subsystems);
    if (node >= layout->subsystems) {
        place = node == layout->subsystems ? 0 : node;
    }
    return HC_FULL_TURN * (0.25 + (place + 0.5) / layout->places);
}

static hc_point ring_point(const ring *layout, uint32_t node) {
    return hc_point_toward((hc_point){0, 0}, ring_angle(layout, node), layout->radius);
}

static void ring_links(FILE *file, const ring *layout, const hc_network_graph *graph,
                       bool integer_side) {
    for (const hc_link *link = graph->links; link < graph->links + graph->link_count; link++) {
        const bool outside = link->from >= graph->subsystems || link->to >= graph->subsystems;
        const char *style = outside ? "outside" : "inside";
        style = integer_side ? "integer" : style;
        const hc_point from = ring_point(layout, link->from);
        if (link->from == link->to) {
            hc_svg_loop(file, style, from, NODE_RADIUS,
                        ring_angle(layout, link->from) + HC_FULL_TURN / 2 + 0.5 * integer_side);
        } else {
            const double bend = layout->places > RING_MAX_UPRIGHT && !outside ? 0.2 : 0.07;
            hc_svg_arrow(file, style, from, ring_point(layout, link->to), NODE_RADIUS,
                         bend + 0.12 * integer_side);
        }
    }
}

static void ring_node(FILE *file, const ring *layout, uint32_t node, const char *style,
                      const char *name) {
    const double angle = ring_angle(layout, node);
    const hc_point centre = ring_point(layout, node);
    const bool upright = layout->places <= RING_MAX_UPRIGHT;
    const bool level = upright && fabs(cos(angle)) < 0.2;
    const hc_point label = hc_point_toward(centre, angle, NODE_RADIUS + (level ? 11 : 6));
    const char *anchor = cos(angle) < 0 ? "end" : "start";
    fprintf(file, "<circle class='%s' cx='%.1f' cy='%.1f' r='%.0f'><title>", style, centre.x,
            centre.y, NODE_RADIUS);
    hc_html_text(file, name);
    fprintf(file, "</title></circle><text class='%s' transform='translate(%.1f %.1f)rotate(%.1f)'>",
            level ? "" : anchor, label.x, label.y,
            upright ? 0 : 360 * atan(tan(angle)) / HC_FULL_TURN);
    hc_html_short(file, name, RING_NAME);
    fputs("</text>\n", file);
}

static bool has_outside(const hc_model *model) {
    return model->inputs + model->outputs > 0 ||
           (model->discrete && model->discrete->inputs + model->discrete->outputs > 0);
}

static void draw_ring(FILE *file, const hc_model *model, const hc_network_graph *graphs) {
    const uint32_t count = model->subsystem_count;
    ring layout = {count, count + (has_outside(model) ? 2 : 0), 0};
    layout.radius = fmin(45 + 15.0 * layout.places, 250);
    const double half = layout.radius + (layout.places > RING_MAX_UPRIGHT ? 110 : 34);
    hc_svg_open(file, (hc_point){2 * layout.radius + 300, 2 * half},
                (hc_point){layout.radius + 150, half}, "The subsystems and their links");
    ring_links(file, &layout, &graphs[0], false);
    ring_links(file, &layout, &graphs[1], true);
    for (uint32_t i = 0; i < count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const char *style = subsystem->mode_count > 0 ? "linear" : "machine";
        ring_node(file, &layout, i, subsystem->contract ? "contract" : style, subsystem->name);
    }
    if (has_outside(model)) {
        ring_node(file, &layout, count, "outside", "input");
        ring_node(file, &layout, count + 1, "outside", "output");
    }
    fprintf(file,
            "</svg>\n<figcaption>An arrow leads from an output to an input.%s%s</figcaption>\n",
            model->discrete ? " Orange marks integer signals, and a machine alone." : "",
            hc_network_count(model).contracts > 0 ? " A dashed node is a contract." : "");
}

typedef struct link_map {
    uint32_t subsystems;
    uint32_t run;   // subsystems in a cell
    uint32_t cells; // along a side; the outside has one more, after a gap
} link_map;

static uint32_t map_cell(const link_map *map, uint32_t node) {
    return node < map->subsystems ? node / map->run : map->cells;
}

static double map_place(const link_map *map, uint32_t cell) {
    return (double)cell * MAP_SIDE / map->cells + (cell == map->cells ? 14 : 0);
}

static void map_links(FILE *file, const link_map *map, const hc_network_graph *graph,
                      const char *style, double share) {
    const double side = share * MAP_SIDE / map->cells;
    uint32_t drawn_in[MAP_MAX_CELLS + 1] = {0}; // for each row, the last column drawn, plus 1
    for (const hc_link *link = graph->links; link < graph->links + graph->link_count; link++) {
        const uint32_t column = map_cell(map, link->from);
        const uint32_t row = map_cell(map, link->to);
        if (drawn_in[row] != column + 1) {
            drawn_in[row] = column + 1;
            fprintf(file, "<rect class='%s' x='%.1f' y='%.1f' width='%.1f' height='%.1f'/>\n",
                    style, map_place(map, column), map_place(map, row), side, side);
        }
    }
}

static void map_axes(FILE *file, const link_map *map, const hc_model *model) {
    for (uint32_t quarter = 0; quarter <= 4; quarter++) {
        const uint32_t node = (map->subsystems - 1) * quarter / 4;
        const double at = (map_cell(map, node) + 0.5) * MAP_SIDE / map->cells;
        fprintf(file, "<path class='grid' d='M0 %.1fH%dM%.1f 0V%d'/>", at, MAP_SIDE, at, MAP_SIDE);
        fprintf(file, "<text class='end' x='-8' y='%.1f'>", at);
        hc_html_short(file, model->subsystems[node].name, RING_NAME);
        fprintf(file, "</text><text x='%.1f' y='-12'>", at);
        hc_html_short(file, model->subsystems[node].name, RING_NAME);
        fputs("</text>\n", file);
    }
    const double outside = map_place(map, map->cells) + 0.5 * MAP_SIDE / map->cells;
    fprintf(file,
            "<text class='end' x='-8' y='%.1f'>output</text>"
            "<text transform='translate(%.1f %d)rotate(90)'>input</text>\n",
            outside, outside + 18, MAP_SIDE / 2);
}

static void draw_map(FILE *file, const hc_model *model, const hc_network_graph *graphs) {
    link_map map = {model->subsystem_count, (model->subsystem_count - 1) / MAP_MAX_CELLS + 1, 0};
    map.cells = (map.subsystems - 1) / map.run + 1;
    hc_svg_open(file, (hc_point){MAP_SIDE + 280, MAP_SIDE + 70}, (hc_point){140, 30},
                "A map of which subsystem feeds which");
    map_axes(file, &map, model);
    map_links(file, &map, &graphs[0], "first", 0.9);
    map_links(file, &map, &graphs[1], "second", 0.6);
    fprintf(file,
            "</svg>\n<figcaption>A mark means that its column feeds its row; orange ones are "
            "integer signals. Each row and column stands for %u subsystem%s, in the file's "
            "order.</figcaption>\n",
            (unsigned)map.run, hc_plural(map.run));
}

bool hc_report_network(FILE *file, const hc_model *model, hc_arena *arena) {
    hc_network_graph graphs[2];
    if (!hc_network_graph_build(&graphs[0], model, false, arena) ||
        !hc_network_graph_build(&graphs[1], model, true, arena)) {
        return false;
    }
    const hc_network_totals totals = hc_network_count(model);
    const bool integers_alone = totals.modes + totals.contracts == 0;
    fprintf(file,
            "<h2>The network</h2>\n<p>%u subsystem%s, with %zu state%s, %zu mode%s and %zu "
            "machine%s in all. Its shape: %s.</p>\n<figure>\n",
            (unsigned)model->subsystem_count, hc_plural(model->subsystem_count), totals.states,
            hc_plural(totals.states), totals.modes, hc_plural(totals.modes), totals.machines,
            hc_plural(totals.machines), hc_network_shape(&graphs[integers_alone]));
    (model->subsystem_count <= RING_MAX_SUBSYSTEMS ? draw_ring : draw_map)(file, model, graphs);
    fputs("</figure>\n", file);
    return true;
}
