#include "report/witness_text.h"

#include "base/text.h"
#include "io/decimal.h"
#include "io/quantity.h"
#include "model/check.h"
#include "json/quoting.h"

#include <string.h>

enum {
    SHOWN_SUBSYSTEMS = 8,
    SHOWN_STEPS = 8,
    SHOWN_DIGITS = 4
};

#define SAY(text, ...) hc_append((text)->detail, sizeof((text)->detail), __VA_ARGS__)

typedef struct shown_parts {
    uint32_t count, more;
    uint32_t subsystems[SHOWN_SUBSYSTEMS];
} shown_parts;

static hc_decimal roughly(double value) {
    return hc_decimal_rounded(value, SHOWN_DIGITS, HC_ROUND_NEAREST);
}

static bool has_choice(const hc_witness *witness, const hc_model *model, uint32_t subsystem) {
    return model->subsystems[subsystem].mode_count > 1 &&
           witness->steps[0].modes[subsystem] != HC_NO_MODE;
}

static bool changes_mode(const hc_witness *witness, uint32_t subsystem) {
    bool changes = false;
    for (uint32_t k = 1; k < witness->step_count; k++) {
        changes = changes || witness->steps[k].modes[subsystem] != witness->steps->modes[subsystem];
    }
    return changes;
}

// The subsystems with several modes that do, or do not, change between them.
static shown_parts list_parts(const hc_witness *witness, const hc_model *model, bool changing) {
    shown_parts parts = {0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (!has_choice(witness, model, i) || changes_mode(witness, i) != changing) {
            continue;
        }
        if (parts.count < SHOWN_SUBSYSTEMS) {
            parts.subsystems[parts.count++] = i;
        } else {
            parts.more++;
        }
    }
    return parts;
}

// Such as ` of "a", "b" and 7 more`; nothing if the model is one system.
static void say_names(hc_witness_text *text, const hc_model *model, const shown_parts *parts) {
    for (uint32_t k = 0; model->subsystem_count > 1 && k < parts->count; k++) {
        SAY(text, k > 0 ? ", " : " of ");
        char name[HC_NAME_BYTES] = "";
        hc_append_name(name, sizeof name, model, parts->subsystems[k]);
        for (char *line_end; (line_end = strchr(name, '\n')) != NULL;) {
            *line_end = '?';
        }
        SAY(text, "%s", name);
    }
    if (parts->more > 0) {
        SAY(text, " and %u more", (unsigned)parts->more);
    }
}

static void say_modes(hc_witness_text *text, const uint32_t *modes, const shown_parts *parts) {
    SAY(text, parts->count > 1 ? "modes (" : "mode ");
    for (uint32_t k = 0; k < parts->count; k++) {
        SAY(text, "%s%u", k > 0 ? ", " : "", (unsigned)modes[parts->subsystems[k]]);
    }
    SAY(text, "%s%s", parts->more > 0 ? ", ..." : "", parts->count > 1 ? ")" : "");
}

static void say_sequence(hc_witness_text *text, const hc_witness *witness, const hc_model *model) {
    const shown_parts parts = list_parts(witness, model, true);
    SAY(text, "Switching");
    say_names(text, model, &parts);
    for (uint32_t k = 0; k < witness->step_count && k < SHOWN_STEPS; k++) {
        const hc_witness_step *step = &witness->steps[k];
        SAY(text, k > 0 ? ", then " : ": ");
        say_modes(text, step->modes, &parts);
        if (model->time == HC_DISCRETE_TIME) {
            SAY(text, " for %zu tick%s", (size_t)step->duration, hc_plural((size_t)step->duration));
        } else {
            SAY(text, " for %s", roughly(step->duration).text);
        }
    }
    if (witness->step_count > SHOWN_STEPS) {
        const uint32_t more = witness->step_count - SHOWN_STEPS;
        SAY(text, ", then %u more step%s", (unsigned)more, hc_plural(more));
    }
    SAY(text, "; repeated.\n");
}

static void say_motion(hc_witness_text *text, const hc_witness *witness, const hc_model *model) {
    if (witness->step_count > 1) {
        say_sequence(text, witness, model);
    }
    const shown_parts held = list_parts(witness, model, false);
    if (held.count > 0) {
        SAY(text, "Held: ");
        say_modes(text, witness->steps[0].modes, &held);
        say_names(text, model, &held);
        SAY(text, ".\n");
    }
    if (witness->kind == HC_WITNESS_GAIN || witness->frequency > 0) {
        SAY(text, "%s frequency: %s rad per %s%s.\n",
            witness->kind == HC_WITNESS_GAIN ? "Input" : "Its", roughly(witness->frequency).text,
            model->time == HC_DISCRETE_TIME ? "tick" : "unit of time",
            witness->step_count > 1 ? ", times a waveform with the sequence's period" : "");
    }
}

