#include "cli/verdict.h"

#include "certificate/claim.h"
#include "certificate/claim_contract.h"
#include "certificate/claim_proof.h"
#include "certificate/claim_terms.h"
#include "cli/files.h"
#include "cli/result.h"
#include "cli/stop.h"
#include "io/quantity.h"
#include "model/check.h"
#include "report/witness_text.h"
#include "json/quoting.h"

#include <string.h>

enum {
    PROMISES_LISTED = 4 // the report has them all
};

const cli_flag cli_report_flags[] = {
    {"--report", "FILE", "write the result as one HTML page", NULL},
    {0},
};

static bool write_report(cli_run *run, FILE *file, const void *report) {
    return hc_write_report(file, report, &run->arena) || cli_out_of_memory(run);
}

bool cli_write_report(cli_run *run, const char *path, hc_report report) {
    const char *slash = strrchr(run->operands[0], '/');
    report.title = slash ? slash + 1 : run->operands[0];
    report.model = &run->model;
    report.reading = &run->reading;
    report.is_urgent = cli_stop_is_urgent;
    return !path || cli_write_file(run, path, write_report, &report);
}

static void json_group(const hc_model *model, hc_group group, bool *any) {
    if (hc_named_members(model, group) < 2) {
        return;
    }
    fputs(*any ? ", [" : ", \"merged\": [[", stdout);
    const char *separator = "";
    for (uint32_t j = 0; j < group.count; j++) {
        if (group.members[j] < model->subsystem_count) {
            fputs(separator, stdout);
            hc_json_write_string(stdout, model->subsystems[group.members[j]].name);
            separator = ", ";
        }
    }
    putchar(']');
    *any = true;
}

static void json_merged_groups(const hc_model *model, const hc_certificate *certificate) {
    bool any = false;
    const hc_recast *groups = hc_find_recast(certificate, &hc_recast_groups);
    for (uint32_t i = 0; groups && i < groups->group_count; i++) {
        json_group(model, groups->groups[i], &any);
    }
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        json_group(model, certificate->parts[i].group, &any);
    }
    fputs(any ? "]" : "", stdout);
}

static void json_terms(const cli_run *run, const hc_verdict *verdict) {
    const char *stability = hc_stability_name(verdict->stability);
    cli_json_text("time", hc_time_name(&run->model));
    if (stability) {
        cli_json_text("stability", stability);
    }
}

static void json_proof(const cli_run *run, const hc_verdict *verdict) {
    const hc_proof *proof = hc_proof_of(&verdict->certificate);
    cli_json_text("proof", hc_proof_name_of(&verdict->certificate));
    if (proof == &hc_proof_coupled) {
        cli_json_count("reach", hc_find_recast(&verdict->certificate, &hc_recast_coupled)->reach);
    }
    if (verdict->search) {
        cli_json_bool("converged", verdict->search->converged);
        cli_json_bool("tight", verdict->search->tight);
    }
    if (verdict->search && !proof) {
        json_merged_groups(&run->model, &verdict->certificate);
    }
}

static void json_verdict(const cli_run *run, const hc_verdict *verdict) {
    static const char *const reuses[] = {"none", "whole", "mended", "start"};
    const bool certified = verdict->status == HC_CERTIFIED;
    cli_json_open(hc_status_name(verdict->status));
    hc_json_claims(stdout, &verdict->certificate, run->model.time, certified);
    json_terms(run, verdict);
    cli_json_count("iterations", verdict->search ? verdict->search->iterations : 0);
    printf(", \"seconds\": %s", hc_decimal_rounded(verdict->seconds, 4, HC_ROUND_NEAREST).text);
    cli_json_count("workspace_bytes", verdict->workspace_bytes);
    if (certified) {
        json_proof(run, verdict);
    }
    if (verdict->search && verdict->search->has_lower_bound) {
        printf(", \"lower_bound\": %s",
               hc_decimal_exact(verdict->search->lower_bound, HC_ROUND_DOWN).text);
    }
    if (verdict->search && verdict->search->reuse != HC_REUSE_NONE) {
        cli_json_text("reuse", reuses[verdict->search->reuse]);
    }
    if (verdict->interrupted) {
        cli_json_bool("interrupted", true);
    }
    if (*verdict->message) {
        cli_json_text("message", verdict->message);
    }
}

static void print_effort(FILE *file, const hc_verdict *verdict) {
    static const char *const reuses[] = {"", "; the previous certificate still holds",
                                         "; mended the previous certificate",
                                         "; started from the previous certificate"};
    const hc_progress *search = verdict->search;
    const hc_proof *proof = hc_proof_of(&verdict->certificate);
    fputs("  ", file);
    if (verdict->status == HC_CERTIFIED) {
        fprintf(file, "%s proof", hc_proof_name_of(&verdict->certificate));
        if (proof == &hc_proof_coupled) {
            fprintf(file, " of reach %u",
                    (unsigned)hc_find_recast(&verdict->certificate, &hc_recast_coupled)->reach);
        }
        fputs("; ", file);
    }
    fputs(verdict->interrupted ? "interrupted after " : "", file);
    if (search) {
        fprintf(file, "%u iteration%s, ", (unsigned)search->iterations,
                hc_plural(search->iterations));
    }
    fprintf(file, "%s, %s of workspace%s\n", hc_seconds_text(verdict->seconds).text,
            hc_bytes_text(verdict->workspace_bytes).text, search ? reuses[search->reuse] : "");
}

