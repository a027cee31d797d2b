// The signals solve w - M y = (from d), y - G w = (from the states), where G is each part's
// transfer matrix at s, or its D when the loop is `direct`.
#include "witness/loop.h"

#include "model/wiring.h"

static const hc_mode *loop_mode(const hc_loop_part *part) {
    return &part->subsystem->modes[part->mode];
}

// loop->local <- the part's states in the model's units, or with `dual` their multipliers.
static void loop_load(hc_loop *loop, const hc_loop_part *part, bool dual, const hc_complex *x) {
    for (uint32_t i = 0; i < part->subsystem->states; i++) {
        double scale = loop->scale[part->x + i];
        loop->local[i] = x ? hc_cscale(x[i], dual ? 1 / scale : scale) : (hc_complex){0, 0};
    }
}

// The other way, in place.
static void loop_rescale(const hc_loop *loop, const hc_loop_part *part, bool dual, hc_complex *x) {
    for (uint32_t i = 0; i < part->subsystem->states; i++) {
        double scale = loop->scale[part->x + i];
        x[i] = hc_cscale(x[i], dual ? scale : 1 / scale);
    }
}

// Adds C (s - A)^-1 B to the part's transfer matrix.
static bool loop_add_dynamics(hc_loop *loop, hc_loop_part *part) {
    const hc_mode *mode = loop_mode(part);
    const double *scale = loop->scale + part->x;
    uint32_t n = part->subsystem->states, m = part->subsystem->inputs;
    for (uint32_t i = 0; i < n; i++) {
        double row_scale = -1 / scale[i];
        for (uint32_t j = 0; j < n; j++) {
            part->resolvent[i * n + j] = (hc_complex){mode->A[i * n + j] * scale[j] * row_scale, 0};
        }
        part->resolvent[i * n + i] = hc_cadd(part->resolvent[i * n + i], loop->s);
    }
    loop->kit->work += 4.0 * (n + 2) * (n + 2) * (n / 3.0 + m + 2);
    if (!hc_lu_factor(part->resolvent, part->swaps, n)) {
        return false;
    }
    for (uint32_t j = 0; j < m; j++) {
        for (uint32_t i = 0; i < n; i++) {
            loop->local[i] = (hc_complex){mode->B[i * m + j] / scale[i], 0};
        }
        hc_lu_solve(part->resolvent, part->swaps, n, false, loop->local);
        loop_load(loop, part, false, loop->local);
        for (uint32_t i = 0; i < part->subsystem->outputs; i++) {
            hc_cvector_add_product(&part->transfer[i * m + j], &mode->C[i * n], 1, n, false,
                                   loop->local);
        }
    }
    return true;
}

static bool loop_tune_part(hc_loop *loop, hc_loop_part *part, uint32_t mode) {
    const hc_subsystem *subsystem = part->subsystem;
    const double *D = subsystem->modes[mode].D;
    part->mode = mode;
    for (uint32_t k = 0; k < subsystem->outputs * subsystem->inputs; k++) {
        part->transfer[k] = (hc_complex){D ? D[k] : 0, 0};
    }
    if (!loop->direct && subsystem->states > 0 && !loop_add_dynamics(loop, part)) {
        part->mode = HC_NO_MODE;
    }
    return part->mode == mode;
}

static void loop_assemble(hc_loop *loop) {
    const hc_matrix *M = &loop->model->wiring;
    hc_sparse_reset(&loop->sparse);
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        uint32_t m = part->subsystem->inputs;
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
}

void hc_loop_forget(hc_loop *loop) {
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        loop->parts[i].mode = HC_NO_MODE;
    }
    loop->factored = false;
}

// Only the parts that changed are worked out again.
static bool loop_factor(hc_loop *loop, const uint32_t *modes, bool direct, hc_complex s) {
    if (direct != loop->direct || s.re != loop->s.re || s.im != loop->s.im) {
        hc_loop_forget(loop);
    }
    loop->direct = direct;
    loop->s = s;
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        hc_loop_part *part = &loop->parts[i];
        if (part->known && part->mode != modes[i]) {
            loop->factored = false;
            if (!loop_tune_part(loop, part, modes[i])) {
                return false;
            }
        }
    }
    if (!loop->factored) {
        loop_assemble(loop);
        loop->factored = hc_sparse_factor(&loop->sparse);
    }
    return loop->factored;
}

bool hc_loop_hold(hc_loop *loop, const uint32_t *modes) {
    return loop_factor(loop, modes, true, (hc_complex){0, 0});
}

bool hc_loop_tune(hc_loop *loop, const uint32_t *modes, hc_complex s) {
    return loop_factor(loop, modes, false, s);
}

// A block of the wiring: rows w or z, and columns y or d.
typedef enum loop_block {
    LOOP_D_TO_W,
    LOOP_Y_TO_Z,
    LOOP_D_TO_Z
} loop_block;

// out <- out + block in, or out + block' in. Unknown rows of z are zero.
static void loop_wire(hc_loop *loop, loop_block block, bool transposed, const hc_complex *in,
                      hc_complex *out) {
    const hc_matrix *M = &loop->model->wiring;
    uint32_t first_row = block == LOOP_D_TO_W ? 0 : loop->w_count;
    uint32_t rows = block == LOOP_D_TO_W ? loop->w_count : loop->model->outputs;
    uint32_t first_column = block == LOOP_Y_TO_Z ? 0 : loop->y_count;
    uint32_t cols = block == LOOP_Y_TO_Z ? loop->y_count : loop->model->inputs;
    for (uint32_t i = 0; in && out && i < rows; i++) {
        if (block != LOOP_D_TO_W && !loop->known[loop->y_count + i]) {
            continue;
        }
        uint32_t start = hc_row_start(M, first_row + i), end = hc_row_start(M, first_row + i + 1);
        for (uint32_t k = start; k < end; k++) {
            uint32_t j = hc_entry_column(M, k) - first_column;
            if (j < cols) {
                hc_complex *sum = &out[transposed ? j : i];
                *sum = hc_cadd(*sum, hc_cscale(in[transposed ? i : j], M->values[k]));
            }
        }
        loop->kit->work += 4.0 * (end - start);
    }
}

