// The factors behind the loop: of s - A for each part, and of the equations that tie the signals.
#include "model/wiring.h"
#include "witness/loop.h"

// resolvent <- s - A, in the loop's scale.
static void factor_shift(const hc_loop *loop, hc_loop_part *part, const double *A) {
    const double *scale = loop->scale + part->x;
    const uint32_t n = part->subsystem->states;
    for (uint32_t i = 0; i < n; i++) {
        double row_scale = -1 / scale[i];
        for (uint32_t j = 0; j < n; j++) {
            part->resolvent[i * n + j] = (hc_complex){A[i * n + j] * scale[j] * row_scale, 0};
        }
        part->resolvent[i * n + i] = hc_cadd(part->resolvent[i * n + i], loop->s);
    }
}

// Adds column j of C (s - A)^-1 B to the part's transfer matrix.
static void factor_add_column(hc_loop *loop, hc_loop_part *part, const hc_mode *mode, uint32_t j) {
    const double *scale = loop->scale + part->x;
    const uint32_t n = part->subsystem->states, m = part->subsystem->inputs;
    for (uint32_t i = 0; i < n; i++) {
        loop->local[i] = (hc_complex){mode->B[i * m + j] / scale[i], 0};
    }
    hc_lu_solve(part->resolvent, part->swaps, n, false, loop->local);
    for (uint32_t i = 0; i < n; i++) {
        loop->local[i] = hc_cscale(loop->local[i], scale[i]);
    }
    for (uint32_t i = 0; i < part->subsystem->outputs; i++) {
        hc_cvector_add_product(&part->transfer[i * m + j], &mode->C[i * n], 1, n, false,
                               loop->local);
    }
}

// Leaves the part in HC_NO_MODE if s is one of its poles.
static hc_done factor_part(hc_loop *loop, hc_loop_part *part, uint32_t index) {
    const hc_subsystem *own = part->subsystem;
    const hc_mode *mode = &own->modes[index];
    const uint32_t n = loop->direct ? 0 : own->states;
    const double column_work = 4.0 * (n + 2) * (n + 2);
    uint32_t *column = &loop->one_part.column;
    HC_BEGIN(loop->one_part.place);
    part->mode = HC_NO_MODE;
    for (uint32_t k = 0; k < own->outputs * own->inputs; k++) {
        part->transfer[k] = (hc_complex){mode->D ? mode->D[k] : 0, 0};
    }
    if (n > 0) {
        factor_shift(loop, part, mode->A);
        loop->kit->work += 2 * column_work;
    }
    for (*column = 0; *column < n; ++*column) {
        HC_PAUSE(loop->kit);
        loop->kit->work += column_work / 3;
        if (!hc_lu_eliminate(part->resolvent, part->swaps, n, *column)) {
            return true;
        }
    }
    for (*column = 0; n > 0 && *column < own->inputs; ++*column) {
        HC_PAUSE(loop->kit);
        loop->kit->work += column_work;
        factor_add_column(loop, part, mode, *column);
    }
    part->mode = index;
    HC_END;
}

// The rows of the part's inputs, and those of its outputs.
static void factor_assemble(hc_loop *loop, const hc_loop_part *part) {
    const hc_matrix *M = &loop->model->wiring;
    const uint32_t m = part->subsystem->inputs;
    for (uint32_t j = 0; part->known && j < m; j++) {
        uint32_t row = part->w + j;
        for (uint32_t k = hc_row_start(M, row); k < hc_row_start(M, row + 1); k++) {
            if (M->values[k] != 0 && hc_entry_column(M, k) < loop->y_count) {
                hc_sparse_set(&loop->sparse, row, loop->w_count + hc_entry_column(M, k),
                              (hc_complex){-M->values[k], 0});
            }
        }
        for (uint32_t r = 0; r < part->subsystem->outputs; r++) {
            hc_sparse_set(&loop->sparse, part->y + r, row,
                          hc_cscale(part->transfer[r * m + j], -1));
        }
    }
}

void hc_loop_forget(hc_loop *loop) {
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        loop->parts[i].mode = HC_NO_MODE;
    }
    loop->factored = false;
}

// Only the parts that changed are worked out again.
static hc_done factor_loop(hc_loop *loop, const uint32_t *modes, bool direct, hc_complex s) {
    uint32_t *i = &loop->all_parts.index;
    HC_BEGIN(loop->all_parts.place);
    if (direct != loop->direct || s.re != loop->s.re || s.im != loop->s.im) {
        hc_loop_forget(loop);
    }
    loop->direct = direct;
    loop->s = s;
    for (*i = 0; *i < loop->model->subsystem_count; ++*i) {
        if (loop->parts[*i].known && loop->parts[*i].mode != modes[*i]) {
            loop->factored = false;
            HC_AWAIT(factor_part(loop, &loop->parts[*i], modes[*i]));
            if (loop->parts[*i].mode == HC_NO_MODE) {
                return true;
            }
        }
    }
    if (loop->factored) {
        return true;
    }
    hc_sparse_reset(&loop->sparse);
    for (*i = 0; *i < loop->model->subsystem_count; ++*i) {
        HC_PAUSE(loop->kit);
        factor_assemble(loop, &loop->parts[*i]);
    }
    HC_AWAIT(hc_sparse_factor(&loop->sparse, &loop->factored));
    HC_END;
}

hc_done hc_loop_hold(hc_loop *loop, const uint32_t *modes) {
    return factor_loop(loop, modes, true, (hc_complex){0, 0});
}

hc_done hc_loop_tune(hc_loop *loop, const uint32_t *modes, hc_complex s) {
    return factor_loop(loop, modes, false, s);
}