static void print_contracts(const cli_run *run) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < run->model.subsystem_count; i++) {
        if (run->model.subsystems[i].contract && ++count <= PROMISES_LISTED) {
            char line[HC_MESSAGE_BYTES] = "";
            hc_append_name(line, sizeof line, &run->model, i);
            hc_append(line, sizeof line, " keeps its contract: ");
            hc_append_contract(line, sizeof line, &run->model.subsystems[i]);
            cli_print_line(run->results, "  assumed: ", line);
        }
    }
    if (count > PROMISES_LISTED) {
        fprintf(run->results, "  assumed: %u more contract%s, which --report lists\n",
                (unsigned)(count - PROMISES_LISTED), hc_plural(count - PROMISES_LISTED));
    }
}

static void print_timings(const cli_run *run) {
    const hc_note *timing = run->reading.timings;
    for (int count = 0; timing && count < PROMISES_LISTED; count++, timing = timing->next) {
        cli_print_line(run->results, "  assumed: ", timing->text);
    }
    if (timing) {
        fputs("  assumed: more timings, which --report lists\n", run->results);
    }
}

static void print_assumptions(const cli_run *run, const hc_certificate *certificate) {
    if (certificate->property != HC_PROPERTY_NONE) {
        print_contracts(run);
        print_timings(run);
    }
    for (const hc_assumption *assumption = hc_assumptions; assumption->text; assumption++) {
        char line[HC_MESSAGE_BYTES] = "";
        if (assumption->is_easily_missed &&
            hc_append_concerned(line, sizeof line, assumption, &run->model, certificate)) {
            hc_append(line, sizeof line, ", %s", assumption->text);
            cli_print_line(run->results, "  assumed: in ", line);
        }
    }
}

static void print_terms(const cli_run *run, const hc_verdict *verdict) {
    const char *stability = hc_stability_text(verdict->stability);
    char line[HC_MESSAGE_BYTES] = "";
    hc_append(line, sizeof line, "%s time", hc_time_name(&run->model));
    if (run->model.tick.most > 0) {
        hc_append(line, sizeof line, ", with ");
        hc_append_clock(line, sizeof line, &run->model);
    } else if (!run->reading.states_time) {
        hc_append(line, sizeof line, " (the model does not say)");
    }
    fprintf(run->results, "  in %s%s%s\n", line, stability ? "; " : "", stability ? stability : "");
    if (verdict->status == HC_CERTIFIED) {
        print_assumptions(run, &verdict->certificate);
    }
}

// How far the bound may be from the truth.
static void print_gap(const cli_run *run, const hc_verdict *verdict) {
    FILE *file = run->results;
    const hc_progress *search = verdict->search;
    if (search->has_lower_bound) {
        char other[HC_MESSAGE_BYTES] = "";
        hc_append_lower_bound(other, sizeof other, verdict);
        cli_print_line(file, "  ", other);
    }
    if (verdict->status == HC_CERTIFIED && search->improvable && !verdict->tightened) {
        fputs("  a richer proof may give a better bound: try --tighten\n", file);
    }
}

static void print_verdict(const cli_run *run, const hc_verdict *verdict) {
    FILE *file = run->results;
    if (verdict->status != HC_CERTIFIED) {
        cli_print_line(
            file, verdict->status == HC_LIMIT ? "limit: " : "not certified: ", verdict->message);
    } else {
        hc_claim claims[HC_MAX_CLAIMS];
        const size_t count = hc_list_claims(&verdict->certificate, run->model.time, claims);
        for (size_t i = 0; i < count; i++) {
            char claim[HC_MESSAGE_BYTES] = "";
            hc_append_claim(claim, sizeof claim, &claims[i], verdict->digits);
            cli_print_line(file, "certified: ", claim);
        }
        if (*verdict->message) {
            cli_print_line(file, "  note: ", verdict->message);
        }
    }
    print_terms(run, verdict);
    if (verdict->search) {
        print_gap(run, verdict);
    }
    print_effort(file, verdict);
}

void cli_print_verdict(cli_run *run, const hc_verdict *verdict) {
    if (verdict->status != HC_CERTIFIED) {
        run->exit = verdict->status == HC_LIMIT ? CLI_EXIT_LIMIT : CLI_EXIT_NOT_CERTIFIED;
    }
    if (run->json) {
        json_verdict(run, verdict);
    } else {
        print_verdict(run, verdict);
    }
}
