#include "cli/idle_flags.h"

#include "certificate/claim_proof.h"
#include "cli/arguments.h"
#include "report/network_graph.h"

typedef struct idle_rule {
    bool applies;
    const char *why;
    const char *flags[7]; // ends with NULL
} idle_rule;

static void apply_rules(const cli_run *run, const idle_rule *rules, size_t count) {
    for (const idle_rule *rule = rules; rule < rules + count; rule++) {
        for (const char *const *flag = rule->flags; rule->applies && *flag; flag++) {
            cli_ignore(run, *flag, rule->why);
        }
    }
}

void cli_note_idle_flags(const cli_run *run, const hc_options *options) {
    const hc_proof *proof = options->proof;
    const bool is_real = options->property != HC_PROPERTY_NONE;
    const bool has_real_bound =
        is_real && options->property != HC_STABILITY && options->property != HC_SUPPLY;
    const bool is_digital = run->model.tick.most > 0;
    const bool is_coupled = proof == &hc_proof_coupled || proof == &hc_proof_sampled_coupled ||
                            (proof == &hc_proof_decay && options->reach > 0);
    const idle_rule rules[] = {
        {!is_real,
         "no property of the real signals is asked for",
         {"--proof", "--reach", "--tighten", "--merge", "--max-segments", "--margin"}},
        {!has_real_bound, "the property has no bound to improve", {"--tighten"}},
        {!has_real_bound && options->discrete_property != HC_DISCRETE_GAIN,
         "the property has no bound to improve",
         {"--tol"}},
        {hc_network_count(&run->model).dwell_times == 0 && options->pieces == 0,
         "the model has no dwell time",
         {"--max-segments"}},
        {options->method == HC_METHOD_CONSENSUS,
         "the consensus method has only the separable proof",
         {"--tighten", "--reach"}},
        {proof != &hc_proof_any, "it chooses among proofs, and --proof names one", {"--tighten"}},
        {proof != &hc_proof_any && !is_coupled, "only the coupled proof has a reach", {"--reach"}},
        {proof == &hc_proof_whole_loop || is_coupled || is_digital,
         "only the separable proof merges subsystems",
         {"--merge"}},
    };
    apply_rules(run, rules, sizeof rules / sizeof rules[0]);
}

void cli_note_flags_unused_by(const cli_run *run, const hc_options *options,
                              const hc_verdict *verdict) {
    const hc_progress *search = verdict->search;
    const hc_certificate *found = &verdict->certificate;
    const bool was_merged = hc_find_recast(found, &hc_recast_groups) && run->model.tick.most == 0;
    const bool is_first_proof =
        !hc_proof_of(found) && !was_merged && !options->tighten && !options->stop_at_target;
    const bool is_whole_loop = hc_proof_of(found) == &hc_proof_whole_loop;
    const hc_certificate *previous = options->previous;
    const bool repeats_proof = previous && previous->recast && options->proof == &hc_proof_any &&
                               previous->property == options->property;
    const idle_rule rules[] = {
        {verdict->status == HC_CERTIFIED && (is_first_proof || is_whole_loop),
         "no coupled proof was needed; --proof coupled asks for one",
         {"--reach"}},
        {is_whole_loop, "the whole-loop proof joins all subsystems", {"--merge"}},
        {search->reuse == HC_REUSE_NONE && repeats_proof,
         "it no longer holds, so only its kind of proof was tried again",
         {"--previous"}},
        {search->reuse == HC_REUSE_NONE,
         "it does not fit this model, property or proof",
         {"--previous"}},
        {search->iterations == 0,
         "the search took no ADMM iteration",
         {"--acceleration", "--restart-period", "--smoothing", "--penalty"}},
    };
    apply_rules(run, rules, sizeof rules / sizeof rules[0]);
}