// Solves for the signals, which hold the states' share, and writes the outside output.
static void loop_close(hc_loop *loop, bool transposed, const hc_complex *in, hc_complex *out) {
    hc_complex *w = loop->signals, *y = loop->signals + loop->w_count;
    loop_wire(loop, transposed ? LOOP_Y_TO_Z : LOOP_D_TO_W, transposed, in, transposed ? y : w);
    hc_sparse_solve(&loop->sparse, transposed, loop->signals);
    if (out) {
        hc_cvector_clear(out, transposed ? loop->model->inputs : loop->model->outputs);
    }
    loop_wire(loop, transposed ? LOOP_D_TO_W : LOOP_Y_TO_Z, transposed, transposed ? w : y, out);
    loop_wire(loop, LOOP_D_TO_Z, transposed, in, out);
}

// Starts the signals as C x, or as B' x.
static void loop_read_states(hc_loop *loop, bool transposed, const hc_complex *x) {
    hc_cvector_clear(loop->signals, loop->sparse.order);
    for (uint32_t i = 0; x && i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        const hc_subsystem *own = part->subsystem;
        if (!part->known) {
            continue;
        }
        loop_load(loop, part, transposed, x + part->x);
        if (transposed) {
            hc_cvector_add_product(loop->signals + part->w, loop_mode(part)->B, own->states,
                                   own->inputs, true, loop->local);
        } else {
            hc_cvector_add_product(loop->signals + part->y, loop_mode(part)->C, own->outputs,
                                   own->states, false, loop->local);
        }
    }
}

// rate <- A x + B w, or A' x + C' y, with each part's own matrices. A NULL x is zero.
static void loop_write_rates(hc_loop *loop, bool transposed, const hc_complex *x,
                             hc_complex *rate) {
    hc_cvector_clear(rate, loop->states);
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        const hc_subsystem *own = part->subsystem;
        if (!part->known) {
            continue;
        }
        const hc_mode *mode = loop_mode(part);
        hc_complex *sum = rate + part->x;
        if (x) {
            loop_load(loop, part, transposed, x + part->x);
            hc_cvector_add_product(sum, mode->A, own->states, own->states, transposed, loop->local);
        }
        if (transposed) {
            hc_cvector_add_product(sum, mode->C, own->outputs, own->states, true,
                                   loop->signals + part->y);
        } else {
            hc_cvector_add_product(sum, mode->B, own->states, own->inputs, false,
                                   loop->signals + part->w);
        }
        loop_rescale(loop, part, transposed, sum);
    }
    loop->kit->work += loop->product_work;
}

void hc_loop_apply(hc_loop *loop, const hc_complex *x, const hc_complex *d, hc_complex *rate,
                   hc_complex *z) {
    loop_read_states(loop, false, x);
    loop_close(loop, false, d, z);
    loop_write_rates(loop, false, x, rate);
}

void hc_loop_apply_part(hc_loop *loop, const hc_loop_part *part, const hc_complex *x,
                        hc_complex *rate) {
    const uint32_t n = part->subsystem->states;
    loop_load(loop, part, false, x);
    hc_cvector_clear(rate, n);
    hc_cvector_add_product(rate, loop_mode(part)->A, n, n, false, loop->local);
    loop_rescale(loop, part, false, rate);
}

void hc_loop_apply_transposed(hc_loop *loop, const hc_complex *x, hc_complex *rate) {
    loop_read_states(loop, true, x);
    loop_close(loop, true, NULL, NULL);
    loop_write_rates(loop, true, x, rate);
}

void hc_loop_respond(hc_loop *loop, bool transposed, const hc_complex *in, hc_complex *out) {
    loop_read_states(loop, transposed, NULL);
    loop_close(loop, transposed, in, out);
}

// x <- (s - A)^-1 x, with each part's own A.
static void loop_resolve_parts(hc_loop *loop, hc_complex *x) {
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        if (part->known) {
            hc_lu_solve(part->resolvent, part->swaps, part->subsystem->states, false, x + part->x);
        }
    }
    loop->kit->work += loop->product_work;
}

void hc_loop_resolve(hc_loop *loop, const hc_complex *v, hc_complex *x) {
    hc_cvector_copy(x, v, loop->states);
    loop_resolve_parts(loop, x);
    loop_read_states(loop, false, x);
    loop_close(loop, false, NULL, NULL);
    loop_write_rates(loop, false, NULL, x);
    hc_cvector_add(x, (hc_complex){1, 0}, v, loop->states);
    loop_resolve_parts(loop, x);
}

double hc_loop_log_determinant(const hc_loop *loop) {
    double sum = 0;
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        for (uint32_t k = 0, n = part->subsystem->states; part->known && k < n; k++) {
            sum -= log(hc_cabs(part->resolvent[k * n + k]));
        }
    }
    for (uint32_t k = 0; k < loop->sparse.order; k++) {
        sum -= log(hc_cabs(loop->sparse.pivots[k]));
    }
    return sum;
}
