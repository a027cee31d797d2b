// An object's parts must be defined before it. So each list is walked twice: the first walk
// defines the parts, and the second, which finds none of them new, writes their names.
#include "export/c_model.h"

#include "model/wiring.h"

#include <inttypes.h>

typedef struct c_mode_parts {
    hc_c_object A, B, C, D, remainder;
} c_mode_parts;

typedef struct c_subsystem_parts {
    hc_c_object modes, machine, contract, slope;
} c_subsystem_parts;

typedef struct c_wiring_parts {
    hc_c_object values, row_start, columns;
} c_wiring_parts;

static hc_c_object c_supply(hc_c_writer *writer, const double *supply, size_t order) {
    return hc_c_doubles(writer, "supply", supply, order * order);
}

static hc_c_object c_remainder(hc_c_writer *writer, const hc_remainder *remainder, size_t count) {
    const hc_c_key key = {"remainder", count > 0 ? remainder : NULL, {(uint32_t)count}};
    hc_c_object object;
    if (hc_c_is_new(writer, key, &object)) {
        hc_c_begin(writer, "hc_remainder", object);
        for (size_t i = 0; i < count; i++) {
            fprintf(writer->file, "%s{%a, %a},", i % 2 ? " " : "\n    ", remainder[i].low,
                    remainder[i].radius);
        }
        fputs("\n};\n", writer->file);
    }
    return object;
}

static c_mode_parts c_mode(hc_c_writer *writer, const hc_subsystem *subsystem, uint32_t index) {
    const hc_mode *mode = &subsystem->modes[index];
    const size_t states = subsystem->states, outputs = subsystem->outputs;
    c_mode_parts parts;
    parts.A = hc_c_doubles(writer, "A", mode->A, states * states);
    parts.B = hc_c_doubles(writer, "B", mode->B, states * subsystem->inputs);
    parts.C = hc_c_doubles(writer, "C", mode->C, outputs * states);
    parts.D = hc_c_doubles(writer, "D", mode->D, outputs * subsystem->inputs);
    parts.remainder =
        c_remainder(writer, mode->remainder, (states + outputs) * (states + subsystem->inputs));
    return parts;
}

