#include "report/witness_text.h"

#include "io/decimal.h"
#include "report/witness_steps.h"
#include "json/quoting.h"

#include <math.h>

static void write_number(FILE *file, const char *key, double value, hc_rounding rounding) {
    fprintf(file, ", \"%s\": %s", key, hc_decimal_exact(value, rounding).text);
}

static void write_step(FILE *file, const hc_witness *witness, const hc_model *model, uint32_t k) {
    fputs("{\"modes\": {", file);
    const char *separator = "";
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (hc_has_choice(witness, model, i)) {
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
    if (witness->steps[k].tick > 0) {
        write_number(file, "tick", witness->steps[k].tick, HC_ROUND_NEAREST);
    }
    fputc('}', file);
}

static void write_contract_gains(FILE *file, const hc_witness *witness, const hc_model *model) {
    bool any = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (!isnan(hc_contract_gain(witness, i))) {
            fputs(any ? ", " : ", \"contract_gains\": {", file);
            hc_json_write_string(file, model->subsystems[i].name);
            fprintf(file, ": %s",
                    hc_decimal_exact(hc_contract_gain(witness, i), HC_ROUND_NEAREST).text);
            any = true;
        }
    }
    fputs(any ? "}" : "", file);
}

void hc_write_witness(FILE *file, const hc_witness *witness, const hc_model *model) {
    static const char *const kinds[] = {"none", "gain", "unstable", "decay"};
    fprintf(file, "{\"kind\": \"%s\", \"verified\": false", kinds[witness->kind]);
    if (witness->kind != HC_WITNESS_NONE) {
        const bool is_free = witness->kind != HC_WITNESS_GAIN;
        write_number(file, is_free ? "growth_rate" : "lower_bound",
                     is_free ? witness->growth_rate : witness->gain, HC_ROUND_DOWN);
        if (!is_free || witness->step_count == 1) {
            write_number(file, "frequency", witness->frequency, HC_ROUND_NEAREST);
        }
        for (uint32_t k = 0; k < witness->step_count; k++) {
            fputs(k > 0 ? ", " : ", \"sequence\": [", file);
            write_step(file, witness, model, k);
        }
        fputc(']', file);
        write_contract_gains(file, witness, model);
    }
    if (*witness->note) {
        fputs(", \"note\": ", file);
        hc_json_write_string(file, witness->note);
    }
    fputc('}', file);
}
