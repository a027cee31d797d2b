// Keeps a network certified while one subsystem changes, in the idle time of a control loop.
// The certificate in flash was made on a workstation, with a margin.
#include "idle.h"
#include "search.h"

#include <string.h>

enum {
    PERIOD_TICKS = BARE_CLOCK_HZ / (HC_FLOAT32 ? 50 : 200), // doubles in software take longer
    CHANGING = 2, // the subsystem, and the room for it and its network
    MOST_SUBSYSTEMS = 6,
    MOST_MODES = 3,
    MOST_STATES = 10,
    MOST_SIGNALS = 2
};

// The network as it is now. Only the changing subsystem's matrices are in RAM.
typedef struct live_model {
    hc_model model;
    hc_subsystem subsystems[MOST_SUBSYSTEMS];
    hc_mode modes[MOST_MODES];
    double A[MOST_MODES][MOST_STATES * MOST_STATES];
    double B[MOST_MODES][MOST_STATES * MOST_SIGNALS];
    double C[MOST_MODES][MOST_SIGNALS * MOST_STATES];
} live_model;

static _Alignas(HC_ALIGNMENT) unsigned char memory[PLANT_WORKSPACE_BYTES];
static float speed, integral;
static live_model live;

// A PI controller that brings a simulated motor to unit speed.
static void control(void) {
    const float error = 1.0F - speed;
    integral += 0.2F * error;
    speed += 0.2F * (error + integral - speed);
}

static schedule loop = {
    .control = control, .period_ticks = PERIOD_TICKS, .step_ticks = PERIOD_TICKS / 2};

// target <- factor diag(row, 1, ...) source diag(column, 1, ...)
static const double *rescale(double *target, const double *source, uint32_t rows, uint32_t cols,
                             double factor, double row, double column) {
    for (uint32_t i = 0; i < rows; i++) {
        for (uint32_t j = 0; j < cols; j++) {
            target[i * cols + j] =
                factor * source[i * cols + j] * (i == 0 ? row : 1.0) * (j == 0 ? column : 1.0);
        }
    }
    return target;
}

// The subsystem's actuators are `strength` times as strong, and its first state has a new unit.
static void change(double strength, double unit) {
    const hc_subsystem *old = &plant_model.subsystems[CHANGING];
    const uint32_t n = old->states;
    live.model = plant_model;
    live.model.subsystems =
        memcpy(live.subsystems, plant_model.subsystems, plant_model.subsystem_count * sizeof *old);
    live.subsystems[CHANGING].modes = live.modes;
    for (uint32_t p = 0; p < old->mode_count; p++) {
        const hc_mode *mode = &old->modes[p];
        live.modes[p] = (hc_mode){
            rescale(live.A[p], mode->A, n, n, 1.0, unit, 1.0 / unit),
            rescale(live.B[p], mode->B, n, old->inputs, strength, unit, 1.0),
            rescale(live.C[p], mode->C, old->outputs, n, 1.0, 1.0, 1.0 / unit), mode->D, NULL};
    }
}

static bool has_room(void) {
    const uint32_t count = plant_model.subsystem_count;
    if (count <= CHANGING || count > MOST_SUBSYSTEMS) {
        return false;
    }
    const hc_subsystem *old = &plant_model.subsystems[CHANGING];
    return old->mode_count <= MOST_MODES && old->states <= MOST_STATES &&
           old->inputs <= MOST_SIGNALS && old->outputs <= MOST_SIGNALS;
}

static bool certify(const char *event, const hc_certificate *previous) {
    hc_options options = search_options();
    options.previous = previous;
    return certify_when_idle(&loop, event, &live.model, &options, memory, sizeof memory);
}

int main(void) {
    if (!has_room()) {
        return report_end(HC_LIMIT, "the model does not fit this demonstration");
    }
    change(1.001, 1.0);
    bool certified = certify("drift", &plant_certificate);
    change(1.001, 3.0);
    certified = certified && certify("swap", &plant_certificate) && certify("afresh", NULL);
    report_schedule(&loop);
    report_gain("speed", (double)speed);
    return report_end(certified ? HC_CERTIFIED : HC_NOT_CERTIFIED, "");
}
