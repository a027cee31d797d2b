// hycert info: a model's sizes, the shape of its wiring, and the memory that a search takes.
#include "certificate/claim.h"
#include "certificate/claim_terms.h"
#include "cli/arguments.h"
#include "cli/files.h"
#include "cli/info_memory.h"
#include "cli/options.h"
#include "cli/result.h"
#include "io/quantity.h"
#include "model/check.h"
#include "report/network_graph.h"

typedef struct model_facts {
    hc_options options;
    hc_network_totals totals;
    hc_network_graph graphs[2]; // the real side, and the integer side
    size_t property_count;
    const char *properties[HC_DECAY + HC_DISCRETE_SUPPLY]; // those that the model has the means for
    cli_workspaces workspaces;
} model_facts;

// Unless a property is given, the first that the model allows is the one to measure.
static void list_properties(const cli_run *run, model_facts *facts) {
    for (size_t word = 0; hc_property_words[word]; word++) {
        hc_property property = HC_PROPERTY_NONE;
        hc_discrete_property discrete = HC_DISCRETE_NONE;
        hc_add_property(word, &property, &discrete);
        if (hc_check_properties(&run->model, property, discrete, NULL) != HC_OK) {
            continue;
        }
        if (facts->property_count == 0 && !cli_last(run, "--property")) {
            facts->options.property = property;
            facts->options.discrete_property = discrete;
        }
        facts->properties[facts->property_count++] = hc_property_words[word];
    }
}

static bool gather(cli_run *run, model_facts *facts) {
    const hc_options *options = &facts->options;
    if (!cli_read_problem(run, NULL, &facts->options) || !cli_check_read_model(run) ||
        (cli_last(run, "--property") &&
         !cli_check_model(run,
                          hc_check_properties(&run->model, options->property,
                                              options->discrete_property, &run->diagnostic)))) {
        return false;
    }
    if (!hc_network_graph_build(&facts->graphs[0], &run->model, false, &run->arena) ||
        !hc_network_graph_build(&facts->graphs[1], &run->model, true, &run->arena)) {
        return cli_out_of_memory(run);
    }
    facts->totals = hc_network_count(&run->model);
    list_properties(run, facts);
    cli_measure_workspaces(run, &facts->graphs[0], &facts->options, &facts->workspaces);
    return true;
}

static void json_wiring(const char *key, const hc_matrix *wiring, const hc_network_graph *graph) {
    printf(", \"%s\": {\"shape\": \"%s\"", key, hc_network_shape(graph));
    cli_json_count("rows", wiring->rows);
    cli_json_count("cols", wiring->cols);
    cli_json_count("nonzeros", graph->nonzeros);
    cli_json_count("linked_pairs", graph->pairs);
    cli_json_count("most_neighbours", graph->most_neighbours);
    putchar('}');
}

static void json_facts(const hc_model *model, const model_facts *facts) {
    cli_json_text("time", hc_time_name(model));
    cli_json_count("subsystems", model->subsystem_count);
    cli_json_count("states", facts->totals.states);
    cli_json_count("modes", facts->totals.modes);
    cli_json_count("machines", facts->totals.machines);
    cli_json_count("contracts", facts->totals.contracts);
    cli_json_count("inputs", model->inputs);
    cli_json_count("outputs", model->outputs);
    if (model->tick.most > 0) {
        cli_json_count("digital", facts->totals.digital);
        printf(", \"tick\": [%s, %s]", hc_decimal_exact(model->tick.least, HC_ROUND_NEAREST).text,
               hc_decimal_exact(model->tick.most, HC_ROUND_NEAREST).text);
    }
    json_wiring("wiring", &model->wiring, &facts->graphs[0]);
    if (model->discrete) {
        json_wiring("discrete_wiring", &model->discrete->wiring, &facts->graphs[1]);
    }
    fputs(", \"properties\": [", stdout);
    for (size_t i = 0; i < facts->property_count; i++) {
        printf("%s\"%s\"", i ? ", " : "", facts->properties[i]);
    }
    putchar(']');
    const hc_certificate asked = cli_asked(&facts->options);
    hc_json_claims(stdout, &asked, model->time, false);
    cli_json_workspaces(&facts->workspaces);
}

static void print_wiring(const char *title, const hc_matrix *wiring,
                         const hc_network_graph *graph) {
    printf("%-16s%s, %u x %u with %u nonzero%s", title, hc_network_shape(graph),
           (unsigned)wiring->rows, (unsigned)wiring->cols, (unsigned)graph->nonzeros,
           hc_plural(graph->nonzeros));
    if (graph->pairs > 0) {
        printf("; at most %u neighbour%s", (unsigned)graph->most_neighbours,
               hc_plural(graph->most_neighbours));
    }
    putchar('\n');
}

static void print_sizes(const hc_model *model, const model_facts *facts) {
    const hc_network_totals *totals = &facts->totals;
    printf("time            %s\nsubsystems      %u\n", hc_time_name(model),
           (unsigned)model->subsystem_count);
    if (totals->digital > 0) {
        char clock[HC_MESSAGE_BYTES] = "";
        hc_append_clock(clock, sizeof clock, model);
        printf("digital         %zu, with %s\n", totals->digital, clock);
    }
    if (totals->modes > 0) {
        printf("states          %zu, at most %zu in one\n", totals->states, totals->most_states);
        printf("modes           %zu, at most %zu in one\n", totals->modes, totals->most_modes);
    }
    if (totals->machines > 0) {
        printf("machines        %zu, with %zu state%s and %zu transition%s in all\n",
               totals->machines, totals->machine_states, hc_plural(totals->machine_states),
               totals->transitions, hc_plural(totals->transitions));
    }
    if (totals->contracts > 0) {
        printf("contracts       %zu\n", totals->contracts);
    }
    if (totals->dwell_times > 0) {
        printf("dwell times     %zu\n", totals->dwell_times);
    }
    if (totals->modes + totals->contracts > 0) {
        printf("outside         %u input%s, %u output%s\n", (unsigned)model->inputs,
               hc_plural(model->inputs), (unsigned)model->outputs, hc_plural(model->outputs));
        print_wiring("wiring", &model->wiring, &facts->graphs[0]);
    }
    if (model->discrete) {
        print_wiring("integer wiring", &model->discrete->wiring, &facts->graphs[1]);
    }
    fputs("properties      ", stdout);
    for (size_t i = 0; i < facts->property_count; i++) {
        printf("%s%s", i ? ", " : "", facts->properties[i]);
    }
    puts(facts->property_count > 0 ? "" : "none");
}

static bool info(cli_run *run) {
    model_facts facts = {0};
    if (!gather(run, &facts)) {
        return false;
    }
    cli_print_done(run);
    if (run->json) {
        json_facts(&run->model, &facts);
    } else {
        print_sizes(&run->model, &facts);
        for (const hc_note *timing = run->reading.timings; timing; timing = timing->next) {
            cli_print_line(stdout, "timing          ", timing->text);
        }
        cli_print_workspaces(&facts.options, &facts.workspaces);
    }
    return cli_finish(run);
}

const cli_command cli_info = {
    .name = "info",
    .operands = {"MODEL"},
    .summary = "show a model's sizes, and the memory that it needs",
    .flags = {cli_problem_flags},
    .examples = "  hycert info network.json\n",
    .execute = info,
};
