#include "solve/cost.h"

#include "linear/linear.h"

// A search for one part's P and S: 20 factorisations, and 100 iterations.
static double cost_of_part(double states, double signals, double modes) {
    const double unknowns = (states * (states + 1) + signals * (signals + 1)) / 2;
    const double order = states + signals;
    const double factor = unknowns * unknowns * (unknowns / 3 + 20 * modes);
    const double iteration = 8 * unknowns * unknowns + modes * (1e4 + 24 * order * order * order);
    return 20 * factor + 100 * iteration;
}

hc_survey hc_survey_of(const hc_model *model, hc_property property) {
    hc_survey survey = {0};
    hc_subsystem whole = {.inputs = model->inputs, .outputs = model->outputs};
    double signals = (double)model->inputs + model->outputs, modes = 1;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const double own_signals = (double)subsystem->inputs + subsystem->outputs;
        survey.has_contract = survey.has_contract || subsystem->contract;
        const bool follows_machine = model->time == HC_DISCRETE_TIME && subsystem->machine &&
                                     subsystem->switching == HC_SWITCHING_BY_MACHINE;
        survey.has_memory = survey.has_memory || (subsystem->mode_count > 1 &&
                                                  (subsystem->dwell > 0 || follows_machine));
        survey.has_dwell = survey.has_dwell || subsystem->dwell > 0;
        survey.switches = survey.switches || subsystem->mode_count > 1;
        signals += subsystem->contract ? own_signals : 0;
        if (subsystem->mode_count > 0) {
            survey.systems++;
            survey.separable += cost_of_part(subsystem->states, own_signals, subsystem->mode_count);
            whole.states += subsystem->states;
            modes *= modes < UINT32_MAX ? subsystem->mode_count : 1;
        }
    }

    // Past a few subsystems there is a front for each, whose unknowns go as the square of its
    // states.
    const double mean = survey.systems > 0 ? (double)whole.states / survey.systems : 0;
    const double cube = mean * mean * mean;
    survey.coupled =
        3 * survey.separable + (survey.systems > 8 ? survey.systems - 8 : 0) * 5e3 * cube * cube;
    survey.merged = cost_of_part(whole.states, signals, modes);
    survey.whole_loop =
        hc_linear_cost(&(hc_linear_problem){.system = &whole, .property = property});
    return survey;
}
