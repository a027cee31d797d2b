// After a failure: which parts may be at fault, by their multipliers; and if none is, the wiring.
#include "lmi/coupling.h"
#include "model/check.h"
#include "solve/merge.h"
#include "solve/state.h"

#define SUSPECTS_MAJOR 0.03F // a share of the largest multiplier

// Where a search ended at a point, the parts at fault are those whose storage is not positive.
static void suspects_weigh_parts(hc_solver *solver) {

    hc_part *parts = solver->network->parts;
    solver->findings.hopeless = false;
    for (uint32_t i = 0; solver->search.points > 0 && i < solver->network->part_count; i++) {
        if (!hc_search_storage_is_definite(solver, i)) {
            parts[i].weight = 1;
            solver->findings.hopeless = true;
        }
    }
    solver->findings.too_narrow = solver->search.points > 0 && !solver->findings.hopeless;
    if (!solver->findings.hopeless) {
        hc_search_weigh_parts(solver);
    }
}

// Whether the claim is 0 wherever z is, as passivity's is.
static bool suspects_needs_feedthrough(const hc_solver *solver) {
    const hc_model *model = solver->model;
    bool needs = solver->options.property == HC_SUPPLY && model->inputs >= model->outputs;
    for (size_t k = 0; needs && k < (size_t)model->inputs * model->inputs; k++) {
        needs = model->supply[k / model->inputs * model->outputs + k] == 0;
    }
    return needs || solver->options.property == HC_OUTPUT_PASSIVITY;
}

// No proof by strict inequalities gets past this, so no part is to blame.
static bool suspects_lack_feedthrough(hc_solver *solver) {
    return suspects_needs_feedthrough(solver) &&
           hc_network_lacks_feedthrough(solver->network, hc_clear_program(solver));
}

// Blames each part that may be at fault, until a search clears it. One that feedback may hold
// needs no storage function by itself, so it takes large multipliers too; and a merged loop is
// closed only by the wiring.
static void suspects_blame(hc_solver *solver) {
    hc_coupling coupling;
    const bool may_blame = !suspects_lack_feedthrough(solver);
    solver->findings.hopeless = solver->findings.hopeless || !may_blame;
    hc_clear_program(solver);
    const bool known =
        HC_MERGE_ADVICE && hc_coupling_open(&coupling, solver->network, &solver->workspace.arena);
    for (uint32_t i = 0; i < solver->network->part_count; i++) {
        hc_part *part = &solver->network->parts[i];
        part->blamed = may_blame && part->shape.states > 0 &&
                       (!known || !coupling.held[i] ||
                        (part->group.count == 1 && part->weight > SUSPECTS_MAJOR));
    }
}

hc_outcome hc_suspects_list(hc_solver *solver, hc_place *place) {
    (void)place;
    if (solver->options.proof->explain) {
        solver->message[0] = '\0';
        solver->options.proof->explain(solver);
        return HC_NO;
    }
    suspects_weigh_parts(solver);
    suspects_blame(solver);
    solver->findings.is_final =
        !HC_MERGE_ADVICE || !solver->options.merge_automatically || solver->findings.hopeless;
    solver->message[0] = '\0';
    HC_TELL(solver, "the inequalities have no solution, and a limit cut short the search for why");
    return HC_YES;
}

// Plain passivity, for one, does not bound the output.
static void suspects_tell_open_contract(hc_solver *solver) {
    const hc_model *model = solver->model;
    for (uint32_t i = 0; HC_MESSAGES && i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const size_t order = (size_t)subsystem->inputs + subsystem->outputs;
        for (size_t k = subsystem->inputs; subsystem->contract && k < order; k++) {
            if (subsystem->contract[k * order + k] >= 0) {
                HC_TELL(solver, "; a strict inequality may need the contract of ");
                hc_append_name(solver->message, HC_MESSAGE_BYTES, model, i);
                HC_TELL(solver, " to bound its output, as an output index above 0 does");
                return;
            }
        }
    }
}

hc_outcome hc_suspects_wiring(hc_solver *solver, hc_place *place) {
    const hc_network *network = solver->network;
    uint32_t heaviest = 0;
    (void)place;
    for (uint32_t i = 0; i < network->part_count; i++) {
        heaviest = network->parts[i].weight > network->parts[heaviest].weight ? i : heaviest;
    }
    solver->message[0] = '\0';
    if (suspects_lack_feedthrough(solver)) {
        HC_TELL(solver, HC_NO_FEEDTHROUGH);
        return HC_NO;
    }
    const bool is_alone = network->part_count == 1;
    HC_TELL(solver, "%s", is_alone ? "" : "the wiring stands in the way, above all around ");
    hc_append_group(solver->message, HC_MESSAGE_BYTES, solver->model,
                    network->parts[heaviest].group);
    const char *unmet = is_alone ? "no storage function meets the claim"
                                 : "no storage functions and supply rates add up to the claim";
    HC_TELL(solver, ": %s%s",
            solver->findings.too_narrow
                ? "the inequalities hold at best too narrowly for the verifier"
                : unmet,
            solver->options.margin > 0 ? " with that margin" : "");
    suspects_tell_open_contract(solver);
    hc_merge_suggest(solver, heaviest, true, "a shared storage function may help: try");
    return hc_answer(!solver->findings.is_final);
}
