// SDPA's problem is to minimise c'x with F_1 x_1 + ... + F_m x_m - F_0 semidefinite. Here x lists
// the upper triangles of the variables, by rows, in the model's own units, and the
// objective is gain^2 or -index. With two properties it is their sum.
#include "export/sdpa.h"

#include "admm/operator.h"
#include "base/text.h"
#include "io/decimal.h"
#include "lmi/machines.h"
#include "lmi/network.h"
#include "solve/options.h"

#include <string.h>

enum {
    SDPA_UNSPLIT_SUBSYSTEMS = 256 // general solvers do well on one wiring block up to here
};

// One side of the model.
typedef struct sdpa_side {
    hc_program program;
    size_t *first;    // [variable_count + 1]: each variable's first number in x
    bool homogeneous; // then F >= I stands for F > 0
    uint32_t first_block;
} sdpa_side;

typedef struct sdpa_problem {
    FILE *file;
    sdpa_side sides[2];
    size_t side_count, unknowns;
    uint32_t blocks;
} sdpa_problem;

static bool sdpa_add_side(sdpa_problem *problem, hc_emitter emit, void *context, hc_arena *arena) {
    sdpa_side *side = &problem->sides[problem->side_count++];
    hc_program *program = &side->program;
    if (!hc_program_outline(program, emit, context, arena) || !hc_program_analyse(program, arena)) {
        return false;
    }
    hc_real *state = HC_TAKE(arena, hc_real, program->state_reals);
    side->first = HC_TAKE(arena, size_t, (size_t)program->variable_count + 1);
    if (!side->first) {
        return false;
    }
    hc_program_fill(program, emit, context, state);
    for (uint32_t v = 0; v <= program->variable_count; v++) {
        side->first[v] = problem->unknowns + 1;
        problem->unknowns +=
            v < program->variable_count ? hc_packed_size(program->variables[v].order) : 0;
    }
    side->first_block = problem->blocks + 1;
    problem->blocks += program->lmi_count;
    return true;
}

static hc_error sdpa_add_network(sdpa_problem *problem, const hc_model *model,
                                 const hc_options *options, hc_arena *arena,
                                 hc_diagnostic *diagnostic) {
    hc_scales scales;
    hc_partition partition;
    hc_network network;
    hc_error error = hc_scales_open(&scales, model, options->property, arena) &&
                             hc_partition_open(&partition, model, arena)
                         ? HC_OK
                         : HC_ERROR_WORKSPACE;
    for (uint32_t i = 0; error == HC_OK && i < options->merge_count; i++) {
        error = hc_partition_merge(&partition, model, options->merges[i], diagnostic);
    }
    if (error == HC_OK) {
        error =
            hc_network_open(&network, &scales, &partition,
                            model->subsystem_count <= SDPA_UNSPLIT_SUBSYSTEMS, arena, diagnostic);
    }
    if (error != HC_OK) {
        return error;
    }
    network.scope = (hc_scope){.segments = options->segment_limit, .explicit_positivity = true};
    problem->sides[problem->side_count].homogeneous = options->property == HC_STABILITY;
    return sdpa_add_side(problem, hc_network_emit, &network, arena) ? HC_OK : HC_ERROR_WORKSPACE;
}

static void sdpa_write_head(const sdpa_problem *problem) {
    const sdpa_side *end = problem->sides + problem->side_count;
    fprintf(problem->file, "%zu\n%u\n", problem->unknowns, (unsigned)problem->blocks);
    for (const sdpa_side *side = problem->sides; side < end; side++) {
        for (uint32_t k = 0; k < side->program.lmi_count; k++) {
            fprintf(problem->file, "%u ", (unsigned)side->program.lmis[k].order);
        }
    }
    fputc('\n', problem->file);
    for (const sdpa_side *side = problem->sides; side < end; side++) {
        const uint32_t objective = side->program.objective;
        for (size_t i = side->first[0]; i < side->first[side->program.variable_count]; i++) {
            fputs(objective != HC_NO_INDEX && i == side->first[objective] ? "1 " : "0 ",
                  problem->file);
        }
    }
    fputc('\n', problem->file);
}

// Entry (p, q) of L'E R + R'E L, where E has ones at (i, j) and (j, i).
static double sdpa_entry(const hc_real *L, const hc_real *R, size_t n, size_t i, size_t j, size_t p,
                         size_t q) {
    const double one_way =
        (double)L[i * n + p] * (double)R[j * n + q] + (double)R[j * n + p] * (double)L[i * n + q];
    return i == j ? one_way
                  : one_way + (double)L[j * n + p] * (double)R[i * n + q] +
                        (double)R[i * n + p] * (double)L[j * n + q];
}

