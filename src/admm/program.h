// A block semidefinite program: minimise one scalar unknown, with every F_k(x) positive definite.
//
// The unknowns are symmetric matrices, and each inequality is a sum of terms
//
//     weight (L' X R + R' X L)
//
// in which L and R are a few stored rows. Nothing else of F_k is stored, and a congruence
// W' F W is only L <- L W and R <- R W. An unknown X is kept packed with half its diagonal, so
// that X = sum over i <= j of x_ij (E_ij + E_ji).
#ifndef HC_ADMM_PROGRAM_H
#define HC_ADMM_PROGRAM_H

#include "base/arena.h"
#include "base/config.h"
#include "linalg/kernels.h"

#include <stdint.h>

// In place of a variable: X is the identity. Also the end of every list below.
#define HC_NO_INDEX UINT32_MAX

typedef struct hc_pattern_place {
    uint32_t row, column; // row <= column
} hc_pattern_place;

// The only unknowns of a symmetric matrix. The places are distinct, and in any order.
typedef struct hc_pattern {
    uint32_t order, count;
    const hc_pattern_place *places;
} hc_pattern;

// Only a program with a patterned variable has this.
typedef struct hc_patterns {
    const struct hc_pattern_steps *steps;
    const hc_pattern *of[]; // [variable_count]; NULL where every entry is unknown
} hc_patterns;

typedef struct hc_variable {
    uint32_t order;
    uint32_t node, at; // where its entries are, in that node's vectors
} hc_variable;

typedef struct hc_term {
    uint32_t variable; // or HC_NO_INDEX
    uint32_t at;       // where its entries are, in the vectors of the inequality's node
    uint32_t rows;
    uint32_t left, right; // the first rows of L and R; they may be the same
    float weight;
    bool matrix; // otherwise X is a multiple of the identity
} hc_term;

typedef struct hc_lmi {
    uint32_t order;
    uint32_t left_rows, rows; // every term's L comes first, then each R that differs from it
    uint32_t first_term, term_count;
    uint32_t next; // in its node
    uint32_t tag;  // the builder's own
    float weight;  // its own mu over the program's
    size_t at;     // in hc_program.state: the rows, then HC_LMI_ITERATES packed matrices
} hc_lmi;

// A variable that a node shares with its parent.
typedef struct hc_link {
    uint32_t variable, size;
    uint32_t at, in_parent;
} hc_link;

// A node of the elimination tree. Its vectors hold its own unknowns, the pivots, and then
// copies of those that it shares.
typedef struct hc_node {
    uint32_t pivots, order;
    uint32_t first_lmi, first_child, next_sibling;
    uint32_t link_count;
    hc_link *links;
    size_t vectors; // in hc_program.state: HC_NODE_VECTORS of length `order`
    size_t factor;  // in the factors' memory
} hc_node;

// A factor is packed, and is followed by a real for each entry of the node's links.
static inline size_t hc_factor_reals(const hc_node *node) {
    return hc_packed_size(node->order) + node->order - node->pivots;
}

enum {
    HC_LMI_ITERATES = 3,
    HC_NODE_VECTORS = 3
};

typedef struct hc_program {
    uint32_t variable_count, lmi_count, term_count, node_count;
    hc_variable *variables;
    hc_lmi *lmis;
    hc_term *terms;
    hc_patterns *patterns;            // or NULL
    hc_node *nodes;                   // children first
    uint32_t objective;               // a variable of order 1, or HC_NO_INDEX for none
    size_t state_reals, factor_reals; // these stick at SIZE_MAX
    hc_real *state;                   // [state_reals], once filled
    hc_real constant; // the weight of the constant terms; the unknowns are in proportion to it
    bool is_compact;  // see compact.h
} hc_program;

typedef struct hc_builder hc_builder;

// Describes a program through the functions below, in the same way each time that it is called.
typedef void (*hc_emitter)(hc_builder *builder, void *context);

