#include "cli/result.h"

#include "certificate/claim.h"
#include "io/quantity.h"
#include "json/quoting.h"

#include <string.h>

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
    return !path || cli_write_file(run, path, write_report, &report);
}

void cli_json_open(const char *status) {
    printf("{\"status\": \"%s\"", status);
}

void cli_json_text(const char *key, const char *text) {
    printf(", \"%s\": ", key);
    hc_json_write_string(stdout, text);
}

void cli_json_count(const char *key, size_t count) {
    printf(", \"%s\": %zu", key, count);
}

void cli_json_bool(const char *key, bool value) {
    printf(", \"%s\": %s", key, value ? "true" : "false");
}

void cli_json_close(void) {
    puts("}");
}

void cli_print_done(const cli_run *run) {
    if (run->json) {
        cli_json_open("ok");
    }
}

bool cli_finish(const cli_run *run) {
    if (run->json) {
        cli_json_close();
    }
    return true;
}

void cli_print_line(FILE *file, const char *lead, const char *text) {
    char line[2 * HC_MESSAGE_BYTES] = "";
    hc_append(line, sizeof line, "%s%s", lead, text);
    for (char *byte = line; *byte; byte++) {
        if ((unsigned char)*byte < ' ' || *byte == '\x7f') {
            *byte = '?';
        }
    }
    fprintf(file, "%s\n", line);
}

void cli_print_error(const cli_run *run) {
    cli_print_line(stderr, "hycert: ", run->diagnostic.message);
    if (run->misused) {
        fprintf(stderr, "See `hycert %s%s--help`.\n", run->command ? run->command->name : "",
                run->command ? " " : "");
    }
    if (run->json) {
        cli_json_open(run->exit == CLI_EXIT_LIMIT ? "limit" : "error");
        cli_json_text("message", run->diagnostic.message);
        if (run->exit == CLI_EXIT_LIMIT && run->diagnostic.needed_bytes > 0) {
            cli_json_count("workspace_bytes", run->diagnostic.needed_bytes);
        }
        cli_json_close();
    }
}

static void json_merged_groups(const hc_model *model, const hc_certificate *certificate) {
    bool any = false;
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        const hc_group group = certificate->parts[i].group;
        if (group.count < 2) {
            continue;
        }
        fputs(any ? ", [" : ", \"merged\": [[", stdout);
        for (uint32_t j = 0; j < group.count; j++) {
            fputs(j ? ", " : "", stdout);
            hc_json_write_string(stdout, model->subsystems[group.members[j]].name);
        }
        putchar(']');
        any = true;
    }
    fputs(any ? "]" : "", stdout);
}

static void json_verdict(const cli_run *run, const hc_verdict *verdict) {
    static const char *const reuses[] = {"none", "whole", "mended", "start"};
    const bool certified = verdict->status == HC_CERTIFIED;
    cli_json_open(hc_status_name(verdict->status));
    hc_write_claims(stdout, &verdict->certificate, certified);
    cli_json_count("iterations", verdict->search ? verdict->search->iterations : 0);
    printf(", \"seconds\": %s", hc_decimal_rounded(verdict->seconds, 4, HC_ROUND_NEAREST).text);
    cli_json_count("workspace_bytes", verdict->workspace_bytes);
    if (certified && verdict->search) {
        cli_json_bool("converged", verdict->search->converged);
        cli_json_text("proof", hc_proof_name(verdict->search->proof));
        cli_json_bool("tight", verdict->search->tight);
        if (verdict->search->proof != &hc_proof_whole_loop) {
            json_merged_groups(&run->model, &verdict->certificate);
        }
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
    fputs(verdict->interrupted ? "  interrupted after " : "  ", file);
    if (search) {
        fprintf(file, "%u iteration%s, ", (unsigned)search->iterations,
                hc_plural(search->iterations));
    }
    fprintf(file, "%s, %s of workspace%s\n", hc_seconds_text(verdict->seconds).text,
            hc_bytes_text(verdict->workspace_bytes).text, search ? reuses[search->reuse] : "");
}

// How far the bound may be from the truth.
static void print_gap(FILE *file, const hc_verdict *verdict) {
    const hc_progress *search = verdict->search;
    if (search->has_lower_bound) {
        fprintf(file, "  lower bound (numerical, not verified): l2-gain >= %s%s\n",
                hc_decimal_rounded(search->lower_bound, verdict->digits, HC_ROUND_DOWN).text,
                search->tight ? ", so the bound is tight" : "");
    }
    if (verdict->status == HC_CERTIFIED && search->improvable && !verdict->tightened) {
        fputs("  a richer proof may give a better bound: try --tighten\n", file);
    }
}

static void print_verdict(FILE *file, const hc_verdict *verdict) {
    if (verdict->status != HC_CERTIFIED) {
        cli_print_line(
            file, verdict->status == HC_LIMIT ? "limit: " : "not certified: ", verdict->message);
    } else {
        hc_claim claims[HC_MAX_CLAIMS];
        const size_t count = hc_claims_of(&verdict->certificate, claims);
        for (size_t i = 0; i < count; i++) {
            char claim[HC_MESSAGE_BYTES] = "";
            hc_append_claim(claim, sizeof claim, &claims[i], verdict->digits);
            cli_print_line(file, "certified: ", claim);
        }
        if (*verdict->message) {
            cli_print_line(file, "  note: ", verdict->message);
        }
    }
    if (verdict->search) {
        print_gap(file, verdict);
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
        print_verdict(run->results, verdict);
    }
}
