#include "cli/options.h"

#include "certificate/claim.h"
#include "cli/arguments.h"
#include "cli/files.h"
#include "cli/proof_choice.h"
#include "read/name_index.h"

#include <float.h>
#include <string.h>

const cli_flag cli_problem_flags[] = {
    {"--property", "P...",
     "l2-gain (default), stability, input-passivity,\noutput-passivity, supply or decay; "
     "discrete-gain"
     "\nor discrete-supply. Repeat it for one of each kind",
     "-p"},
    {"--proof", "NAME",
     "separable, whole-loop, coupled, sampled, or auto,\nwhich tries them by cost (certify's "
     "default)",
     NULL},
    {"--reach", "N", "couple the storage of subsystems within N wires;\nfor auto, at most N", NULL},
    {"--merge", "A,B ...",
     "give these subsystems one storage function;\nrepeatable. `auto` merges where the wiring "
     "fails",
     NULL},
    {"--max-segments", "N", "cut a dwell time into at most N pieces", NULL},
    {0}};

const cli_flag cli_search_flags[] = {
    {"--tol", "X", "stop within this share of the best bound (1e-3)", NULL},
    {"--float32", NULL, "search in single precision, as firmware may", NULL},
    {"--tighten", NULL, "go on to richer proofs, until the bound meets a\nnumerical lower bound",
     NULL},
    {"--target", "X", "go on until the bound is X or better;\nfail if that is out of reach", NULL},
    {"--margin", "X",
     "keep this share of slack, up to 0.5, so that the\ncertificate survives "
     "small changes",
     NULL},
    {"--previous", "CERT", "reuse a certificate of an earlier version of MODEL", NULL},
    {"--max-iterations", "N", "stop after N iterations", NULL},
    {"--grace", "SECONDS",
     "after the time limit or a signal, allow this long\nto check and write the result (0.7)",
     NULL},
    {"--method", "M", "fused (default), or the paper's consensus", NULL},
    {"--smoothing", "L", "the consensus method's smoothing", NULL},
    {"--penalty", "RHO", "the consensus method's penalty", NULL},
    {"--acceleration", "A", "restart-on-growth (default), restart-periodic,\nno-restart or none",
     NULL},
    {"--restart-period", "K", "restart the momentum every K iterations", NULL},
    {0}};

const char *const cli_method_words[] = {"fused", "consensus", NULL};

static bool read_properties(cli_run *run, hc_options *options) {
    const cli_argument *given = cli_next(run, "--property", NULL);
    if (given) {
        options->property = HC_PROPERTY_NONE;
    }
    for (; given; given = cli_next(run, "--property", given)) {
        unsigned word = 0;
        if (!cli_word(run, given, hc_property_words, &word)) {
            return false;
        }
        if (!hc_add_property(word, &options->property, &options->discrete_property)) {
            return CLI_MISUSE(run,
                              "--property %s: a run proves at most one property of the real "
                              "signals, and one of the integer signals",
                              given->value);
        }
    }
    return true;
}

static bool read_method(cli_run *run, hc_options *options) {
    unsigned method = options->method;
    if (!cli_word(run, cli_last(run, "--method"), cli_method_words, &method) ||
        !cli_positive(run, "--smoothing", DBL_MAX, &options->smoothing) ||
        !cli_positive(run, "--penalty", DBL_MAX, &options->penalty)) {
        return false;
    }
    options->method = (hc_method)method;
    return method == HC_METHOD_CONSENSUS ||
           (!cli_last(run, "--smoothing") && !cli_last(run, "--penalty")) ||
           CLI_MISUSE(run, "--smoothing and --penalty need --method consensus");
}

static bool read_acceleration(cli_run *run, hc_options *options) {
    static const char *const kinds[] = {"restart-on-growth", "restart-periodic", "no-restart",
                                        "none", NULL};
    const bool periodic = cli_last(run, "--restart-period");
    unsigned kind = periodic ? HC_RESTART_PERIODIC : options->acceleration;
    if (!cli_word(run, cli_last(run, "--acceleration"), kinds, &kind) ||
        !cli_count(run, "--restart-period", 1, UINT32_MAX, &options->restart_period)) {
        return false;
    }
    options->acceleration = (hc_acceleration)kind;
    return !periodic || kind == HC_RESTART_PERIODIC ||
           CLI_MISUSE(run, "--restart-period does not go with --acceleration %s", kinds[kind]);
}