// A term's entry (p, q) with X = I, or with X = E for a matrix variable.
static double sdpa_term_entry(const hc_operator *map, const hc_term *term, size_t i, size_t j,
                              size_t p, size_t q) {
    const hc_real *L = map->rows + term->left * map->n, *R = map->rows + term->right * map->n;
    double sum = term->matrix ? sdpa_entry(L, R, map->n, i, j, p, q) : 0;
    for (size_t k = 0; !term->matrix && k < term->rows; k++) {
        sum += sdpa_entry(L, R, map->n, k, k, p, q);
    }
    return (double)term->weight * sum;
}

// The matrix of entry (i, j) of a term's variable; or without a term, F_0.
static void sdpa_write_matrix(FILE *file, const sdpa_side *side, uint32_t block,
                              const hc_term *term, size_t number, size_t i, size_t j) {
    const hc_operator map = hc_operator_of(&side->program, &side->program.lmis[block], NULL, NULL);
    for (size_t p = 0; p < map.n; p++) {
        for (size_t q = p; q < map.n; q++) {
            double value =
                term ? sdpa_term_entry(&map, term, i, j, p, q) : side->homogeneous && p == q;
            for (const hc_term *other = map.terms; !term && other < map.terms_end; other++) {
                value -=
                    other->variable == HC_NO_INDEX ? sdpa_term_entry(&map, other, 0, 0, p, q) : 0;
            }
            if (value != 0) {
                fprintf(file, "%zu %u %zu %zu %s\n", number, (unsigned)(side->first_block + block),
                        p + 1, q + 1, hc_decimal_exact(value, HC_ROUND_NEAREST).text);
            }
        }
    }
}

// A variable's terms, as a list through `next` in the order of their blocks.
typedef struct sdpa_use {
    uint32_t next, block;
} sdpa_use;

// Some solvers want the entries sorted by matrix, so each variable's terms are gathered first.
static bool sdpa_write_unknowns(FILE *file, const sdpa_side *side, hc_arena *arena) {
    const hc_program *program = &side->program;
    uint32_t *head = HC_TAKE(arena, uint32_t, program->variable_count); // 1 + a term, or 0
    sdpa_use *uses = HC_TAKE(arena, sdpa_use, program->term_count);
    for (uint32_t k = program->lmi_count; uses && k-- > 0;) {
        const hc_lmi *lmi = &program->lmis[k];
        for (uint32_t t = lmi->first_term; t < lmi->first_term + lmi->term_count; t++) {
            if (program->terms[t].variable != HC_NO_INDEX) {
                uses[t] = (sdpa_use){head[program->terms[t].variable], k};
                head[program->terms[t].variable] = t + 1;
            }
        }
    }
    for (uint32_t v = 0; uses && v < program->variable_count; v++) {
        const size_t order = program->variables[v].order;
        for (size_t k = 0, number = side->first[v]; k < order * order; k++) {
            for (uint32_t t = head[v]; k / order <= k % order && t > 0; t = uses[t - 1].next) {
                sdpa_write_matrix(file, side, uses[t - 1].block, &program->terms[t - 1], number,
                                  k / order, k % order);
            }
            number += k / order <= k % order;
        }
    }
    return uses;
}

static hc_error sdpa_write(sdpa_problem *problem, const hc_model *model, const hc_options *options,
                           hc_arena *arena, hc_diagnostic *diagnostic) {
    hc_error error = HC_OK;
    if (options->property != HC_PROPERTY_NONE) {
        error = sdpa_add_network(problem, model, options, arena, diagnostic);
    }
    hc_machines machines;
    if (error == HC_OK && options->discrete_property != HC_DISCRETE_NONE &&
        !(hc_machines_open(&machines, model, options->discrete_property, arena) &&
          sdpa_add_side(problem, hc_machines_emit, &machines, arena))) {
        error = HC_ERROR_WORKSPACE;
    }
    if (error != HC_OK) {
        return error;
    }
    sdpa_write_head(problem);
    for (size_t s = 0; s < problem->side_count; s++) {
        for (uint32_t k = 0; k < problem->sides[s].program.lmi_count; k++) {
            sdpa_write_matrix(problem->file, &problem->sides[s], k, NULL, 0, 0, 0);
        }
    }
    for (size_t s = 0; s < problem->side_count; s++) {
        if (!sdpa_write_unknowns(problem->file, &problem->sides[s], arena)) {
            return HC_ERROR_WORKSPACE;
        }
    }
    return HC_OK;
}

hc_error hc_write_sdpa(FILE *file, const hc_model *model, const hc_options *options,
                       hc_arena *arena, hc_diagnostic *diagnostic) {
    sdpa_problem problem = {.file = file};
    const size_t used = arena->used;
    hc_error error = hc_check_problem(model, options, arena, diagnostic);
    error = error == HC_OK ? sdpa_write(&problem, model, options, arena, diagnostic) : error;
    arena->used = used;
    return error == HC_ERROR_WORKSPACE ? hc_fail_workspace(diagnostic, arena->size, arena->peak)
                                       : error;
}
