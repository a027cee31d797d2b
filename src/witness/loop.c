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

void hc_loop_clear_states(const hc_loop *loop, bool digital, hc_complex *x) {
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        if (part->known && part->subsystem->is_digital == digital) {
            hc_cvector_clear(x + part->x, part->subsystem->states);
        }
    }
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
