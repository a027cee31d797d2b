#include "network_json.h"

#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

static const char *comma(uint32_t index) {
    return index > 0 ? ", " : "";
}

static void write_matrix(FILE *file, const char *before, const double *values, uint32_t rows,
                         uint32_t cols, uint32_t stride) {
    fprintf(file, "%s[", before);
    for (uint32_t row = 0; row < rows; row++) {
        fprintf(file, "%s[", comma(row));
        for (uint32_t column = 0; column < cols; column++) {
            fprintf(file, "%s%.17g", comma(column), values[row * stride + column]);
        }
        fputs("]", file);
    }
    fputs("]", file);
}

static void write_machine(FILE *file, const hc_machine *machine) {
    fputs(",\n  \"machine\": {\"initial\": \"q0\", \"states\": [", file);
    for (uint32_t state = 0; state < machine->state_count; state++) {
        fprintf(file, "%s\"q%u\"", comma(state), state);
    }
    fputs("], \"transitions\": [", file);
    for (uint32_t i = 0; i < machine->transition_count; i++) {
        const hc_transition *step = &machine->transitions[i];
        fprintf(file, "%s{\"from\": \"q%u\", \"input\": %d, \"to\": \"q%u\", \"output\": %d}",
                comma(i), step->from, step->input[0], step->to, step->output);
    }
    fputs("]}", file);
}

static void write_subsystem(FILE *file, const hc_subsystem *subsystem) {
    uint32_t n = subsystem->states, m = subsystem->inputs;
    fprintf(file, "\n {\"name\": \"%s\", \"modes\": [", subsystem->name);
    for (uint32_t p = 0; p < subsystem->mode_count; p++) {
        const hc_mode *mode = &subsystem->modes[p];
        fputs(comma(p), file);
        write_matrix(file, "\n  {\"A\": ", mode->A, n, n, n);
        write_matrix(file, ", \"B\": ", mode->B, n, m, m);
        write_matrix(file, ", \"C\": ", mode->C, subsystem->outputs, n, n);
        if (mode->D) {
            write_matrix(file, ", \"D\": ", mode->D, subsystem->outputs, m, m);
        }
        fputs("}", file);
    }
    fputs("]", file);
    if (subsystem->machine) {
        write_machine(file, subsystem->machine);
    }
    bool arbitrary = subsystem->switching == HC_SWITCHING_ARBITRARY;
    fputs(arbitrary ? ", \"switching\": \"arbitrary\"}" : "}", file);
}

static void write_network(FILE *file, const network *net) {
    network dense = *net;
    dense.compressed = false;
    const hc_model *model = network_model(&dense);
    fputs("{\"format\": \"hycert-model/1\", \"subsystems\": [", file);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        fputs(comma(i), file);
        write_subsystem(file, &model->subsystems[i]);
    }
    fprintf(file, "],\n \"inputs\": %u, \"outputs\": %u", model->inputs, model->outputs);
    const hc_matrix *M = &model->wiring;
    write_matrix(file, ",\n \"M\": ", M->values, M->rows, M->cols, M->cols);
    fputs("}\n", file);
}

void network_keep_failure(const network *net, const char *name) {
    const char *folder = getenv("HYCERT_FAILED_MODELS");
    if (!folder) {
        print_error("That was %s. To keep it, name a folder in HYCERT_FAILED_MODELS.\n", name);
        return;
    }
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%s.json", folder, name);
    FILE *file = fopen(path, "w");
    if (file) {
        write_network(file, net);
    }
    print_error(file && fclose(file) == 0 ? "The model is in %s\n" : "Cannot write %s\n", path);
}
