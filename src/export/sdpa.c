// The programs of a model's two sides. The objective is gain^2 or -index, and with two properties
// their sum. The separable program is in the model's own units, and the others in balanced ones.
#include "export/sdpa.h"

#include "base/text.h"
#include "export/sdpa_file.h"
#include "lmi/coupled.h"
#include "lmi/machines.h"
#include "lmi/proof.h"
#include "recast/whole_loop.h"
#include "solve/options.h"

#include <math.h>

enum {
    SDPA_UNSPLIT_SUBSYSTEMS = 256 // general solvers do well on one wiring block up to here
};

// The real side, on its way to a program. HC_ERROR_WORKSPACE comes with no diagnostic.
typedef struct sdpa_real_side {
    const hc_options *options;
    hc_arena *arena;
    hc_diagnostic *diagnostic;
    hc_scales scales;
    hc_partition partition;
    bool single_front;
} sdpa_real_side;

static hc_error sdpa_fill(hc_program *program, hc_emitter emit, void *context, hc_arena *arena) {
    hc_real *state =
        hc_program_outline(program, emit, context, arena) && hc_program_analyse(program, arena)
            ? HC_TAKE(arena, hc_real, program->state_reals)
            : NULL;
    if (!state) {
        return HC_ERROR_WORKSPACE;
    }
    hc_program_fill(program, emit, context, state);
    return HC_OK;
}

static hc_error sdpa_separable(sdpa_real_side *side, hc_sdpa_program *result) {
    hc_network network;
    const hc_error error = hc_network_open(&network, &side->scales, &side->partition,
                                           side->single_front, side->arena, side->diagnostic);
    network.scope =
        (hc_scope){.segments = side->options->segment_limit, .explicit_positivity = true};
    return error == HC_OK ? sdpa_fill(&result->program, hc_network_emit, &network, side->arena)
                          : error;
}

static hc_error sdpa_coupled(sdpa_real_side *side, hc_sdpa_program *result) {
    const uint32_t reach = side->options->reach;
    const hc_coupled_shape shape = {
        .reach = reach > 0 ? reach : 1, .own_storage = true, .single_front = side->single_front};
    double *work = HC_TAKE(side->arena, double, hc_scales_work(&side->scales));
    hc_coupled coupled;
    const hc_error error = work ? hc_coupled_open(&coupled, &side->scales, &side->partition, shape,
                                                  side->arena, side->diagnostic)
                                : HC_ERROR_WORKSPACE;
    if (error != HC_OK) {
        return error;
    }
    for (bool is_balanced = false; !is_balanced;) {
        is_balanced = hc_scales_step(&side->scales, work);
    }
    hc_coupled_set_units(&coupled);
    coupled.network.scope = hc_finest_scope(side->options);
    coupled.network.scope.explicit_positivity = true;
    if (side->options->property != HC_STABILITY && side->options->property != HC_SUPPLY) {
        const double unit = fabs(hc_proof_bound(&coupled.network, 1));
        result->cost = side->options->property == HC_L2_GAIN ? unit * unit : unit;
    }
    return sdpa_fill(&result->program, hc_coupled_emit, &coupled, side->arena);
}

// On the closed loop, which is one subsystem, coupled storage is one dense P.
static hc_error sdpa_real(const hc_model *model, const hc_options *options, hc_sdpa_program *result,
                          hc_arena *arena, hc_diagnostic *diagnostic) {
    const bool closes = options->proof == &hc_proof_whole_loop;
    hc_whole_loop loop;
    const char *fault = closes ? hc_close_loop(&loop, model, arena) : NULL;
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(diagnostic, HC_ERROR_ARGUMENT, "%s", fault);
    }
    model = closes ? &loop.model : model;
    sdpa_real_side side = {.options = options,
                           .arena = arena,
                           .diagnostic = diagnostic,
                           .single_front =
                               closes || model->subsystem_count <= SDPA_UNSPLIT_SUBSYSTEMS};
    hc_error error = hc_scales_open(&side.scales, model, options->property, arena) &&
                             hc_partition_open(&side.partition, model, arena)
                         ? HC_OK
                         : HC_ERROR_WORKSPACE;
    for (uint32_t i = 0; error == HC_OK && !closes && i < options->merge_count; i++) {
        error = hc_partition_merge(&side.partition, model, options->merges[i], diagnostic);
    }
    if (error != HC_OK) {
        return error;
    }
    result->homogeneous = options->property == HC_STABILITY;
    return closes || options->proof == &hc_proof_coupled ? sdpa_coupled(&side, result)
                                                         : sdpa_separable(&side, result);
}

static hc_error sdpa_write(FILE *file, const hc_model *model, const hc_options *options,
                           hc_arena *arena, hc_diagnostic *diagnostic) {
    hc_sdpa_program programs[] = {{.cost = 1}, {.cost = 1}};
    size_t count = 0;
    hc_error error = HC_OK;
    if (options->property != HC_PROPERTY_NONE) {
        error = sdpa_real(model, options, &programs[count++], arena, diagnostic);
    }
    hc_machines machines;
    if (error == HC_OK && options->discrete_property != HC_DISCRETE_NONE) {
        error = hc_machines_open(&machines, model, options->discrete_property, arena)
                    ? sdpa_fill(&programs[count++].program, hc_machines_emit, &machines, arena)
                    : HC_ERROR_WORKSPACE;
    }
    return error == HC_OK ? hc_sdpa_write_file(file, programs, count, arena, diagnostic) : error;
}

hc_error hc_write_sdpa(FILE *file, const hc_model *model, const hc_options *options,
                       hc_arena *arena, hc_diagnostic *diagnostic) {
    const size_t used = arena->used;
    if (options->property != HC_PROPERTY_NONE &&
        (model->tick.most > 0 || options->property == HC_DECAY ||
         options->proof == &hc_proof_sampled)) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "there is no SDPA export for %s",
                       options->property == HC_DECAY ? "decay" : "digital subsystems");
    }
    hc_error error = hc_check_problem(model, options, arena, diagnostic);
    error = error == HC_OK ? sdpa_write(file, model, options, arena, diagnostic) : error;
    arena->used = used;
    return error == HC_ERROR_WORKSPACE ? hc_fail_workspace(diagnostic, arena->size, arena->peak)
                                       : error;
}
