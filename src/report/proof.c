// The kind of proof, in words.
#include "certificate/claim_proof.h"
#include "io/quantity.h"
#include "report/network_graph.h"
#include "report/sections.h"

#include <ctype.h>

static void write_separable(FILE *file, const hc_model *model, const hc_certificate *certificate) {
    const hc_recast *closed = hc_find_recast(certificate, &hc_recast_groups);
    uint32_t groups = closed ? closed->group_count : 0;
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        groups += hc_named_members(model, certificate->parts[i].group) > 1;
    }
    const char *name = hc_proof_name_of(certificate);
    fprintf(file,
            "<b>%c%s.</b> Each subsystem has a storage function and a supply rate of its own, "
            "and through the wiring the supply rates add up to less than the claim.",
            toupper((unsigned char)*name), name + 1);
    if (groups > 0) {
        fprintf(file, " In %u merged group%s, the members share them.", (unsigned)groups,
                hc_plural(groups));
    }
}

static void write_whole_loop(FILE *file, const hc_model *model) {
    const size_t states = hc_network_count(model).states;
    fprintf(file,
            "<b>Whole loop.</b> The verifier has closed all wires, and one "
            "storage function covers the network's %zu state%s.",
            states, hc_plural(states));
}

static void write_coupled(FILE *file, const hc_certificate *certificate) {
    const hc_recast *recast = hc_find_recast(certificate, &hc_recast_coupled);
    uint32_t pairs = 0;
    for (uint32_t i = 0; i < recast->block_count; i++) {
        pairs += recast->blocks[i].first != recast->blocks[i].second;
    }
    fprintf(file,
            "<b>Coupled.</b> The storage function has cross terms for %u pair%s of subsystems, so "
            "it can hold energy between them, as a spring does.",
            (unsigned)pairs, hc_plural(pairs));
    if (certificate->part_count > 0) {
        fprintf(file, " Supply rates cover what switches or is a contract, in %u subsystem%s.",
                (unsigned)certificate->part_count, hc_plural(certificate->part_count));
    }
}

static void write_recasts(FILE *file, const hc_certificate *certificate) {
    bool has_coordinates = false;
    for (const hc_recast *step = certificate->recast; step; step = step->earlier) {
        has_coordinates = has_coordinates || step->coordinates_count > 0;
        if (step->recasting == &hc_recast_graphs) {
            fprintf(file,
                    " For %u subsystem%s the storage follows a graph of the proof's own, "
                    "which allows every run of modes that the model does.",
                    (unsigned)step->graph_count, hc_plural(step->graph_count));
        } else if (step->recasting == &hc_recast_slopes && step->taps > 0) {
            fprintf(file,
                    " Each slope contract is compared with itself up to %u tick%s earlier "
                    "(Zames and Falb's multipliers).",
                    (unsigned)step->taps, hc_plural(step->taps));
        } else if (step->recasting == &hc_recast_sampled) {
            fprintf(file,
                    " The storage depends on the time since the last tick, in %u cubic "
                    "piece%s, and no tick raises it.",
                    (unsigned)(step->knot_count - 1), hc_plural(step->knot_count - 1));
        } else if (step->recasting == &hc_recast_holds) {
            fputs(" A slope contract on a held output counts as held too.", file);
        } else if (step->recasting == &hc_recast_mirrors) {
            fputs(" A task's storage also covers what it samples from its neighbours.", file);
        } else if (step->recasting == &hc_recast_decay) {
            fputs(" It shows that the network stays stable with that much decay taken away.", file);
        } else if (step->recasting == &hc_recast_inverse) {
            fputs(" With no feedthrough, it shows the passivity of the inverse system.", file);
        }
    }
    if (has_coordinates) {
        fputs(" Some states have coordinates of the proof's own.", file);
    }
    if (certificate->recast) {
        fputs(" The verifier has derived all this from the model as given.", file);
    }
}

void hc_report_proof(FILE *file, const hc_model *model, const hc_certificate *certificate) {
    fputs("<h2>The proof</h2>\n", file);
    if (certificate->property != HC_PROPERTY_NONE) {
        const hc_proof *proof = hc_proof_of(certificate);
        fputs("<p>", file);
        if (proof == &hc_proof_whole_loop) {
            write_whole_loop(file, model);
        } else if (proof == &hc_proof_coupled) {
            write_coupled(file, certificate);
        } else {
            write_separable(file, model, certificate);
        }
        write_recasts(file, certificate);
        fputs("</p>\n", file);
    }
    if (certificate->discrete_property != HC_DISCRETE_NONE) {
        fputs("<p>For the integer signals, each machine has a supply rate, and a level for each "
              "of its states.</p>\n",
              file);
    }
}