static void write_headline(hc_witness_text *text, const hc_witness *witness,
                           const hc_verdict *verdict, bool has_upper_bound) {
    char *line = text->headline;
    const hc_decimal lower = hc_decimal_rounded(witness->gain, verdict->digits, HC_ROUND_DOWN);
    if (witness->kind == HC_WITNESS_GROWTH) {
        hc_append(line, sizeof text->headline, "unstable: the state grows as exp(%s t)",
                  roughly(witness->growth_rate).text);
    } else if (witness->kind == HC_WITNESS_NONE) {
        hc_append(line, sizeof text->headline, "none found, which proves nothing");
    } else if (has_upper_bound) {
        hc_append(
            line, sizeof text->headline, "%s ≤ gain ≤ %s", lower.text,
            hc_decimal_rounded(verdict->certificate.bound, verdict->digits, HC_ROUND_UP).text);
    } else {
        hc_append(line, sizeof text->headline, "%s ≤ gain", lower.text);
    }
}

void hc_describe_witness(hc_witness_text *text, const hc_witness *witness, const hc_model *model,
                         const hc_verdict *verdict) {
    const bool is_certified = verdict->status == HC_CERTIFIED;
    const bool has_upper_bound = is_certified && verdict->certificate.property == HC_L2_GAIN;
    text->headline[0] = text->detail[0] = '\0';
    write_headline(text, witness, verdict, has_upper_bound);
    if (witness->kind != HC_WITNESS_NONE) {
        say_motion(text, witness, model);
    }
    if (*witness->note) {
        SAY(text, "Note: %s.\n", witness->note);
    }
    if ((is_certified && witness->kind == HC_WITNESS_GROWTH) ||
        (has_upper_bound && witness->gain > verdict->certificate.bound)) {
        SAY(text, "This contradicts the certificate, which is the one that was verified.\n");
    }
}

hc_claim hc_other_bound(const hc_model *model, const hc_verdict *verdict) {
    hc_claim claims[HC_MAX_CLAIMS];
    hc_list_claims(&verdict->certificate, model->time, claims);
    claims[0].bound = verdict->search->lower_bound;
    claims[0].safe_side = claims[0].safe_side == HC_ROUND_UP ? HC_ROUND_DOWN : HC_ROUND_UP;
    return claims[0];
}

void hc_append_other_bound(char *text, size_t capacity, const hc_model *model,
                           const hc_verdict *verdict) {
    const hc_claim other = hc_other_bound(model, verdict);
    const bool is_lower = other.safe_side == HC_ROUND_DOWN;
    hc_append(text, capacity, "%s bound (numerical, not verified): %s %s %s%s",
              is_lower ? "lower" : "upper", other.bound_key ? other.bound_key : "gain",
              is_lower ? ">=" : "<=",
              hc_decimal_rounded(other.bound, verdict->digits, other.safe_side).text,
              verdict->search->tight ? ", so the certificate is tight" : "");
}

static void write_number(FILE *file, const char *key, double value, hc_rounding rounding) {
    fprintf(file, ", \"%s\": %s", key, hc_decimal_exact(value, rounding).text);
}

static void write_step(FILE *file, const hc_witness *witness, const hc_model *model, uint32_t k) {
    fputs("{\"modes\": {", file);
    const char *separator = "";
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (has_choice(witness, model, i)) {
            fputs(separator, file);
            hc_json_write_string(file, model->subsystems[i].name);
            fprintf(file, ": %u", (unsigned)witness->steps[k].modes[i]);
            separator = ", ";
        }
    }
    fputc('}', file);
    if (witness->step_count > 1) {
        write_number(file, "duration", witness->steps[k].duration, HC_ROUND_NEAREST);
    }
    fputc('}', file);
}

void hc_write_witness(FILE *file, const hc_witness *witness, const hc_model *model) {
    static const char *const kinds[] = {"none", "gain", "unstable"};
    fprintf(file, "{\"kind\": \"%s\", \"verified\": false", kinds[witness->kind]);
    if (witness->kind != HC_WITNESS_NONE) {
        const bool grows = witness->kind == HC_WITNESS_GROWTH;
        write_number(file, grows ? "growth_rate" : "lower_bound",
                     grows ? witness->growth_rate : witness->gain, HC_ROUND_DOWN);
        if (!grows || witness->step_count == 1) {
            write_number(file, "frequency", witness->frequency, HC_ROUND_NEAREST);
        }
        for (uint32_t k = 0; k < witness->step_count; k++) {
            fputs(k > 0 ? ", " : ", \"sequence\": [", file);
            write_step(file, witness, model, k);
        }
        fputc(']', file);
    }
    if (*witness->note) {
        fputs(", \"note\": ", file);
        hc_json_write_string(file, witness->note);
    }
    fputc('}', file);
}
