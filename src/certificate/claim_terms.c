#include "certificate/claim_terms.h"

#include "base/text.h"
#include "io/decimal.h"
#include "model/check.h"
#include "model/machine.h"
#include "verify/form.h"

enum {
    TERMS_NAMES_LISTED = 4,
    TERMS_DIGITS = 9
};

// Whether the supply rate is never positive at d = 0: its block on z, less the rows that are zero,
// must be negative definite in exact arithmetic.
static bool terms_supply_gives_nothing(const hc_model *model, hc_arena *arena) {
    const size_t outputs = model->outputs, stride = model->inputs + outputs;
    const double *block = model->supply + model->inputs * (stride + 1);
    double *theta = HC_BORROW(arena, double, outputs *outputs);
    hc_form form = {.entries = HC_BORROW(arena, hc_tracked, outputs * (outputs + 1) / 2),
                    .sum = HC_BORROW(arena, hc_tracked, outputs),
                    .scale = HC_BORROW(arena, double, outputs),
                    .margin = HC_BORROW(arena, double, outputs)};
    if (arena->exhausted) {
        return false;
    }
    for (size_t i = 0; i < outputs; i++) {
        bool is_zero = true;
        for (size_t j = 0; j < outputs; j++) {
            theta[i * outputs + j] = block[i * stride + j];
            is_zero = is_zero && block[i * stride + j] == 0;
        }
        theta[i * (outputs + 1)] -= is_zero;
    }
    hc_form_begin(&form, model->outputs);
    hc_form_add_leading(&form, -1, theta, model->outputs);
    return hc_form_is_definite(&form);
}

// The storage rises by less than W(0, z), so it falls only if that is never positive. Under a
// contract that holds only over time it may rise for a while, which gives no rate. The contracts
// that a slope becomes hold at each tick, since their delay lines are part of the storage.
hc_stability hc_stability_of(const hc_model *model, const hc_certificate *certificate,
                             hc_arena arena) {
    bool has_states = false, has_rate = true;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        has_states = has_states || model->subsystems[i].states > 0;
        has_rate = has_rate && (!model->subsystems[i].contract || model->subsystems[i].is_instant);
    }
    const hc_property property = certificate->property;
    if (property == HC_PROPERTY_NONE || (!has_states && has_rate)) {
        return HC_STABILITY_MOOT;
    }
    if ((property == HC_OUTPUT_PASSIVITY && certificate->bound < 0) ||
        (property == HC_SUPPLY && !terms_supply_gives_nothing(model, &arena))) {
        return HC_STABILITY_UNPROVED;
    }
    return has_rate ? HC_STABILITY_EXPONENTIAL : HC_STABILITY_ASYMPTOTIC;
}

const char *hc_stability_name(hc_stability stability) {
    static const char *const names[] = {NULL, "not-proved", "asymptotic", "exponential"};
    return names[stability];
}

const char *hc_stability_text(hc_stability stability) {
    static const char *const texts[] = {
        NULL, "this does not prove stability, since the claim may supply energy with no input",
        "with no input every signal has finite energy, and the linear states tend to zero",
        "with no input the states decay exponentially"};
    return texts[stability];
}

const char *hc_time_name(const hc_model *model) {
    return model->time == HC_DISCRETE_TIME ? "discrete" : "continuous";
}

void hc_append_clock(char *text, size_t capacity, const hc_model *model) {
    hc_append(text, capacity, "a tick every %s",
              hc_decimal_rounded(model->tick.least, TERMS_DIGITS, HC_ROUND_NEAREST).text);
    if (model->tick.most > model->tick.least) {
        hc_append(text, capacity, " to %s",
                  hc_decimal_rounded(model->tick.most, TERMS_DIGITS, HC_ROUND_NEAREST).text);
    }
}

static bool terms_is_digital(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return subsystem->is_digital;
}

static bool terms_flows(const hc_model *model, const hc_subsystem *subsystem) {
    return model->time == HC_CONTINUOUS_TIME && !subsystem->is_digital;
}

static bool terms_follows_machine(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return hc_is_switched_by_machine(subsystem);
}

// The machine of a task with one mode only counts its misses, which its timing states.
static bool terms_has_own_machine(const hc_model *model, const hc_subsystem *subsystem) {
    return terms_follows_machine(model, subsystem) &&
           !(subsystem->has_misses && subsystem->mode_count == 2);
}

static bool terms_waits_for_machine(const hc_model *model, const hc_subsystem *subsystem) {
    return terms_flows(model, subsystem) && hc_is_switched_by_machine(subsystem);
}

static bool terms_switches_freely(const hc_model *model, const hc_subsystem *subsystem) {
    return subsystem->mode_count > 1 && !terms_follows_machine(model, subsystem);
}

static bool terms_keeps_state(const hc_model *model, const hc_subsystem *subsystem) {
    return terms_flows(model, subsystem) && subsystem->mode_count > 1 && subsystem->states > 0;
}

static bool terms_has_dwell_time(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return subsystem->mode_count > 1 && subsystem->dwell > 0;
}

static bool terms_is_contract(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return subsystem->contract;
}

static bool terms_has_machine(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return subsystem->machine;
}

const hc_assumption hc_assumptions[] = {
    {false, false, terms_is_digital,
     "a job samples its input at a tick of the one clock, takes no time but for its stated delay, "
     "and its output is held until the next tick. The claim holds between the ticks too"},
    {false, false, terms_has_own_machine,
     "only the modes that the machine can output occur, whatever its inputs are"},
    {false, true, terms_waits_for_machine,
     "the machine's first transition is at time 0, so no mode comes before it"},
    {false, false, terms_switches_freely, "any of the modes may occur, in any order"},
    {false, false, terms_keeps_state, "the state does not jump when the mode changes"},
    {false, false, terms_has_dwell_time,
     "at least the stated dwell time passes between two changes of mode"},
    {false, false, terms_is_contract,
     "the real part keeps its contract. That is taken on trust, and nothing is claimed about the "
     "part's own states. The claim covers every solution of the network, and does not say that "
     "there is one, or only one"},
    {true, true, terms_has_machine,
     "all machines tick together, and each takes one transition a tick"},
    {0},
};

bool hc_append_concerned(char *text, size_t capacity, const hc_assumption *assumption,
                         const hc_model *model, const hc_certificate *certificate) {
    const bool is_claimed = assumption->on_integer_side
                                ? certificate->discrete_property != HC_DISCRETE_NONE
                                : certificate->property != HC_PROPERTY_NONE;
    uint32_t count = 0;
    for (uint32_t i = 0; is_claimed && i < model->subsystem_count; i++) {
        if (assumption->concerns(model, &model->subsystems[i]) && ++count <= TERMS_NAMES_LISTED) {
            hc_append(text, capacity, "%s", count > 1 ? ", " : "");
            hc_append_name(text, capacity, model, i);
        }
    }
    if (count > TERMS_NAMES_LISTED) {
        hc_append(text, capacity, " and %u more", (unsigned)(count - TERMS_NAMES_LISTED));
    }
    return count > 0;
}
