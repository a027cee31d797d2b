// Searches again for a certificate that rounding has left loose, in terms that suit it.
#include "shape/refit.h"
#include "solve/state.h"

static hc_error refitted_open(hc_solver *solver, hc_sizing *sizing) {
    const hc_solver *best = sizing->best;
    hc_options *options = &solver->options;
    hc_arena *arena = &solver->workspace.arena;
    if (!best->network || best->options.proof->has_blocks || best->findings.is_inverse ||
        best->options.proof == &hc_proof_tiled) {
        return HC_ERROR_MODEL;
    }
    options->recast = best->check.best.recast;
    hc_refit(&options->recast, &best->check.best,
             HC_FLOAT32 ? HC_REFIT_FLOAT32_PIVOT : HC_REFIT_DOUBLE_PIVOT, arena);
    if (arena->exhausted || options->recast == best->check.best.recast) {
        return arena->exhausted ? HC_ERROR_WORKSPACE : HC_ERROR_MODEL;
    }
    options->proof = best->options.proof->has_clock ? &hc_proof_sampled : &hc_proof_recast;
    options->merge_count = 0;
    return options->proof->open(solver, sizing);
}

const hc_proof hc_proof_refitted = {.name = "refitted", .open = refitted_open};