// Which way a bound on decay is better depends on the model's time.
static bool read_target(cli_run *run, hc_options *options) {
    hc_claim claims[HC_MAX_CLAIMS];
    const hc_certificate asked = cli_asked(options);
    hc_list_claims(&asked, run->model.time, claims);
    options->stop_at_target = cli_last(run, "--target");
    if (options->stop_at_target && !claims[0].bound_key) {
        return CLI_MISUSE(run, "--target needs a gain or an index, and %s has neither",
                          claims[0].property);
    }
    return cli_number(run, "--target", hc_is_index(&claims[0]) ? -DBL_MAX : 0, DBL_MAX,
                      &options->target);
}

static bool read_goals(cli_run *run, hc_options *options) {
    return cli_positive(run, "--tol", 1, &options->tolerance) &&
           cli_number(run, "--margin", 0, 0.5, &options->margin) &&
           cli_count(run, "--max-iterations", 1, UINT32_MAX, &options->iteration_limit) &&
           cli_count(run, "--max-segments", 1, UINT32_MAX, &options->segment_limit);
}

static bool read_group(cli_run *run, const hc_name_index *names, const char *list,
                       hc_group *group) {
    const size_t length = strlen(list);
    char *text = HC_BORROW(&run->arena, char, length + 1);
    uint32_t *members = HC_TAKE(&run->arena, uint32_t, length + 1);
    if (!text || !members) {
        return cli_out_of_memory(run);
    }
    memcpy(text, list, length + 1);
    *group = (hc_group){0, members};
    for (char *name = text; name <= text + length; name += strlen(name) + 1) {
        name[strcspn(name, ",")] = '\0';
        const hc_name_slot *slot = hc_names_slot(names, name);
        if (!slot->name) {
            return CLI_MISUSE(run, "--merge: no subsystem is named \"%s\"", name);
        }
        members[group->count++] = slot->number;
    }
    return group->count > 1 ||
           CLI_MISUSE(run, "--merge: expected two or more names, as in a,b, or auto");
}

static bool read_merges(cli_run *run, hc_options *options) {
    const cli_argument *given = cli_next(run, "--merge", NULL);
    if (!given) {
        return true;
    }
    const size_t borrowed = run->arena.borrowed;
    hc_group *groups = HC_TAKE(&run->arena, hc_group, run->argument_count);
    hc_name_index names;
    if (!groups || !hc_names_of_subsystems(&names, &run->model, &run->arena)) {
        return cli_out_of_memory(run);
    }
    options->merges = groups;
    for (; given; given = cli_next(run, "--merge", given)) {
        if (strcmp(given->value, "auto") == 0) {
            options->merge_automatically = true;
        } else if (!read_group(run, &names, given->value, &groups[options->merge_count++])) {
            return false;
        }
    }
    run->arena.borrowed = borrowed;
    return true;
}

static bool read_previous(cli_run *run, hc_options *options) {
    const cli_argument *given = cli_last(run, "--previous");
    if (!given) {
        return true;
    }
    hc_certificate_file *file = HC_TAKE(&run->arena, hc_certificate_file, 1);
    char *why = HC_TAKE(&run->arena, char, HC_MESSAGE_BYTES);
    if (!file || !why) {
        return cli_out_of_memory(run);
    }
    if (!cli_read_certificate(run, given->value, file)) {
        return false;
    }
    if (file->foreign) {
        cli_ignore(run, "--previous", memcpy(why, run->diagnostic.message, HC_MESSAGE_BYTES));
    } else {
        options->previous = &file->certificate;
    }
    return true;
}

bool cli_read_problem(cli_run *run, const hc_proof *usual, hc_options *options) {
    *options = hc_default_options();
    return read_properties(run, options) && read_goals(run, options) && read_method(run, options) &&
           read_acceleration(run, options) && cli_read_model(run) &&
           cli_read_proof(run, usual, options) && read_target(run, options) &&
           read_merges(run, options) && read_previous(run, options);
}
