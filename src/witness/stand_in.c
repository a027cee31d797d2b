#include "witness/stand_in.h"

#include "model/wiring.h"

// Where the gains lie, from the sector's lower end to its upper one. The likeliest come first.
static const double stand_in_shares[] = {1, 0, 0.5, 0.125, 0.75, 0.25, 0.875, 0.03125};

enum {
    STAND_IN_GAINS = sizeof stand_in_shares / sizeof *stand_in_shares
};

// Whether the supply rate is q |w|^2 + 2 s w'y + r |y|^2, with r < 0, and admits a gain y = k w.
static bool stand_in_find_sector(const hc_subsystem *own, double *least, double *most) {
    const size_t m = own->inputs;
    if (!own->contract || m == 0 || m != own->outputs) {
        return false;
    }
    const double *X = own->contract;
    for (size_t k = 0; k < 4 * m * m; k++) {
        const size_t row = k / (2 * m), column = k % (2 * m);
        if (X[k] !=
            (row % m == column % m ? X[(row - row % m) * 2 * m + column - column % m] : 0)) {
            return false;
        }
    }
    const double q = X[0], s = X[m], r = X[2 * m * m + m];
    // The roots of q + 2 s k + r k^2, without cancellation.
    const double larger = s + copysign(sqrt(s * s - q * r), s);
    const double first = -larger / r, second = larger != 0 ? -q / larger : 0;
    *least = own->slope ? own->slope->least : fmin(first, second);
    *most = own->slope ? own->slope->most : fmax(first, second);
    return r < 0 && isfinite(first) && isfinite(second);
}

static bool stand_in_is_sector(const hc_subsystem *own) {
    double least, most;
    return stand_in_find_sector(own, &least, &most);
}

// The same entries in new columns. A digital subsystem reads the others' new outputs.
static bool stand_in_rewire(hc_stand_in *stand_in, hc_arena *arena) {
    const hc_model *old = stand_in->original;
    const hc_matrix *M = &old->wiring;
    uint32_t *held = HC_BORROW(arena, uint32_t, M->cols),
             *fresh = HC_BORROW(arena, uint32_t, M->cols);
    uint32_t *row_start = HC_BORROW(arena, uint32_t, M->rows + 1);
    uint32_t *columns = HC_BORROW(arena, uint32_t, hc_row_start(M, M->rows));
    if (arena->exhausted) {
        return false;
    }
    const hc_subsystem outside = {.inputs = old->outputs, .outputs = old->inputs};
    uint32_t added = 0;
    for (uint32_t i = 0, column = 0; i <= old->subsystem_count; i++) {
        const hc_subsystem *own = i < old->subsystem_count ? &old->subsystems[i] : &outside;
        const uint32_t more = own->is_digital ? own->outputs : 0;
        for (uint32_t end = column + own->outputs; column < end; column++) {
            held[column] = column + added;
            fresh[column] = column + added + more;
        }
        added += more;
    }
    for (uint32_t i = 0, row = 0; i <= old->subsystem_count; i++) {
        const hc_subsystem *own = i < old->subsystem_count ? &old->subsystems[i] : &outside;
        for (uint32_t end = row + own->inputs; row < end; row++) {
            row_start[row + 1] = hc_row_start(M, row + 1);
            for (uint32_t k = row_start[row]; k < row_start[row + 1]; k++) {
                columns[k] = (own->is_digital ? fresh : held)[hc_entry_column(M, k)];
            }
        }
    }
    stand_in->model.wiring = (hc_matrix){M->rows, M->cols + added, M->values, row_start, columns};
    return true;
}

bool hc_stand_in_plan(hc_stand_in *stand_in, const hc_model *model, hc_arena *arena) {
    *stand_in = (hc_stand_in){.model = *model, .original = model};
    bool differs = hc_is_clocked(model);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        differs = differs || stand_in_is_sector(&model->subsystems[i]);
    }
    if (!differs) {
        return true;
    }
    hc_subsystem *list = HC_BORROW(arena, hc_subsystem, model->subsystem_count);
    for (uint32_t i = 0; list && i < model->subsystem_count; i++) {
        list[i] = model->subsystems[i];
        if (stand_in_is_sector(&list[i])) {
            list[i].mode_count = STAND_IN_GAINS;
            list[i].switching = HC_SWITCHING_ARBITRARY;
        } else if (list[i].is_digital) {
            list[i].states += list[i].outputs;
            list[i].outputs *= 2;
        }
    }
    stand_in->model.subsystems = stand_in->subsystems = list;
    return list && (!hc_is_clocked(model) || stand_in_rewire(stand_in, arena));
}

static hc_mode stand_in_gain(const hc_subsystem *old, uint32_t index, hc_room *room) {
    double least = 0, most = 0, *D = HC_ROOM(room, double, (size_t)old->inputs * old->inputs);
    stand_in_find_sector(old, &least, &most);
    for (uint32_t k = 0; D && k < old->inputs; k++) {
        D[k * (old->inputs + 1)] =
            (1 - stand_in_shares[index]) * least + stand_in_shares[index] * most;
    }
    return (hc_mode){.D = D};
}

// Adds `factor` times a matrix, or NULL for zero, to the block at `corner`.
static void stand_in_add(double *corner, size_t stride, double factor, const double *values,
                         size_t rows, size_t cols) {
    for (size_t k = 0; values && k < rows * cols; k++) {
        corner[k / cols * stride + k % cols] += factor * values[k];
    }
}

// rate [A - I, 0, B; C, -I, D] on (x, h, w), and the outputs [0, I, 0; C, 0, D].
static hc_mode stand_in_task(const hc_subsystem *old, const hc_mode *mode, double rate,
                             hc_room *room) {
    const size_t n = old->states, m = old->inputs, p = old->outputs, order = n + p;
    double *A = HC_ROOM(room, double, order *order), *B = HC_ROOM(room, double, order *m);
    double *C = HC_ROOM(room, double, 2 * p * order), *D = HC_ROOM(room, double, 2 * p * m);
    if (!room->arena) {
        return (hc_mode){0};
    }
    for (size_t k = 0; k < order; k++) {
        A[k * (order + 1)] = -rate;
    }
    for (size_t k = 0; k < p; k++) {
        C[k * order + n + k] = 1;
    }
    stand_in_add(A, order, rate, mode->A, n, n);
    stand_in_add(A + n * order, order, rate, mode->C, p, n);
    stand_in_add(B, m, rate, mode->B, n, m);
    stand_in_add(B + n * m, m, rate, mode->D, p, m);
    stand_in_add(C + p * order, order, 1, mode->C, p, n);
    stand_in_add(D + p * m, m, 1, mode->D, p, m);
    return (hc_mode){.A = A, .B = B, .C = C, .D = D};
}

void hc_stand_in_lay_out(const hc_stand_in *stand_in, hc_room *room) {
    const hc_model *model = stand_in->original;
    for (uint32_t i = 0; stand_in->subsystems && i < model->subsystem_count; i++) {
        const hc_subsystem *old = &model->subsystems[i];
        hc_subsystem *own = &stand_in->subsystems[i];
        if (!old->contract && !old->is_digital) {
            continue;
        }
        hc_mode *modes = HC_ROOM(room, hc_mode, own->mode_count);
        for (uint32_t k = 0; k < own->mode_count; k++) {
            const hc_mode mode =
                old->contract ? stand_in_gain(old, k, room)
                              : stand_in_task(old, &old->modes[k], hc_tick_rate(model), room);
            if (modes) {
                modes[k] = mode;
            }
        }
        own->modes = modes;
    }
}
