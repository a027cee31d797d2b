// The verdict in words, and what it rests on.
#include "base/text.h"
#include "certificate/claim.h"
#include "certificate/claim_contract.h"
#include "certificate/claim_terms.h"
#include "io/words.h"
#include "model/check.h"
#include "report/html.h"
#include "report/sections.h"
#include "report/witness_text.h"

#include <ctype.h>

enum {
    CONTRACTS_SHOWN = 12, // more are folded away
    CONTRACT_BYTES = 4096
};

// By hc_property, then by hc_discrete_property. A headline is followed by the bound, if any.
static const struct {
    const char *headline, *meaning;
} wordings[] = {
    {"the L2 gain is at most",
     "Starting from rest, the energy of the output z is at most the square of this bound times "
     "the energy of the input d."},
    {"the network is stable", "This is about the network with its outside input d at zero."},
    {"the input passivity index is at least",
     "Starting from rest, the total of d&prime;z is at least this index times the energy of the "
     "input d."},
    {"the output passivity index is at least",
     "Starting from rest, the total of d&prime;z is at least this index times the energy of the "
     "output z."},
    {"the network is dissipative for its supply rate",
     "Starting from rest, the total of the model's supply rate is never negative."},
    {"the decay", // which way it is bounded depends on the time
     "With d at zero, the size of the state is at most a constant times its initial size, times"},
    {"the gain of the integer signals is at most",
     "The sum of squares of the output &zeta; is at most the square of this bound times that of "
     "the input &mu;, plus a constant that depends on the machines' initial states."},
    {"the machines are dissipative for their supply rate",
     "The total of the integer supply rate never falls below a constant that depends on the "
     "machines' initial states."},
};

static void write_paragraph(FILE *file, const char *lead, const char *text) {
    if (text && *text) {
        fprintf(file, "<p>%s", lead);
        hc_html_text(file, text);
        fputs("</p>\n", file);
    }
}

static void write_claim(FILE *file, const hc_claim *claim, int digits) {
    const size_t word = hc_word_index(hc_property_words, claim->property);
    fprintf(file, "<h1>Certified: %s", wordings[word].headline);
    const bool is_decay = word + 1 == HC_DECAY, is_upper = claim->safe_side == HC_ROUND_UP;
    if (is_decay) {
        fprintf(file, " %s is at %s", claim->bound_key, is_upper ? "most" : "least");
    }
    if (claim->bound_key) {
        fprintf(file, " %s", hc_decimal_rounded(claim->bound, digits, claim->safe_side).text);
    }
    fprintf(file, "</h1>\n<p>%s", wordings[word].meaning);
    if (is_decay) {
        fputs(is_upper ? " this factor for each tick." : " exp(&minus;rate t).", file);
    }
    if (hc_is_index(claim)) {
        fputs(claim->bound >= 0 ? " So the network is passive."
                                : " The index is below zero, so this does not prove passivity.",
              file);
    }
    fputs("</p>\n", file);
}

static void write_certified(FILE *file, const hc_report *report) {
    const hc_verdict *verdict = report->verdict;
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_list_claims(&verdict->certificate, report->model->time, claims);
    for (size_t i = 0; i < count; i++) {
        write_claim(file, &claims[i], verdict->digits);
    }
    const char *stability = hc_stability_text(verdict->stability);
    fputs("<p>", file);
    if (stability) {
        fprintf(file, "%c%s. ", toupper((unsigned char)*stability), stability + 1);
    }
    fputs("The verifier has checked each inequality of the proof, with every rounding error "
          "accounted for.</p>\n",
          file);
    write_paragraph(file, "<b>Note:</b> ", verdict->message);
}

