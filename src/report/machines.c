// Each distinct machine, as a state diagram.
#include "base/text.h"
#include "io/quantity.h"
#include "report/html.h"
#include "report/sections.h"
#include "report/witness_steps.h"

#include <math.h>
#include <string.h>

enum {
    MACHINES_DRAWN = 8,
    STATES_DRAWN = 12,
    STATE_NAME = 7,
    ARROW_LABEL = 16,
    LABEL_BYTES = 128
};

#define STATE_RADIUS 29.0

typedef struct machine_kind {
    const hc_subsystem *first;
    uint32_t users;
} machine_kind;

static bool machines_match(const hc_machine *a, const hc_machine *b) {
    if (a == b) {
        return true;
    }
    bool same = a->state_count == b->state_count && a->initial == b->initial &&
                a->inputs == b->inputs && a->transition_count == b->transition_count &&
                !a->state_names == !b->state_names;
    for (uint32_t i = 0; same && a->state_names && i < a->state_count; i++) {
        same = strcmp(a->state_names[i], b->state_names[i]) == 0;
    }
    for (uint32_t i = 0; same && i < a->transition_count; i++) {
        const hc_transition *s = &a->transitions[i];
        const hc_transition *t = &b->transitions[i];
        same = s->from == t->from && s->to == t->to && s->output == t->output &&
               (a->inputs == 0 || memcmp(s->input, t->input, a->inputs * sizeof *s->input) == 0);
    }
    return same;
}

static double state_angle(const hc_machine *machine, uint32_t state) {
    return HC_FULL_TURN * (0.5 + (double)state / machine->state_count);
}

// Lists "input/output" for each transition between two states.
static void label_transitions(char *label, const hc_subsystem *owner, uint32_t from, uint32_t to) {
    const hc_machine *machine = owner->machine;
    for (uint32_t i = 0; i < machine->transition_count; i++) {
        const hc_transition *transition = &machine->transitions[i];
        if (transition->from != from || transition->to != to) {
            continue;
        }
        hc_append(label, LABEL_BYTES, "%s", *label ? "; " : "");
        for (uint32_t k = 0; k < machine->inputs; k++) {
            hc_append(label, LABEL_BYTES, "%s%d", k ? "," : "", (int)transition->input[k]);
        }
        hc_append(label, LABEL_BYTES, "%s", machine->inputs > 0 ? "/" : "");
        if (owner->has_misses) {
            hc_append_mode(label, LABEL_BYTES, owner, (uint32_t)transition->output);
        } else {
            hc_append(label, LABEL_BYTES, "%d", (int)transition->output);
        }
    }
}

static void draw_transitions(FILE *file, const hc_subsystem *owner, const hc_point *centres,
                             uint32_t from, uint32_t to) {
    char label[LABEL_BYTES] = "";
    label_transitions(label, owner, from, to);
    if (!*label) {
        return;
    }
    const double angle = state_angle(owner->machine, from);
    const char *anchor = "";
    hc_point at;
    if (from == to) {
        at = hc_svg_loop(file, "inside", centres[from], STATE_RADIUS, angle);
        if (fabs(cos(angle)) > 0.6) {
            anchor = cos(angle) < 0 ? "end" : "start";
        }
    } else {
        at = hc_svg_arrow(file, "inside", centres[from], centres[to], STATE_RADIUS, 0.16);
    }
    fprintf(file, "<text class='label %s' x='%.1f' y='%.1f'><title>%s</title>", anchor, at.x, at.y,
            label);
    hc_html_short(file, label, ARROW_LABEL);
    fputs("</text>\n", file);
}

static void draw_state(FILE *file, const hc_machine *machine, uint32_t state, hc_point centre) {
    char number[LABEL_BYTES] = "";
    hc_append(number, sizeof number, "%u", (unsigned)state);
    const char *name = machine->state_names ? machine->state_names[state] : number;
    fputs("<g><title>", file);
    hc_html_text(file, name);
    fprintf(file,
            "</title><circle class='machine%s' cx='%.1f' cy='%.1f' r='%.0f'/>"
            "<text x='%.1f' y='%.1f'>",
            state == machine->initial ? " initial" : "", centre.x, centre.y, STATE_RADIUS, centre.x,
            centre.y);
    hc_html_short(file, name, STATE_NAME);
    fputs("</text></g>\n", file);
}

static void draw_machine(FILE *file, const hc_subsystem *owner) {
    const hc_machine *machine = owner->machine;
    const uint32_t count = machine->state_count;
    const double radius = count == 1 ? 0 : 42 + 17.0 * count;
    const hc_point half = {radius + 125, count <= 2 ? 50 : radius + 74};
    hc_point centres[STATES_DRAWN];
    for (uint32_t state = 0; state < count; state++) {
        centres[state] = hc_point_toward((hc_point){0, 0}, state_angle(machine, state), radius);
    }
    hc_svg_open(file, (hc_point){2 * half.x, 2 * half.y}, half, "A state diagram");
    for (uint32_t from = 0; from < count; from++) {
        for (uint32_t to = 0; to < count; to++) {
            draw_transitions(file, owner, centres, from, to);
        }
        draw_state(file, machine, from, centres[from]);
    }
    fputs("</svg>\n", file);
}

static void write_kind(FILE *file, const machine_kind *kind) {
    const hc_machine *machine = kind->first->machine;
    const bool drawn = machine->state_count <= STATES_DRAWN;
    fputs("<figure>\n", file);
    if (drawn) {
        draw_machine(file, kind->first);
    }
    fputs("<figcaption style='margin:auto'><i>", file);
    hc_html_short(file, kind->first->name, 40);
    fputs("</i>", file);
    if (kind->users > 1) {
        fprintf(file, " and %u more", (unsigned)(kind->users - 1));
    }
    fprintf(file, ": %u state%s, %u transition%s%s</figcaption>\n</figure>\n",
            (unsigned)machine->state_count, hc_plural(machine->state_count),
            (unsigned)machine->transition_count, hc_plural(machine->transition_count),
            drawn ? "" : "; too many to draw");
}

void hc_report_machines(FILE *file, const hc_model *model) {
    machine_kind kinds[MACHINES_DRAWN];
    uint32_t count = 0;
    uint32_t others = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        if (!subsystem->machine) {
            continue;
        }
        uint32_t kind = 0;
        while (kind < count && !machines_match(kinds[kind].first->machine, subsystem->machine)) {
            kind++;
        }
        if (kind < count) {
            kinds[kind].users++;
        } else if (count < MACHINES_DRAWN) {
            kinds[count++] = (machine_kind){subsystem, 1};
        } else {
            others++;
        }
    }
    if (count == 0) {
        return;
    }
    fputs("<h2>The machines</h2>\n<p>Arrows are marked input/output, or with the output alone. The "
          "initial state has a thick rim.</p>\n<div class='row'>\n",
          file);
    for (uint32_t kind = 0; kind < count; kind++) {
        write_kind(file, &kinds[kind]);
    }
    fputs("</div>\n", file);
    if (others > 0) {
        fprintf(file, "<p>Not drawn: the machines of %u more subsystem%s.</p>\n", (unsigned)others,
                hc_plural(others));
    }
}
