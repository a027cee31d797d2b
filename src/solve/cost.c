#include "solve/cost.h"

// A search for one part's P and S: 20 factorisations, and the iterations.
static double cost_of_part(double states, double signals, double modes) {
    const double unknowns = (states * (states + 1) + signals * (signals + 1)) / 2;
    const double order = states + signals;
    const double factor = unknowns * unknowns * (unknowns / 3 + 20 * modes);
    const double iteration = 8 * unknowns * unknowns + modes * (1e4 + 24 * order * order * order);
    return 20 * factor + HC_COST_ITERATIONS * iteration;
}

hc_survey hc_survey_of(const hc_model *model) {
    hc_survey survey = {0};
    double states = 0, signals = 0, modes = 1;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const double own_signals = (double)subsystem->inputs + subsystem->outputs;
        survey.has_contract = survey.has_contract || subsystem->contract;
        survey.switches = survey.switches || subsystem->mode_count > 1;
        if (subsystem->mode_count > 0) {
            survey.systems++;
            survey.separable += cost_of_part(subsystem->states, own_signals, subsystem->mode_count);
            states += subsystem->states;
            signals += own_signals;
            modes *= modes < UINT32_MAX ? subsystem->mode_count : 1;
        }
    }
    const double order = states + model->inputs + model->outputs;
    survey.merged = cost_of_part(states, signals, modes);
    survey.whole_loop = 1e6 + order * order * (1e4 + 200 * order);
    return survey;
}
