// The verdict in words, and what it rests on.
#include "certificate/claim.h"
#include "io/words.h"
#include "model/machine.h"
#include "report/html.h"
#include "report/sections.h"

enum {
    NAMES_LISTED = 6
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
    if (claim->bound_key) {
        fprintf(file, " %s", hc_decimal_rounded(claim->bound, digits, claim->safe_side).text);
    }
    fprintf(file, "</h1>\n<p>%s", wordings[word].meaning);
    if (claim->safe_side == HC_ROUND_DOWN) {
        fputs(claim->bound >= 0 ? " So the network is passive."
                                : " The index is below zero, so this does not prove passivity.",
              file);
    }
    fputs("</p>\n", file);
}

static void write_certified(FILE *file, const hc_verdict *verdict) {
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_claims_of(&verdict->certificate, claims);
    for (size_t i = 0; i < count; i++) {
        write_claim(file, &claims[i], verdict->digits);
    }
    fputs("<p>", file);
    if (verdict->certificate.property != HC_PROPERTY_NONE) {
        fputs("With no input the states decay exponentially, under any switching that the model "
              "allows. ",
              file);
    }
    fputs("The verifier has checked each inequality of the proof, with every rounding error "
          "accounted for.</p>\n",
          file);
    write_paragraph(file, "<b>Note:</b> ", verdict->message);
}

static void write_refusal(FILE *file, const hc_verdict *verdict) {
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_claims_of(&verdict->certificate, claims);
    const char *headline =
        verdict->search ? "No certificate was found" : "The certificate is refused";
    fprintf(file, "<h1>%s for %s%s%s</h1>\n",
            verdict->status == HC_LIMIT ? "A limit ended the search" : headline, claims[0].property,
            count > 1 ? " and " : "", count > 1 ? claims[1].property : "");
    write_paragraph(file, "<b>Why:</b> ", verdict->message);
    fputs("<p>That alone does not show that the network lacks the property.</p>\n", file);
}

static bool switches_freely(const hc_subsystem *subsystem) {
    return subsystem->mode_count > 1 && !hc_is_switched_by_machine(subsystem);
}

static bool has_dwell_time(const hc_subsystem *subsystem) {
    return subsystem->mode_count > 1 && subsystem->dwell > 0;
}

static bool is_contract(const hc_subsystem *subsystem) {
    return subsystem->contract;
}

static const struct {
    bool (*applies)(const hc_subsystem *subsystem);
    const char *text;
} assumptions[] = {
    {hc_is_switched_by_machine,
     "only the modes that the machine can output occur, whatever its inputs are"},
    {switches_freely, "any of the modes may occur, in any order"},
    {has_dwell_time, "at least the stated dwell time passes between two changes of mode"},
    {is_contract, "the real part keeps its contract. That is taken on trust, and nothing is "
                  "claimed about the part's own states"},
};

static void write_assumption(FILE *file, const hc_model *model, size_t kind) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (!assumptions[kind].applies(&model->subsystems[i]) || ++count > NAMES_LISTED) {
            continue;
        }
        fputs(count > 1 ? ", " : "<li>In <i>", file);
        hc_html_short(file, model->subsystems[i].name, 40);
    }
    if (count == 0) {
        return;
    }
    fputs("</i>", file);
    if (count > NAMES_LISTED) {
        fprintf(file, " and %u more", (unsigned)(count - NAMES_LISTED));
    }
    fprintf(file, ": %s.</li>\n", assumptions[kind].text);
}

static void write_assumptions(FILE *file, const hc_model *model) {
    fprintf(file,
            "<h2>What this assumes</h2>\n<ul>\n<li>The model is exact: its entries are the doubles "
            "nearest to the file's numbers. Errors of modelling are not covered.</li>\n"
            "<li>%s</li>\n",
            model->time == HC_DISCRETE_TIME
                ? "Time is discrete, and each machine takes one transition a tick."
                : "Time is continuous, and a state does not jump when its mode changes.");
    for (size_t kind = 0; kind < sizeof assumptions / sizeof assumptions[0]; kind++) {
        write_assumption(file, model, kind);
    }
    fputs("</ul>\n", file);
}

void hc_report_verdict(FILE *file, const hc_report *report) {
    const hc_verdict *verdict = report->verdict;
    fprintf(file, "<section class='verdict %s'>\n", hc_status_name(verdict->status));
    (verdict->status == HC_CERTIFIED ? write_certified : write_refusal)(file, verdict);
    fputs("</section>\n", file);
    if (report->witness_headline) {
        fputs("<section class='verdict witness'>\n", file);
        write_paragraph(file,
                        "<b>Witness</b> (numerical, not verified): ", report->witness_headline);
        write_paragraph(file, "", report->witness_detail);
        fputs("</section>\n", file);
    }
    write_assumptions(file, report->model);
}