static hc_c_object c_modes(hc_c_writer *writer, const hc_subsystem *subsystem) {
    const uint32_t count = subsystem->mode_count;
    const hc_c_key key = {"modes",
                          count > 0 ? subsystem->modes : NULL,
                          {count, subsystem->states, subsystem->inputs, subsystem->outputs}};
    hc_c_object object;
    if (!hc_c_is_new(writer, key, &object)) {
        return object;
    }
    for (uint32_t i = 0; i < count; i++) {
        c_mode(writer, subsystem, i);
    }
    hc_c_begin(writer, "hc_mode", object);
    for (uint32_t i = 0; i < count; i++) {
        const c_mode_parts parts = c_mode(writer, subsystem, i);
        fputs(parts.A.word ? "\n    {" : "\n    {.A = NULL, ", writer->file);
        hc_c_pointer(writer, "A", parts.A);
        hc_c_pointer(writer, "B", parts.B);
        hc_c_pointer(writer, "C", parts.C);
        hc_c_pointer(writer, "D", parts.D);
        hc_c_pointer(writer, "remainder", parts.remainder);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static hc_c_object c_machine(hc_c_writer *writer, const hc_machine *machine) {
    FILE *file = writer->file;
    hc_c_object object;
    if (!hc_c_is_new(writer, (hc_c_key){"machine", machine, {0}}, &object)) {
        return object;
    }
    hc_c_begin(writer, "hc_machine", object);
    fputs("{\n    ", file);
    hc_c_count(writer, "state_count", machine->state_count);
    hc_c_count(writer, "initial", machine->initial);
    hc_c_count(writer, "inputs", machine->inputs);
    hc_c_count(writer, "transition_count", machine->transition_count);
    for (uint32_t q = 0; machine->state_names && q < machine->state_count; q++) {
        fputs(q == 0 ? "\n    .state_names = (const char *const[]){" : ", ", file);
        hc_c_string(writer, machine->state_names[q]);
        fputs(q + 1 == machine->state_count ? "}," : "", file);
    }
    fputs("\n    .transitions = (const hc_transition[]){", file);
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        const hc_transition *step = &machine->transitions[t];
        fprintf(file, "\n        {.from = %" PRIu32 ", .to = %" PRIu32 ", ", step->from, step->to);
        hc_c_letters(writer, "input", step->input, machine->inputs);
        fprintf(file, ".output = %" PRId32 "},", step->output);
    }
    fputs("\n    },\n}};\n", file);
    return object;
}

static hc_c_object c_slope(hc_c_writer *writer, const hc_slope *slope) {
    hc_c_object object;
    if (hc_c_is_new(writer, (hc_c_key){"slope", slope, {0}}, &object)) {
        hc_c_begin(writer, "hc_slope", object);
        fprintf(writer->file, "{.least = %a, .most = %a, ", slope->least, slope->most);
        hc_c_flag(writer, "is_odd", slope->is_odd);
        fputs("}};\n", writer->file);
    }
    return object;
}

static c_subsystem_parts c_subsystem(hc_c_writer *writer, const hc_subsystem *subsystem) {
    c_subsystem_parts parts;
    parts.modes = c_modes(writer, subsystem);
    parts.machine = c_machine(writer, subsystem->machine);
    parts.contract = c_supply(writer, subsystem->contract, subsystem->inputs + subsystem->outputs);
    parts.slope = c_slope(writer, subsystem->slope);
    return parts;
}

static hc_c_object c_subsystems(hc_c_writer *writer, const hc_model *model) {
    const hc_c_object object = {"subsystems", 0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        c_subsystem(writer, &model->subsystems[i]);
    }
    hc_c_begin(writer, "hc_subsystem", object);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const c_subsystem_parts parts = c_subsystem(writer, subsystem);
        fputs("\n    {.name = ", writer->file);
        hc_c_string(writer, subsystem->name);
        fputs(", ", writer->file);
        hc_c_count(writer, "states", subsystem->states);
        hc_c_count(writer, "inputs", subsystem->inputs);
        hc_c_count(writer, "outputs", subsystem->outputs);
        hc_c_count(writer, "mode_count", subsystem->mode_count);
        fputs("\n     ", writer->file);
        hc_c_pointer(writer, "modes", parts.modes);
        hc_c_pointer(writer, "machine", parts.machine);
        if (subsystem->switching == HC_SWITCHING_ARBITRARY) {
            fputs(".switching = HC_SWITCHING_ARBITRARY, ", writer->file);
        }
        hc_c_pointer(writer, "contract", parts.contract);
        hc_c_real(writer, "dwell", subsystem->dwell);
        hc_c_pointer(writer, "slope", parts.slope);
        hc_c_flag(writer, "is_instant", subsystem->is_instant);
        hc_c_flag(writer, "is_digital", subsystem->is_digital);
        hc_c_flag(writer, "has_misses", subsystem->has_misses);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static c_wiring_parts c_wiring(hc_c_writer *writer, const hc_matrix *wiring) {
    const uint32_t entries = hc_row_start(wiring, wiring->rows);
    c_wiring_parts parts;
    parts.values = hc_c_doubles(writer, "wiring", wiring->values, entries);
    parts.row_start = hc_c_indices(writer, "row_start", wiring->row_start, wiring->rows + 1);
    parts.columns = hc_c_indices(writer, "columns", wiring->columns, entries);
    return parts;
}

static void c_wiring_field(const hc_c_writer *writer, const hc_matrix *wiring,
                           c_wiring_parts parts) {
    fprintf(writer->file, "\n    .wiring = {.rows = %" PRIu32 ", .cols = %" PRIu32 ", ",
            wiring->rows, wiring->cols);
    hc_c_pointer(writer, "values", parts.values);
    hc_c_pointer(writer, "row_start", parts.row_start);
    hc_c_pointer(writer, "columns", parts.columns);
    fputs("},\n    ", writer->file);
}

static hc_c_object c_discrete(hc_c_writer *writer, const hc_discrete *discrete) {
    const hc_c_object object = {"discrete", 0};
    const c_wiring_parts wiring = c_wiring(writer, &discrete->wiring);
    const hc_c_object supply =
        c_supply(writer, discrete->supply, discrete->inputs + discrete->outputs);
    hc_c_begin(writer, "hc_discrete", object);
    fputc('{', writer->file);
    c_wiring_field(writer, &discrete->wiring, wiring);
    hc_c_count(writer, "inputs", discrete->inputs);
    hc_c_count(writer, "outputs", discrete->outputs);
    hc_c_pointer(writer, "supply", supply);
    for (uint32_t j = 0; j < discrete->inputs; j++) {
        const hc_alphabet *alphabet = &discrete->alphabets[j];
        fputs(j == 0 ? "\n    .alphabets = (const hc_alphabet[]){\n        {" : "\n        {",
              writer->file);
        hc_c_count(writer, "count", alphabet->count);
        hc_c_letters(writer, "letters", alphabet->letters, alphabet->count);
        fputs(j + 1 == discrete->inputs ? "},\n    }," : "},", writer->file);
    }
    fputs("\n}};\n", writer->file);
    return object;
}

void hc_c_model(hc_c_writer *writer, const hc_model *model) {
    const hc_c_object subsystems = c_subsystems(writer, model);
    const c_wiring_parts wiring = c_wiring(writer, &model->wiring);
    const hc_c_object supply = c_supply(writer, model->supply, model->inputs + model->outputs);
    const hc_c_object discrete =
        model->discrete ? c_discrete(writer, model->discrete) : (hc_c_object){0};
    fprintf(writer->file, "\nconst hc_model %s_model = {\n    .time = %s, ", writer->prefix,
            model->time == HC_DISCRETE_TIME ? "HC_DISCRETE_TIME" : "HC_CONTINUOUS_TIME");
    hc_c_count(writer, "subsystem_count", model->subsystem_count);
    hc_c_pointer(writer, "subsystems", subsystems);
    c_wiring_field(writer, &model->wiring, wiring);
    hc_c_count(writer, "inputs", model->inputs);
    hc_c_count(writer, "outputs", model->outputs);
    hc_c_pointer(writer, "supply", supply);
    hc_c_pointer(writer, "discrete", discrete);
    hc_c_real(writer, "tick.least", model->tick.least);
    hc_c_real(writer, "tick.most", model->tick.most);
    fputs("\n};\n", writer->file);
}
