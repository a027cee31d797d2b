// The operator's work on a term whose variable has a pattern. It is reached through a table that
// only hc_add_patterned_variable names, so an image without patterns holds none of it.
#ifndef HC_ADMM_PATTERN_H
#define HC_ADMM_PATTERN_H

#include "admm/operator.h"

// Where the unknowns of two variables meet in the Gram matrix. One may be without a pattern. If
// `down` is not, the tile's `from` and `to` count its places.
typedef struct hc_pattern_tile {
    hc_tile at;
    const hc_pattern *down, *across;
    bool diagonal; // the variables are the same
} hc_pattern_tile;

// `square` is scratch for a matrix of the variable's order. The first two are parts of a job.
typedef struct hc_pattern_steps {
    // T <- weight X R
    void (*multiply)(const hc_operator *map, const hc_term *term, const hc_real *x, hc_real *square,
                     hc_real *T);

    // The term's part of the adjoint, from the product LM of all left rows with M, and its
    // transpose ML.
    void (*gather)(const hc_operator *map, const hc_term *term, const hc_real *LM,
                   const hc_real *ML, hc_real *square, hc_real *gradient);

    // As `gram` in hc_kernels.
    void (*gram)(const hc_pattern_tile *tile, hc_real alpha, size_t pair_count,
                 const hc_kronecker *pairs, size_t stride, hc_real *G);

    // entries += scale times the derivative of (L'X R + R'X L)_pq by the unknowns.
    void (*derivative)(const hc_operator *map, const hc_term *term, size_t p, size_t q,
                       hc_real scale, hc_real *entries);
} hc_pattern_steps;

extern const hc_pattern_steps hc_pattern_steps_table;

#endif
