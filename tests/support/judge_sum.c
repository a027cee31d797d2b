#include "judge_sum.h"

#include <stddef.h>

static table form, signals, pair;
static const hc_model *user;
static const hc_certificate *claimed;
static const judged_model *recast;

// form <- form + weight a'Q b, where Q is the symmetric matrix of the shared storage.
static void add_shared(long double weight, const table *a, const table *b) {
    for (uint32_t k = 0; claimed->recast && k < claimed->recast->block_count; k++) {
        const hc_storage_block *block = &claimed->recast->blocks[k];
        const long double share = block->first == block->second ? weight / 2 : weight;
        for (uint32_t e = 0; e < block->rows * block->cols; e++) {
            const uint32_t row = recast->subsystems[block->first].first_state + e / block->cols;
            const uint32_t column = recast->subsystems[block->second].first_state + e % block->cols;
            for (uint32_t i = 0, j = 0, f = 0; f < form.rows * form.rows;
                 f++, i = f / form.rows, j = f % form.rows) {
                form.at[i][j] +=
                    share * (long double)block->P[e] *
                    (a->at[row][i] * b->at[column][j] + a->at[column][i] * b->at[row][j]);
            }
        }
    }
}

// form <- form + W(d, z)
static void add_claim(void) {
    const uint32_t m = user->inputs, p = user->outputs;
    const hc_property property = claimed->property;
    const long double bound = (long double)claimed->bound;
    table_clear(&signals, 0, form.cols);
    table_append(&signals, &recast->outputs, recast->outputs.rows - m, m);
    table_append(&signals, &recast->inputs, recast->inputs.rows - p, p);
    if (property == HC_SUPPLY) {
        table_add_congruent(&form, 1, user->supply, &signals);
        return;
    }
    static const double square[] = {1}, product[] = {0, 0.5, 0.5, 0};
    const long double weights[][2] = {[HC_L2_GAIN] = {bound * bound, -1},
                                      [HC_INPUT_PASSIVITY] = {-bound, 0},
                                      [HC_OUTPUT_PASSIVITY] = {0, -bound}}; // of d'd and z'z
    for (uint32_t k = 0; k < m + p; k++) {
        table_clear(&pair, 0, form.cols);
        table_append(&pair, &signals, k, 1);
        table_add_congruent(&form, weights[property][k >= m], square, &pair);
        if (property != HC_L2_GAIN && k < m) {
            table_append(&pair, &signals, m + k, 1);
            table_add_congruent(&form, 1, product, &pair);
        }
    }
}

static void subtract_supply(const hc_part_proof *part) {
    const double *contract = user->subsystems[part->group.members[0]].contract;
    table_clear(&signals, 0, form.cols);
    for (uint32_t k = 0; k < part->group.count; k++) {
        const judged_subsystem *own = &recast->subsystems[part->group.members[k]];
        table_append(&signals, &recast->inputs, own->first_input, own->inputs);
    }
    for (uint32_t k = 0; k < part->group.count; k++) {
        const judged_subsystem *own = &recast->subsystems[part->group.members[k]];
        table_append(&signals, &recast->outputs, own->first_output, own->outputs);
    }
    table_add_congruent(&form, contract ? -(long double)part->scale : -1,
                        contract ? contract : part->S, &signals);
}

bool judge_sum(const hc_model *model, const hc_certificate *certificate,
               const judged_model *judged) {
    user = model;
    claimed = certificate;
    recast = judged;
    table_clear(&form, recast->inputs.cols, recast->inputs.cols);
    for (uint32_t k = 0; k < claimed->part_count; k++) {
        subtract_supply(&claimed->parts[k]);
    }
    if (user->time == HC_DISCRETE_TIME) {
        add_shared(1, &recast->states, &recast->states);
        add_shared(-1, &recast->rates, &recast->rates);
    } else {
        add_shared(-1, &recast->states, &recast->rates);
        add_shared(-1, &recast->rates, &recast->states);
    }
    if (claimed->property == HC_STABILITY) {
        form.rows -= user->inputs;
    } else {
        add_claim();
    }
    return table_is_definite(&form);
}

bool judge_shared_storage(const hc_certificate *certificate, const judged_model *judged) {
    claimed = certificate;
    recast = judged;
    table_clear(&form, recast->states.rows, recast->states.rows);
    add_shared(1, &recast->states, &recast->states);
    return table_is_definite(&form);
}