static void write_refusal(FILE *file, const hc_report *report) {
    const hc_verdict *verdict = report->verdict;
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_list_claims(&verdict->certificate, report->model->time, claims);
    const char *headline =
        verdict->search ? "No certificate was found" : "The certificate is refused";
    fprintf(file, "<h1>%s for %s%s%s</h1>\n",
            verdict->status == HC_LIMIT ? "A limit ended the search" : headline, claims[0].property,
            count > 1 ? " and " : "", count > 1 ? claims[1].property : "");
    write_paragraph(file, "<b>Why:</b> ", verdict->message);
    if (!verdict->shows_growth) {
        fputs("<p>That alone does not show that the network lacks the property.</p>\n", file);
    }
}

static void write_contracts(FILE *file, const hc_model *model) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (!model->subsystems[i].contract) {
            continue;
        }
        if (count++ == CONTRACTS_SHOWN) {
            fputs("<details><summary>The other contracts</summary>\n", file);
        }
        char text[CONTRACT_BYTES] = "";
        hc_append_name(text, sizeof text, model, i);
        hc_append(text, sizeof text, ": ");
        hc_append_contract(text, sizeof text, &model->subsystems[i]);
        write_paragraph(file, "The contract of ", text);
    }
    fputs(count > CONTRACTS_SHOWN ? "</details>\n" : "", file);
}

static void write_assumptions(FILE *file, const hc_report *report) {
    const hc_model *model = report->model;
    const hc_certificate *certificate = &report->verdict->certificate;
    fprintf(file,
            "<h2>What this assumes</h2>\n<ul>\n<li>The model is exact: its numbers are the doubles "
            "nearest to the file's. Errors of modelling are not covered.</li>\n"
            "<li>Time is %s%s.</li>\n",
            hc_time_name(model),
            model->time == HC_DISCRETE_TIME ? ", and each machine takes one transition a tick"
                                            : "");
    if (model->tick.most > 0) {
        char clock[HC_MESSAGE_BYTES] = "";
        hc_append_clock(clock, sizeof clock, model);
        fprintf(file, "<li>There is %s%s.</li>\n", clock,
                model->tick.most > model->tick.least ? ", which may differ each time" : "");
    }
    for (const hc_assumption *assumption = hc_assumptions; assumption->text; assumption++) {
        char names[HC_MESSAGE_BYTES] = "";
        if (hc_append_concerned(names, sizeof names, assumption, model, certificate)) {
            fputs("<li>In ", file);
            hc_html_text(file, names);
            fprintf(file, ": %s.</li>\n", assumption->text);
        }
    }
    for (const hc_note *timing = report->reading->timings; timing; timing = timing->next) {
        fputs("<li>In ", file);
        hc_html_text(file, timing->text);
        fputs(".</li>\n", file);
    }
    fputs("</ul>\n", file);
    if (certificate->property != HC_PROPERTY_NONE) {
        write_contracts(file, model);
    }
}

void hc_report_verdict(FILE *file, const hc_report *report) {
    const hc_verdict *verdict = report->verdict;
    fprintf(file, "<section class='verdict %s'>\n", hc_status_name(verdict->status));
    if (verdict->status == HC_CERTIFIED) {
        write_certified(file, report);
    } else {
        write_refusal(file, report);
    }
    if (verdict->search && verdict->search->has_lower_bound) {
        char other[HC_MESSAGE_BYTES] = "";
        hc_append_lower_bound(other, sizeof other, verdict);
        write_paragraph(file, "The ", other);
    }
    fputs("</section>\n", file);
    if (report->witness) {
        hc_witness_text text;
        hc_describe_witness(&text, report->witness, report->model, verdict);
        fputs("<section class='verdict witness'>\n", file);
        write_paragraph(file, "<b>Witness</b> (numerical, not verified): ", text.headline);
        write_paragraph(file, "", text.detail);
        fputs("</section>\n", file);
    }
    write_assumptions(file, report);
    for (const hc_note *warning = report->reading->warnings; warning; warning = warning->next) {
        write_paragraph(file, "<b>Warning:</b> ", warning->text);
    }
}
