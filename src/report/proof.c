// The kind of proof, in words.
#include "certificate/claim_terms.h"
#include "io/quantity.h"
#include "report/network_graph.h"
#include "report/sections.h"

static void write_separable(FILE *file, const hc_certificate *certificate) {
    uint32_t groups = 0;
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        groups += certificate->parts[i].group.count > 1;
    }
    fputs("<b>Separable.</b> Each subsystem has a storage function and a supply rate of its own, "
          "and through the wiring the supply rates add up to less than the claim.",
          file);
    if (groups > 0) {
        fprintf(file, " In %u merged group%s, the members share them.", (unsigned)groups,
                hc_plural(groups));
    }
}

static void write_whole_loop(FILE *file, const hc_model *model) {
    const size_t states = hc_network_count(model).states;
    fprintf(file,
            "<b>Whole loop.</b> Nothing switches, so the verifier has closed all wires, and one "
            "storage function covers the network's %zu state%s.",
            states, hc_plural(states));
}

static void write_coupled(FILE *file, const hc_certificate *certificate) {
    const hc_recast *recast = certificate->recast;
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
            write_separable(file, certificate);
        }
        if (certificate->recast && certificate->recast->coordinates_count > 0) {
            fputs(" It uses coordinates of its own for some states. The verifier has changed to "
                  "them itself, so the claim is about the model as given.",
                  file);
        }
        fputs("</p>\n", file);
    }
    if (certificate->discrete_property != HC_DISCRETE_NONE) {
        fputs("<p>For the integer signals, each machine has a supply rate, and a level for each "
              "of its states.</p>\n",
              file);
    }
}
