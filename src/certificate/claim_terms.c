#include "certificate/claim_terms.h"

#include "base/text.h"
#include "io/decimal.h"
#include "model/check.h"
#include "model/machine.h"
#include "verify/form.h"

#include <math.h>
#include <string.h>

enum {
    TERMS_NAMES_LISTED = 4,
    TERMS_DIGITS = 6,
    TERMS_NUMBER_BYTES = 48 // with what stands around it
};

const hc_proof *hc_proof_of(const hc_certificate *certificate) {
    const hc_recasting *recasting = certificate->recast ? certificate->recast->recasting : NULL;
    if (recasting == &hc_recast_whole_loop) {
        return &hc_proof_whole_loop;
    }
    return recasting == &hc_recast_coupled ? &hc_proof_coupled : NULL;
}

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

// The storage rises by less than W(0, z), so it falls only if that is never positive. A contract
// need only hold over time, and then the storage may rise for a while: it gives no rate.
hc_stability hc_stability_of(const hc_model *model, const hc_certificate *certificate,
                             hc_arena arena) {
    bool has_states = false, has_contract = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        has_states = has_states || model->subsystems[i].states > 0;
        has_contract = has_contract || model->subsystems[i].contract;
    }
    const hc_property property = certificate->property;
    if (property == HC_PROPERTY_NONE || !(has_states || has_contract)) {
        return HC_STABILITY_MOOT;
    }
    if ((property == HC_OUTPUT_PASSIVITY && certificate->bound < 0) ||
        (property == HC_SUPPLY && !terms_supply_gives_nothing(model, &arena))) {
        return HC_STABILITY_UNPROVED;
    }
    return has_contract ? HC_STABILITY_ASYMPTOTIC : HC_STABILITY_EXPONENTIAL;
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

static bool terms_follows_machine(const hc_model *model, const hc_subsystem *subsystem) {
    (void)model;
    return hc_is_switched_by_machine(subsystem);
}

static bool terms_waits_for_machine(const hc_model *model, const hc_subsystem *subsystem) {
    return model->time == HC_CONTINUOUS_TIME && hc_is_switched_by_machine(subsystem);
}

static bool terms_switches_freely(const hc_model *model, const hc_subsystem *subsystem) {
    return subsystem->mode_count > 1 && !terms_follows_machine(model, subsystem);
}

static bool terms_keeps_state(const hc_model *model, const hc_subsystem *subsystem) {
    return model->time == HC_CONTINUOUS_TIME && subsystem->mode_count > 1 && subsystem->states > 0;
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
    {false, false, terms_follows_machine,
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

// input w'w + 2 cross w'y + output y'y
typedef struct terms_rate {
    double input, cross, output;
} terms_rate;

// False unless the contract treats all entries of w alike, and all of y.
static bool terms_scalar_rate(const hc_subsystem *subsystem, terms_rate *rate) {
    const size_t inputs = subsystem->inputs, order = inputs + subsystem->outputs;
    const double *S = subsystem->contract;
    if (inputs == 0 || inputs == order) {
        return false;
    }
    *rate = (terms_rate){S[0], 2 * inputs == order ? S[inputs] : 0, S[order * order - 1]};
    for (size_t i = 0; i < order; i++) {
        for (size_t j = i; j < order; j++) {
            const double diagonal = i < inputs ? rate->input : rate->output;
            if (S[i * order + j] != (j == i ? diagonal : j == i + inputs ? rate->cross : 0)) {
                return false;
            }
        }
    }
    return isfinite(rate->cross * rate->cross + rate->input);
}

static hc_decimal terms_number(double value) {
    return hc_decimal_rounded(value == 0 ? 0 : value, TERMS_DIGITS, HC_ROUND_NEAREST);
}

// The shorthand of the model file that stands for this rate, if there is one.
static void terms_append_shorthand(char *text, size_t capacity, terms_rate rate) {
    const double square = rate.cross * rate.cross + rate.input;
    if (rate.output == -1 && rate.cross == 0 && square >= 0) {
        hc_append(text, capacity, "gain %s, ", terms_number(sqrt(square)).text);
    } else if (rate.output == -1 && square >= 0) {
        // The slopes add up to 2 cross, and their product is -input.
        const double outer = rate.cross + copysign(sqrt(square), rate.cross);
        const double inner = -rate.input / outer;
        hc_append(text, capacity, "sector [%s, %s], ", terms_number(fmin(inner, outer)).text,
                  terms_number(fmax(inner, outer)).text);
    } else if (rate.cross == 0.5) {
        hc_append(text, capacity, "input index %s and output index %s, ",
                  terms_number(-rate.input).text, terms_number(-rate.output).text);
    }
}

static void terms_append_sum(char *text, size_t capacity, terms_rate rate) {
    static const char *const products[] = {"w'w", "w'y", "y'y"};
    const double weights[] = {rate.input, 2 * rate.cross, rate.output};
    bool any = false;
    for (size_t k = 0; k < 3; k++) {
        if (weights[k] != 0) {
            const bool is_unit = fabs(weights[k]) == 1;
            const char *sign = weights[k] < 0 ? (any ? " - " : "-") : (any ? " + " : "");
            hc_append(text, capacity, "%s%s%s%s", sign,
                      is_unit ? "" : terms_number(fabs(weights[k])).text, is_unit ? "" : " ",
                      products[k]);
            any = true;
        }
    }
    hc_append(text, capacity, "%s", any ? "" : "0");
}

static void terms_append_matrix(char *text, size_t capacity, const double *S, size_t order) {
    for (size_t k = 0; k < order * order; k++) {
        if (strlen(text) + TERMS_NUMBER_BYTES > capacity) {
            hc_append(text, capacity, ", ...");
            break;
        }
        const char *lead = k % order ? ", " : "; ";
        hc_append(text, capacity, "%s%s", k ? lead : "[", terms_number(S[k]).text);
    }
    hc_append(text, capacity, "] on (w, y)");
}

void hc_append_contract(char *text, size_t capacity, const hc_subsystem *subsystem) {
    terms_rate rate;
    if (terms_scalar_rate(subsystem, &rate)) {
        terms_append_shorthand(text, capacity, rate);
        hc_append(text, capacity, "the supply rate ");
        terms_append_sum(text, capacity, rate);
    } else {
        hc_append(text, capacity, "the supply rate ");
        terms_append_matrix(text, capacity, subsystem->contract,
                            (size_t)subsystem->inputs + subsystem->outputs);
    }
}