// Records the shapes, and none of the numbers. Returns false if the arena is exhausted.
bool hc_program_outline(hc_program *program, hc_emitter emit, void *context, hc_arena *arena);

// Adds the elimination tree to an outline. Variables are eliminated in the order of their numbers.
bool hc_program_analyse(hc_program *program, hc_arena *arena);

// Writes the rows to state[state_reals], and starts every unknown at 0.
void hc_program_fill(hc_program *program, hc_emitter emit, void *context, hc_real *state);

// Copies every unknown to the nodes that share it, after hc_variable_entries were written.
void hc_program_share(const hc_program *program);

uint32_t hc_add_variable(hc_builder *builder, uint32_t order);
uint32_t hc_add_objective(hc_builder *builder);

// X = sum of x_e (E_ij + E_ji) over the places e = (i, j). Each of its terms has `order` rows.
// The pattern and its places must outlive the program.
uint32_t hc_add_patterned_variable(hc_builder *builder, const hc_pattern *pattern);

// Later terms go to this inequality. A variable may have only one term in it.
void hc_add_lmi(hc_builder *builder, uint32_t order, uint32_t tag);

// Zeroed rows for the emitter to write, each as long as the inequality's order. Both are NULL
// while only shapes are wanted.
typedef struct hc_rows {
    hc_real *left, *right;
} hc_rows;

// Adds weight (L' X R + R' X L) / 2. A variable of order 1 may stand for a multiple of I.
hc_rows hc_add_product(hc_builder *builder, uint32_t variable, uint32_t rows, float weight);

// Adds weight L' X L, and returns L.
hc_real *hc_add_square(hc_builder *builder, uint32_t variable, uint32_t rows, float weight);

// The pattern of a variable, or NULL.
static inline const hc_pattern *hc_variable_pattern(const hc_program *program, uint32_t variable) {
    return program->patterns ? program->patterns->of[variable] : NULL;
}

// The number of a variable's unknowns.
size_t hc_variable_size(const hc_program *program, uint32_t variable);

// The unknowns of a variable: packed, or in the order of its places.
static inline hc_real *hc_variable_entries(const hc_program *program, uint32_t variable) {
    const hc_variable *place = &program->variables[variable];
    return program->state + program->nodes[place->node].vectors + place->at;
}

// The entry of a patterned variable at its place number e.
static inline double hc_place_value(const hc_program *program, uint32_t variable, size_t e) {
    const hc_pattern_place place = hc_variable_pattern(program, variable)->places[e];
    return (place.row == place.column ? 2.0 : 1.0) *
           (double)hc_variable_entries(program, variable)[e] / (double)program->constant;
}

// Entry (i, j), j >= i, of a variable without a pattern.
static inline double hc_variable_value(const hc_program *program, uint32_t variable, size_t i,
                                       size_t j) {
    const size_t at = hc_packed_row(program->variables[variable].order, i) + j;
    return (i == j ? 2.0 : 1.0) * (double)hc_variable_entries(program, variable)[at] /
           (double)program->constant;
}

static inline hc_real hc_program_objective(const hc_program *program) {
    return program->objective == HC_NO_INDEX
               ? 0
               : 2 * *hc_variable_entries(program, program->objective) / program->constant;
}

// Places in an array that has one entry for each unknown of each node.
static inline size_t hc_node_offset(const hc_program *program, const hc_node *node) {
    return (node->vectors - program->nodes[0].vectors) / HC_NODE_VECTORS;
}

static inline size_t hc_variable_offset(const hc_program *program, uint32_t variable) {
    const hc_variable *place = &program->variables[variable];
    return hc_node_offset(program, &program->nodes[place->node]) + place->at;
}

static inline size_t hc_program_unknowns(const hc_program *program) {
    return (program->state_reals - program->nodes[0].vectors) / HC_NODE_VECTORS;
}

// n (n + 1) / 2, or about SIZE_MAX / 2 if that is less.
static inline size_t hc_size_packed(size_t n) {
    return hc_size_multiply(n, hc_size_add(n, 1)) / 2;
}

#endif
