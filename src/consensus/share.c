#include "consensus/share.h"

size_t hc_share_numbers(size_t signals) {
    return hc_size_multiply(signals, 3 * signals + 1);
}

double *hc_share_open(hc_share *share, uint32_t signals, double *numbers) {
    const size_t square = (size_t)signals * signals;
    *share = (hc_share){.signals = signals};
    share->target = numbers;
    share->supply = numbers + square;
    share->proposal = numbers + 2 * square;
    share->penalty = numbers + 3 * square;
    return numbers + hc_share_numbers(signals);
}

uint32_t hc_local_own_variables(const hc_agent *agent) {
    return agent->program.variable_count - 2;
}

bool hc_local_step_holds(const hc_agent *agent, const hc_share *share) {
    const uint32_t variable = hc_local_own_variables(agent);
    if (!hc_agent_is_solved(agent)) {
        return false;
    }
    hc_agent_write(agent, variable, share->supply);
    const bool holds = hc_admm_is_feasible(&agent->admm);
    hc_agent_write(agent, variable, share->proposal);
    return holds;
}

void hc_local_step_begin(hc_agent *agent, hc_engine *engine, const hc_share *share) {
    const uint32_t supply = hc_local_own_variables(agent);
    if (share->recentre) {
        hc_agent_recentre(agent);
    }
    for (uint32_t v = 0; v <= supply; v++) {
        hc_agent_smooth(agent, v, share->smoothing);
    }
    hc_agent_pull(agent, supply, share->penalty, share->target);
    hc_agent_begin(agent, engine, share->barrier);
}

void hc_local_step_end(const hc_agent *agent, hc_share *share) {
    const uint32_t supply = hc_local_own_variables(agent);
    share->failed = !hc_agent_is_solved(agent);
    share->order = hc_agent_order(agent);
    share->drift = 0;
    for (uint32_t v = 0; v <= supply; v++) {
        share->drift += share->smoothing * hc_agent_drift(agent, v);
    }
    hc_agent_read(agent, supply, share->proposal);
}
