#include "certificate/claim_proof.h"

const hc_recast *hc_find_recast(const hc_certificate *certificate, const hc_recasting *recasting) {
    const hc_recast *recast = certificate->recast;
    while (recast && recast->recasting != recasting) {
        recast = recast->earlier;
    }
    return recast;
}

const hc_proof *hc_proof_of(const hc_certificate *certificate) {
    if (hc_find_recast(certificate, &hc_recast_whole_loop)) {
        return &hc_proof_whole_loop;
    }
    return hc_find_recast(certificate, &hc_recast_coupled) ? &hc_proof_coupled : NULL;
}

const char *hc_proof_name_of(const hc_certificate *certificate) {
    const hc_proof *proof = hc_proof_of(certificate);
    if (!proof && hc_find_recast(certificate, &hc_recast_sampled)) {
        return hc_proof_name(&hc_proof_sampled);
    }
    return !proof && hc_find_recast(certificate, &hc_recast_groups) ? "merged"
                                                                    : hc_proof_name(proof);
}

uint32_t hc_named_members(const hc_model *model, hc_group group) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < group.count; i++) {
        count += group.members[i] < model->subsystem_count;
    }
    return count;
}
