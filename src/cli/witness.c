#include "cli/witness.h"

#include "cli/arguments.h"
#include "cli/result.h"
#include "cli/stop.h"

#include <string.h>

const cli_flag cli_witness_flags[] = {
    {"--witness", NULL, "also search for growth, and for the worst gain\nor decay; not verified",
     NULL},
    {"--witness-effort", "X", "multiply the work of that search (1)", NULL},
    {0},
};

static bool has_task(const hc_model *model) {
    bool found = model->tick.most > 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        found = found || model->subsystems[i].has_misses;
    }
    return found;
}

bool cli_read_witness(cli_run *run, hc_property property, cli_witness *witness) {
    witness->is_wanted = cli_last(run, "--witness") || cli_last(run, "--witness-effort");
    witness->is_drawn =
        cli_last(run, "--report") && property != HC_PROPERTY_NONE && has_task(&run->model);
    const bool seeks_slowest = witness->is_drawn && !witness->is_wanted && property != HC_L2_GAIN;
    witness->options.decay = property == HC_DECAY || seeks_slowest;
    witness->options.growth_only = property != HC_L2_GAIN && !witness->options.decay;
    if (witness->is_wanted && property == HC_PROPERTY_NONE) {
        return CLI_MISUSE(run, "--witness needs a property of the real signals");
    }
    return cli_positive(run, "--witness-effort", HC_WITNESS_MAX_EFFORT, &witness->options.effort);
}

static const hc_witness *search_in_arena(cli_run *run, cli_witness *witness) {
    size_t bytes = 0, needed = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_witness_search *search = NULL;
    if (hc_witness_size(&run->model, &witness->options, memory, bytes, &needed,
                        &witness->obstacle) != HC_OK ||
        hc_witness_create(&search, &run->model, &witness->options, memory,
                          bytes < run->memory_cap ? bytes : run->memory_cap,
                          &witness->obstacle) != HC_OK) {
        return NULL;
    }
    run->arena.used += hc_size_align(needed);
    while (hc_witness_advance(search)) {
        if (cli_stop_cause() != CLI_STOP_NONE) {
            witness->was_cut_short = true;
            break;
        }
    }
    return hc_witness_result(search);
}

// Growth says more than any gain.
static const hc_witness *stronger(const hc_witness *a, const hc_witness *b) {
    if (!a || !b) {
        return a ? a : b;
    }
    if (a->kind != b->kind) {
        return a->kind == HC_WITNESS_NONE || b->kind == HC_WITNESS_GROWTH ? b : a;
    }
    return (a->kind == HC_WITNESS_GAIN ? b->gain > a->gain : b->growth_rate > a->growth_rate) ? b
                                                                                              : a;
}

void cli_find_witness(cli_run *run, const hc_verdict *verdict, cli_witness *witness) {
    const hc_witness *found = witness->by_solver;
    witness->is_shown = witness->is_wanted || verdict->shows_growth ||
                        (found && found->kind == HC_WITNESS_DECAY); // the bound from the other side
    const bool searches = witness->is_wanted || (witness->is_drawn && !found);
    witness->was_cut_short = searches && cli_stop_cause() != CLI_STOP_NONE;
    if (searches && !witness->was_cut_short) {
        found = stronger(search_in_arena(run, witness), found);
    }
    witness->found = found ? *found : (hc_witness){.note = witness->obstacle.message};
    if (witness->was_cut_short) {
        witness->found.note = cli_stop_reason();
    }
    if (witness->is_shown) {
        hc_describe_witness(&witness->text, &witness->found, &run->model, verdict);
    }
}

const hc_witness *cli_witness_for_report(const cli_witness *witness) {
    return witness->is_shown || witness->found.kind != HC_WITNESS_NONE ? &witness->found : NULL;
}

void cli_print_witness(const cli_run *run, const cli_witness *witness) {
    if (!witness->is_shown) {
        return;
    }
    if (run->json) {
        fputs(", \"witness\": ", stdout);
        hc_write_witness(stdout, &witness->found, &run->model);
        return;
    }
    cli_print_line(run->results, "witness (numerical, not verified): ", witness->text.headline);
    for (const char *rest = witness->text.detail; *rest;) {
        char line[sizeof witness->text.detail] = "";
        const size_t length = strcspn(rest, "\n");
        cli_print_line(run->results, "  ", memcpy(line, rest, length));
        rest += length + (rest[length] ? 1 : 0);
    }
}
