#include "report/witness_text.h"

#include "base/text.h"
#include "io/decimal.h"
#include "report/witness_motion.h"

#include <math.h>
#include <string.h>

static hc_decimal roughly(double value) {
    return hc_decimal_rounded(value, HC_WITNESS_DIGITS, HC_ROUND_NEAREST);
}

// How the certified bound stands to what a witness shows of the same quantity.
typedef struct witness_bracket {
    const char *quantity;
    double shown;
    bool is_lower;  // the quantity is at least that; otherwise at most
    bool is_closed; // the certificate bounds it from the other side
} witness_bracket;

static witness_bracket bracket_of(const hc_witness *witness, const hc_model *model,
                                  const hc_verdict *verdict) {
    const hc_property proved =
        verdict->status == HC_CERTIFIED ? verdict->certificate.property : HC_PROPERTY_NONE;
    if (witness->kind != HC_WITNESS_DECAY) {
        return (witness_bracket){"gain", witness->gain, true, proved == HC_L2_GAIN};
    }
    return model->time == HC_DISCRETE_TIME
               ? (witness_bracket){"factor", exp(witness->growth_rate), true, proved == HC_DECAY}
               : (witness_bracket){"rate", fabs(witness->growth_rate), false, proved == HC_DECAY};
}

static void write_bracket(char *line, size_t capacity, witness_bracket bracket,
                          const hc_verdict *verdict) {
    const double proved = verdict->certificate.bound;
    if (bracket.is_lower || bracket.is_closed) {
        const double least = bracket.is_lower ? bracket.shown : proved;
        hc_append(line, capacity, "%s ≤ ",
                  hc_decimal_rounded(least, verdict->digits, HC_ROUND_DOWN).text);
    }
    const bool needs_subject = !bracket.is_closed && strcmp(bracket.quantity, "gain") != 0;
    hc_append(line, capacity, "%s%s", needs_subject ? "decay " : "", bracket.quantity);
    if (!bracket.is_lower || bracket.is_closed) {
        const double most = bracket.is_lower ? proved : bracket.shown;
        hc_append(line, capacity, " ≤ %s",
                  hc_decimal_rounded(most, verdict->digits, HC_ROUND_UP).text);
    }
}

static bool contradicts(const hc_witness *witness, witness_bracket bracket,
                        const hc_verdict *verdict) {
    const hc_certificate *certificate = &verdict->certificate;
    if (witness->kind == HC_WITNESS_GROWTH) {
        return verdict->stability >= HC_STABILITY_ASYMPTOTIC;
    }
    return bracket.is_closed && (bracket.is_lower ? bracket.shown > certificate->bound
                                                  : bracket.shown < certificate->bound);
}

void hc_describe_witness(hc_witness_text *text, const hc_witness *witness, const hc_model *model,
                         const hc_verdict *verdict) {
    const witness_bracket bracket = bracket_of(witness, model, verdict);
    text->headline[0] = text->detail[0] = '\0';
    if (witness->kind == HC_WITNESS_NONE) {
        hc_append(text->headline, sizeof text->headline, "none found, which proves nothing");
    } else if (witness->kind == HC_WITNESS_GROWTH) {
        hc_append(text->headline, sizeof text->headline, "unstable: the state grows as exp(%s t)",
                  roughly(witness->growth_rate).text);
    } else {
        write_bracket(text->headline, sizeof text->headline, bracket, verdict);
    }
    if (witness->kind != HC_WITNESS_NONE) {
        hc_append_motion(text->detail, sizeof text->detail, witness, model);
    }
    if (*witness->note) {
        hc_append(text->detail, sizeof text->detail, "Note: %s.\n", witness->note);
    }
    if (contradicts(witness, bracket, verdict)) {
        hc_append(text->detail, sizeof text->detail,
                  "This contradicts the certificate, which is the one that was verified.\n");
    }
}

void hc_append_lower_bound(char *text, size_t capacity, const hc_verdict *verdict) {
    const hc_progress *search = verdict->search;
    const bool is_tight = search->tight && verdict->certificate.property == HC_L2_GAIN;
    hc_append(text, capacity, "lower bound (numerical, not verified): gain >= %s%s",
              hc_decimal_rounded(search->lower_bound, verdict->digits, HC_ROUND_DOWN).text,
              is_tight && verdict->status == HC_CERTIFIED ? ", so the certificate is tight" : "");
}
