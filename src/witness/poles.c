// The poles of the loop: all of a small one's, and the most telling of a large one's.
#include "witness/held.h"

enum {
    POLES_ALL_BELOW = 128,  // states of a network whose poles are all found
    POLES_ALL_OF_ONE = 512, // the same for a network that is little more than one subsystem
    POLES_STEPS = 24,       // in each pass over a larger one
    POLES_PASSES = 4
};

void hc_held_lay_out(hc_held *held, hc_loop *loop, hc_krylov *krylov, hc_room *room) {
    const hc_model *model = loop->model;
    bool finds_all = loop->states <= POLES_ALL_BELOW;
    for (uint32_t i = 0; loop->states <= POLES_ALL_OF_ONE && i < model->subsystem_count; i++) {
        finds_all = finds_all || loop->states <= 2 * model->subsystems[i].states;
    }
    *held = (hc_held){.loop = loop, .krylov = krylov};
    held->steps = finds_all ? loop->states : POLES_STEPS;
    size_t poles = finds_all ? loop->states : POLES_PASSES * POLES_STEPS;
    held->poles = HC_ROOM(room, hc_complex, poles);
    held->samples = HC_ROOM(room, hc_sample, HC_HELD_GRID + 3 * poles);
    size_t longest = hc_size_max(loop->states, hc_size_max(model->inputs, model->outputs));
    held->vectors[0] = HC_ROOM(room, hc_complex, longest);
    held->vectors[1] = HC_ROOM(room, hc_complex, longest);
    held->sums = HC_ROOM(room, double, 2 * (size_t)loop->states);
}

double hc_held_margin(const hc_held *held, hc_complex s) {
    return hc_held_is_discrete(held) ? hc_cabs(s) - 1 : s.re;
}

hc_complex hc_held_in_t_plane(const hc_held *held, hc_complex pole) {
    if (!hc_held_is_discrete(held)) {
        return pole;
    }
    const hc_complex one = {1, 0}, sum = hc_cadd(pole, one);
    return hc_csize(sum) > 1e-12 ? hc_cmul(hc_csub(pole, one), hc_cinverse(sum))
                                 : (hc_complex){-1e12, 0};
}

static void poles_multiply(void *loop, const hc_complex *in, hc_complex *out) {
    hc_loop_apply(loop, in, NULL, out, NULL);
}

static void poles_resolve(void *loop, const hc_complex *in, hc_complex *out) {
    hc_loop_resolve(loop, in, out);
}

// The slow poles of a large network are the outermost of (s - A)^-1, for s a little unstable.
static hc_done poles_add_slow(hc_held *held, const uint32_t *modes, double distance) {
    const hc_complex s = {hc_held_is_discrete(held) ? 1 + distance : distance, 0};
    const hc_linear_map inverse = {poles_resolve, held->loop, held->loop->states};
    HC_BEGIN(held->pole_search.slow);
    HC_AWAIT(hc_loop_tune(held->loop, modes, s));
    if (!held->loop->factored) {
        return true;
    }
    HC_AWAIT(hc_ritz_values(held->krylov, &inverse, held->steps));
    for (uint32_t k = held->krylov->count; k-- > 0;) {
        held->poles[held->pole_count++] = hc_csub(s, hc_cinverse(held->krylov->values[k]));
    }
    HC_END;
}

static void poles_multiply_part(void *context, const hc_complex *in, hc_complex *out) {
    hc_held *held = context;
    hc_loop_apply_part(held->loop, &held->loop->parts[held->pole_search.part], in, out);
}

static hc_done poles_of_part(hc_held *held) {
    const hc_loop_part *part = &held->loop->parts[held->pole_search.part];
    const hc_linear_map A = {poles_multiply_part, held, part->known ? part->subsystem->states : 0};
    return hc_ritz_values(held->krylov, &A, held->steps);
}

// 1 for a pole that only grows, 0 for one that only swings, and -1 for one that only decays.
static double poles_liveliness(const hc_held *held, hc_complex pole) {
    pole = hc_held_in_t_plane(held, pole);
    return hc_csize(pole) > 0 ? pole.re / hc_cabs(pole) : 0;
}

// Keeps the least damped of the poles from `first` on.
static void poles_keep_lively(hc_held *held, uint32_t first, hc_complex pole) {
    for (uint32_t k = first; k < held->pole_count; k++) {
        if (hc_csize(hc_csub(held->poles[k], pole)) == 0) {
            return;
        }
    }
    if (held->pole_count < first + POLES_STEPS) {
        held->poles[held->pole_count++] = pole;
        return;
    }
    uint32_t dullest = first;
    double least = HUGE_VAL;
    for (uint32_t k = first; k < held->pole_count; k++) {
        double liveliness = poles_liveliness(held, held->poles[k]);
        dullest = liveliness < least ? k : dullest;
        least = fmin(least, liveliness);
    }
    if (poles_liveliness(held, pole) > least) {
        held->poles[dullest] = pole;
    }
}

// Amid a large network's poles, Arnoldi's method overlooks one that belongs to a single part.
// Under weak coupling, that part's own pole is near it.
static hc_done poles_add_local(hc_held *held) {
    hc_pole_search *own = &held->pole_search;
    HC_BEGIN(own->local);
    own->first_local = held->pole_count;
    for (own->part = 0; own->part < held->loop->model->subsystem_count; own->part++) {
        HC_AWAIT(poles_of_part(held));
        for (uint32_t k = held->krylov->count; k-- > 0;) {
            hc_complex pole = held->krylov->values[k];
            if (pole.im >= -1e-6 * fabs(pole.re) && poles_liveliness(held, pole) > -0.25) {
                poles_keep_lively(held, own->first_local, pole);
            }
        }
    }
    HC_END;
}

hc_done hc_held_find_poles(hc_held *held, const uint32_t *modes) {
    const hc_linear_map A = {poles_multiply, held->loop, held->loop->states};
    HC_BEGIN(held->pole_search.place);
    HC_AWAIT(hc_loop_hold(held->loop, modes));
    held->is_well_posed = held->loop->factored;
    if (!held->is_well_posed) {
        return true;
    }
    HC_AWAIT(hc_ritz_values(held->krylov, &A, held->steps));
    held->pole_count = held->krylov->count;
    hc_cvector_copy(held->poles, held->krylov->values, held->pole_count);
    if (held->steps < held->loop->states) {
        HC_AWAIT(poles_add_local(held));
        HC_AWAIT(poles_add_slow(held, modes, held->norm / 8));
        HC_AWAIT(poles_add_slow(held, modes, held->norm / 512));
    }
    HC_END;
}
