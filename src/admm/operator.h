// One inequality as a linear map from its node's vector to symmetric matrices. The functions
// that take long are parts of a job: see linalg/pace.h.
#ifndef HC_ADMM_OPERATOR_H
#define HC_ADMM_OPERATOR_H

#include "admm/program.h"
#include "linalg/paced.h"

typedef struct hc_operator {
    hc_pace *pace;
    size_t n; // the order
    size_t left_rows, row_count;
    hc_real *rows; // [row_count * n]
    const hc_term *terms, *terms_end;
    const hc_patterns *patterns;
    hc_real *work;    // [hc_operator_work]
    hc_real constant; // see hc_program
    hc_real weight;   // of the inequality in the least squares
} hc_operator;

// How far a metric has come from its start.
typedef struct hc_strain {
    hc_real growth;       // the largest |L_i| |R_i|
    hc_real cancellation; // the size of the terms, which add up to about I
    hc_real constant;     // the size of the constant terms, at weight 1
} hc_strain;

hc_operator hc_operator_of(const hc_program *program, const hc_lmi *lmi, hc_pace *pace,
                           hc_real *work);

// The pattern of a term's variable, or NULL.
static inline const hc_pattern *hc_term_pattern(const hc_operator *map, const hc_term *term) {
    return map->patterns && term->matrix ? map->patterns->of[term->variable] : NULL;
}

// The number of unknowns in a term that has a variable.
static inline size_t hc_term_unknowns(const hc_operator *map, const hc_term *term) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    return pattern ? pattern->count : term->matrix ? hc_packed_size(term->rows) : 1;
}

// What it counts to take a matrix of that size through memory.
static inline size_t hc_move_flops(size_t rows, size_t columns) {
    return HC_MOVE_FLOPS * rows * columns;
}

// The scratch that any function here takes.
size_t hc_operator_work(const hc_program *program, const hc_lmi *lmi);

// packed <- F(x)
void hc_operator_apply(const hc_operator *map, const hc_real *x, hc_real *packed);

// gradient += the derivative of <F(x), M> by x, for a packed M.
void hc_operator_adjoint(const hc_operator *map, const hc_real *packed, hc_real *gradient);

// These two are one piece each, and do not ask whether it is due.

// row += weight times the derivative of entry (p, q) of F by x.
void hc_operator_derivative(const hc_operator *map, size_t p, size_t q, hc_real weight,
                            hc_real *row);

hc_strain hc_operator_strain(const hc_operator *map, const hc_real *x);

hc_strain hc_strain_max(hc_strain a, hc_strain b);

#endif
