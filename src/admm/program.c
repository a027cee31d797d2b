// The builder. An emitter runs three times: to count, to record shapes, and to write numbers.
#include "admm/program.h"

#include "admm/pattern.h"

#include <string.h>

enum builder_pass {
    BUILDER_COUNT,
    BUILDER_RECORD,
    BUILDER_FILL
};

struct hc_builder {
    hc_program *program;
    enum builder_pass pass;
    uint32_t variables, lmis, terms; // so far
    bool has_patterns;
};

uint32_t hc_add_variable(hc_builder *builder, uint32_t order) {
    if (builder->pass == BUILDER_RECORD) {
        builder->program->variables[builder->variables].order = order;
    }
    return builder->variables++;
}

uint32_t hc_add_patterned_variable(hc_builder *builder, const hc_pattern *pattern) {
    builder->has_patterns = true;
    if (builder->pass == BUILDER_RECORD) {
        builder->program->patterns->steps = &hc_pattern_steps_table;
        builder->program->patterns->of[builder->variables] = pattern;
    }
    return hc_add_variable(builder, pattern->order);
}

size_t hc_variable_size(const hc_program *program, uint32_t variable) {
    const hc_pattern *pattern = hc_variable_pattern(program, variable);
    return pattern ? pattern->count : hc_size_packed(program->variables[variable].order);
}

uint32_t hc_add_objective(hc_builder *builder) {
    builder->program->objective = hc_add_variable(builder, 1);
    return builder->program->objective;
}

void hc_add_lmi(hc_builder *builder, uint32_t order, uint32_t tag) {
    const hc_program *program = builder->program;
    if (builder->pass == BUILDER_RECORD) {
        program->lmis[builder->lmis] =
            (hc_lmi){.order = order, .first_term = builder->terms, .tag = tag};
    } else if (builder->pass == BUILDER_FILL) {
        hc_lmi *lmi = &program->lmis[builder->lmis];
        lmi->weight = 1;
        memset(program->state + lmi->at, 0, (size_t)lmi->rows * order * sizeof(hc_real));
    }
    builder->lmis++;
}

// Until the inequality is complete, `right` only says whether R has rows of its own.
static void builder_record_term(const hc_builder *builder, hc_term term) {
    const hc_program *program = builder->program;
    hc_lmi *lmi = &program->lmis[builder->lmis - 1];
    term.left = lmi->left_rows;
    term.matrix =
        term.variable != HC_NO_INDEX && program->variables[term.variable].order == term.rows;
    program->terms[builder->terms] = term;
    lmi->left_rows += term.rows;
    lmi->term_count++;
}

static hc_rows builder_add_term(hc_builder *builder, hc_term term) {
    hc_rows rows = {NULL, NULL};
    if (term.rows == 0) {
        return rows;
    }
    if (builder->pass == BUILDER_RECORD) {
        builder_record_term(builder, term);
    } else if (builder->pass == BUILDER_FILL) {
        const hc_program *program = builder->program;
        const hc_lmi *lmi = &program->lmis[builder->lmis - 1];
        const hc_term *recorded = &program->terms[builder->terms];
        rows.left = program->state + lmi->at + (size_t)recorded->left * lmi->order;
        rows.right = program->state + lmi->at + (size_t)recorded->right * lmi->order;
    }
    builder->terms++;
    return rows;
}

hc_rows hc_add_product(hc_builder *builder, uint32_t variable, uint32_t rows, float weight) {
    return builder_add_term(
        builder, (hc_term){.variable = variable, .rows = rows, .right = 1, .weight = weight / 2});
}

hc_real *hc_add_square(hc_builder *builder, uint32_t variable, uint32_t rows, float weight) {
    const hc_term term = {.variable = variable, .rows = rows, .weight = weight / 2};
    return builder_add_term(builder, term).left;
}

static void program_place_lmi(hc_program *program, hc_lmi *lmi) {
    lmi->rows = lmi->left_rows;
    for (uint32_t t = 0; t < lmi->term_count; t++) {
        hc_term *term = &program->terms[lmi->first_term + t];
        const bool own_rows = term->right != 0;
        term->right = own_rows ? lmi->rows : term->left;
        lmi->rows += own_rows ? term->rows : 0;
    }
    lmi->at = program->state_reals;
    const size_t iterates = hc_size_multiply(HC_LMI_ITERATES, hc_size_packed(lmi->order));
    program->state_reals =
        hc_size_add(lmi->at, hc_size_add(hc_size_multiply(lmi->rows, lmi->order), iterates));
}

bool hc_program_outline(hc_program *program, hc_emitter emit, void *context, hc_arena *arena) {
    *program = (hc_program){.objective = HC_NO_INDEX};
    hc_builder builder = {.program = program, .pass = BUILDER_COUNT};
    emit(&builder, context);
    // A last variable of no size gives a home to inequalities that have none.
    program->variable_count = builder.variables + 1;
    program->lmi_count = builder.lmis;
    program->term_count = builder.terms;
    program->variables = HC_TAKE(arena, hc_variable, program->variable_count);
    program->lmis = HC_TAKE(arena, hc_lmi, program->lmi_count);
    program->terms = HC_TAKE(arena, hc_term, program->term_count);
    if (builder.has_patterns) { // a pointer for the steps, and one for each variable
        program->patterns = hc_arena_take(arena, program->variable_count + 1, sizeof(void *));
    }
    if (arena->exhausted) {
        return false;
    }
    builder = (hc_builder){.program = program, .pass = BUILDER_RECORD};
    emit(&builder, context);
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        program_place_lmi(program, &program->lmis[k]);
    }
    return true;
}

void hc_program_fill(hc_program *program, hc_emitter emit, void *context, hc_real *state) {
    program->state = state;
    program->constant = 1;
    hc_builder builder = {.program = program, .pass = BUILDER_FILL};
    emit(&builder, context);
    for (uint32_t i = 0; i < program->node_count; i++) {
        const hc_node *node = &program->nodes[i];
        memset(state + node->vectors, 0, (size_t)HC_NODE_VECTORS * node->order * sizeof *state);
    }
}

void hc_program_share(const hc_program *program) {
    for (const hc_node *node = program->nodes; node < program->nodes + program->node_count;
         node++) {
        for (const hc_link *link = node->links; link < node->links + node->link_count; link++) {
            memcpy(program->state + node->vectors + link->at,
                   hc_variable_entries(program, link->variable), link->size * sizeof(hc_real));
        }
    }
}
