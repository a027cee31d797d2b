// The search in a third less memory, for hc_options.compact.
//
// A leaf's factor is computed in double and kept in single precision. It only gives corrections to
// x, so its rounding slows the search and does not move its end, while the factor's condition is
// well below 1e7. The iterates are near I in the current metric, and the series that make them are
// good to 1 %, so they are kept as the upper 16 bits of a float.
#ifndef HC_ADMM_COMPACT_H
#define HC_ADMM_COMPACT_H

#include "admm/program.h"

// Lays out an analysed program again, in the compact form. In float32 it does nothing.
void hc_program_compact(hc_program *program);

static inline bool hc_is_compact(const hc_program *program) {
    return !HC_FLOAT32 && program->is_compact;
}

// The entries in the pivots' rows of a factor.
static inline size_t hc_factor_head(const hc_node *node) {
    return hc_packed_row(node->order, node->pivots) + node->pivots;
}

// The reals that a node gives up once its factor is finished; or 0, if that stays in double.
static inline size_t hc_factor_spared(const hc_program *program, const hc_node *node) {
    const bool is_leaf = node->first_child == HC_NO_INDEX && node->link_count > 0;
    return hc_is_compact(program) && is_leaf ? hc_factor_head(node) / 2 : 0;
}

// Narrows the pivots' rows in place, and moves the rest up behind them.
void hc_factor_narrow(const hc_node *node, hc_real *factor);

// As the kernels `forward` and `backward`, on a narrowed factor.
void hc_narrow_forward(const hc_node *node, const void *factor, hc_real *b);
void hc_narrow_backward(const hc_node *node, const void *factor, hc_real *b);

void hc_halves_load(size_t count, const void *halves, hc_real *reals);

// Also rounds the reals, so that they are what hc_halves_load will give.
void hc_halves_store(size_t count, hc_real *reals, void *halves);

#endif
