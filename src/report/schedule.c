// The worst schedule that a search found, and the network's response to it.
#include "base/text.h"
#include "model/check.h"
#include "report/plot.h"
#include "report/response.h"
#include "report/sections.h"
#include "report/witness_steps.h"

#include <math.h>
#include <string.h>

enum {
    SCHEDULE_WIDTH = 780,
    SCHEDULE_ROWS = 8,
    SCHEDULE_ROW_HEIGHT = 22,
    SCHEDULE_MOST_CELLS = 400,
    SCHEDULE_LETTER_WIDTH = 7
};

static const char *cell_fill(const hc_subsystem *subsystem, uint32_t mode) {
    static const char *const fills[] = {"#dbe8f8", "#cdebd6", "#e5d8f3", "#f6eab0"};
    const bool is_miss = subsystem->has_misses && mode + 1 == subsystem->mode_count;
    return is_miss ? "#f9b878" : fills[mode % (sizeof fills / sizeof fills[0])];
}

static void draw_cell(FILE *file, const hc_subsystem *subsystem, uint32_t mode, hc_point corner,
                      double width) {
    char name[HC_NAME_BYTES] = "";
    hc_append_mode(name, sizeof name, subsystem, mode);
    fprintf(file,
            "<rect x='%.1f' y='%.0f' width='%.1f' height='%d' fill='%s' stroke='#fff'>"
            "<title>",
            corner.x, corner.y, width, SCHEDULE_ROW_HEIGHT, cell_fill(subsystem, mode));
    hc_html_text(file, name);
    fputs("</title></rect>\n", file);
    if (width >= (double)strlen(name) * SCHEDULE_LETTER_WIDTH) {
        fprintf(file, "<text x='%.1f' y='%.0f'>", corner.x + width / 2,
                corner.y + SCHEDULE_ROW_HEIGHT / 2.0);
        hc_html_text(file, name);
        fputs("</text>\n", file);
    }
}

// One cell for each step, or for each job of a task.
static uint32_t cells_of_step(const hc_witness *witness, uint32_t step,
                              const hc_subsystem *subsystem) {
    if (subsystem->is_digital) {
        return hc_step_rounds(witness, step);
    }
    return subsystem->has_misses ? (uint32_t)fmax(hc_step_duration(witness, step), 1) : 1;
}

static void draw_row(FILE *file, const hc_report *report, uint32_t index, double y, double end) {
    const hc_witness *witness = report->witness;
    const hc_subsystem *subsystem = &report->model->subsystems[index];
    fprintf(file, "<text class='end' x='-6' y='%.0f'>", y + SCHEDULE_ROW_HEIGHT / 2.0);
    hc_html_short(file, subsystem->name, 9);
    fputs("</text>\n", file);
    double time = 0;
    for (uint32_t k = 0, cells = 0; time < end * (1 - 1e-9) && cells < SCHEDULE_MOST_CELLS; k++) {
        const uint32_t step = k % witness->step_count;
        const double duration = hc_step_duration(witness, step);
        const uint32_t jobs = cells_of_step(witness, step, subsystem);
        const bool has_room = jobs <= SCHEDULE_MOST_CELLS * duration / end;
        const uint32_t rounds = has_room ? jobs : 1;
        const double length = duration / rounds;
        for (uint32_t round = 0; round < rounds && cells < SCHEDULE_MOST_CELLS; round++, cells++) {
            draw_cell(file, subsystem, witness->steps[step].modes[index],
                      (hc_point){SCHEDULE_WIDTH * time / end, y}, SCHEDULE_WIDTH * length / end);
            time += length;
        }
    }
}

// The subsystems that change their mode, or that show the ticks.
static uint32_t list_rows(const hc_report *report, uint32_t *rows) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < report->model->subsystem_count && count < SCHEDULE_ROWS; i++) {
        if (report->witness->steps[0].modes[i] != HC_NO_MODE &&
            (report->model->subsystems[i].is_digital || hc_changes_mode(report->witness, i))) {
            rows[count++] = i;
        }
    }
    return count;
}

static void draw_response(FILE *file, const hc_report *report, const hc_response *response) {
    const bool is_discrete = report->model->time == HC_DISCRETE_TIME;
    char name[HC_MESSAGE_BYTES] = "";
    if (response->is_forced) {
        hc_append(name, sizeof name, "z[%u]", (unsigned)response->entry);
    } else {
        hc_append(name, sizeof name, "x[%u] of ", (unsigned)response->entry);
        hc_append_name(name, sizeof name, report->model, response->subsystem);
    }
    hc_plot plot = {.width = SCHEDULE_WIDTH,
                    .axis = is_discrete ? "tick" : "time",
                    .counts = is_discrete,
                    .count = response->count,
                    .places = response->times,
                    .curves = {response->values},
                    .names = {name}};
    if (hc_plot_fit(&plot)) {
        hc_plot_draw(file, &plot, "The response");
    }
}

static void write_caption(FILE *file, const hc_report *report, const hc_response *response,
                          bool has_misses) {
    fputs("<figcaption>", file);
    if (response->count == 0) {
        fputs("One period of the schedule. It or the network is too large to draw the response.",
              file);
    } else if (response->is_forced) {
        fprintf(file,
                "The schedule, and the response from rest to d[%u] = cos(%.4g t). The worst input "
                "also varies with the schedule, and gives more.",
                (unsigned)response->input, report->witness->frequency);
    } else {
        fputs("The schedule, and the worst motion under it with d at zero.", file);
    }
    fputs(has_misses ? " Misses are orange." : "", file);
    fputs(" This is numerical, and not verified.</figcaption>\n", file);
}

bool hc_report_schedule(FILE *file, const hc_report *report, hc_arena *arena) {
    const hc_witness *witness = report->witness;
    uint32_t rows[SCHEDULE_ROWS];
    const uint32_t count =
        witness && witness->kind != HC_WITNESS_NONE ? list_rows(report, rows) : 0;
    if (count == 0) {
        return true;
    }
    const hc_response response = hc_simulate_response(report->model, witness, arena);
    const double end =
        response.count > 0 ? response.times[response.count - 1] : hc_witness_period(witness);
    fputs("<h2>The worst schedule that was found</h2>\n<figure>\n", file);
    hc_svg_open(file,
                (hc_point){HC_PLOT_LEFT + SCHEDULE_WIDTH + HC_PLOT_RIGHT,
                           (double)count * SCHEDULE_ROW_HEIGHT},
                (hc_point){HC_PLOT_LEFT, 0}, "The schedule");
    bool has_misses = false;
    for (uint32_t row = 0; row < count; row++) {
        has_misses = has_misses || report->model->subsystems[rows[row]].has_misses;
        draw_row(file, report, rows[row], (double)row * SCHEDULE_ROW_HEIGHT, end);
    }
    fputs("</svg>\n", file);
    if (response.count > 0) {
        draw_response(file, report, &response);
    }
    write_caption(file, report, &response, has_misses);
    fputs("</figure>\n", file);
    return !arena->exhausted;
}
