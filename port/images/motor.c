// A speed loop at 1 kHz, whose motor has lost the flywheel that it was certified with. The control
// task identifies the inertia, and the loop is certified again while the task keeps its period.
//
// The model's first subsystem is the motor, with the states (current, speed) and the inputs
// (voltage, load). The second is the task. The speed's row is in proportion to 1 / inertia.
#include "idle.h"
#include "search.h"

enum {
    PERIOD_TICKS = BARE_CLOCK_HZ / 1000,
    SIMULATED_STEPS = 10, // of the motor, in one period
    IDENTIFYING_PERIODS = 50
};

#define TRUE_INERTIA 0.25F // over the certified one

typedef struct drive {
    float current, speed; // the simulated motor
    float integral;       // the task's state
    // For the least squares of: change of speed = impulse / inertia.
    float impulse_squared, impulse_by_change;
} drive;

// The loop as it is now. Only the motor's matrices are in RAM.
typedef struct live_model {
    hc_model model;
    hc_subsystem subsystems[2];
    hc_mode mode;
    double A[4], B[4];
} live_model;

static _Alignas(HC_ALIGNMENT) unsigned char memory[PLANT_WORKSPACE_BYTES];
static drive state;
static live_model live;

// Stands in for the hardware over one period. Returns the integral of the torque, which a drive
// knows from its mean current and speed.
static float simulate(float voltage) {
    const hc_mode *motor = plant_model.subsystems[0].modes;
    const float step = (float)plant_model.tick.most / SIMULATED_STEPS;
    float impulse = 0;
    for (int k = 0; k < SIMULATED_STEPS; k++) {
        const float torque = (float)motor->A[2] * state.current + (float)motor->A[3] * state.speed;
        state.current += step * ((float)motor->A[0] * state.current +
                                 (float)motor->A[1] * state.speed + (float)motor->B[0] * voltage);
        state.speed += step * torque / TRUE_INERTIA;
        impulse += step * torque;
    }
    return impulse;
}

// The model's own controller, which brings the motor to unit speed.
static void control(void) {
    const hc_mode *task = plant_model.subsystems[1].modes;
    const float speed = state.speed, error = 1.0F - speed;
    const float voltage = (float)task->C[0] * state.integral + (float)task->D[0] * error;
    state.integral = (float)task->A[0] * state.integral + (float)task->B[0] * error;
    const float impulse = simulate(voltage);
    state.impulse_squared += impulse * impulse;
    state.impulse_by_change += impulse * (state.speed - speed);
}

static void set_inertia(double inertia) {
    const hc_mode *old = plant_model.subsystems[0].modes;
    for (size_t k = 0; k < 4; k++) {
        live.A[k] = k < 2 ? old->A[k] : old->A[k] / inertia;
        live.B[k] = k < 2 ? old->B[k] : old->B[k] / inertia;
    }
    live.mode = (hc_mode){.A = live.A, .B = live.B, .C = old->C, .D = old->D};
    live.subsystems[0] = plant_model.subsystems[0];
    live.subsystems[0].modes = &live.mode;
    live.subsystems[1] = plant_model.subsystems[1];
    live.model = plant_model;
    live.model.subsystems = live.subsystems;
}

int main(void) {
    static schedule loop = {
        .control = control, .period_ticks = PERIOD_TICKS, .step_ticks = PERIOD_TICKS / 10 * 9};
    const hc_options options = search_options();
    for (int k = 0; k < IDENTIFYING_PERIODS; k++) {
        control();
    }
    const double inertia = (double)(state.impulse_squared / state.impulse_by_change);
    report_gain("inertia", inertia);
    set_inertia(inertia);
    const bool certified =
        certify_when_idle(&loop, "identified", &live.model, &options, memory, sizeof memory);
    report_schedule(&loop);
    report_gain("speed", (double)state.speed);
    return report_end(certified ? HC_CERTIFIED : HC_NOT_CERTIFIED, "");
}
