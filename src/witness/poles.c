// Poles, and the test that one of them is unstable.
#include "witness/held.h"

enum {
    POLES_ALL_BELOW = 128,  // states of a network whose poles are all found
    POLES_ALL_OF_ONE = 512, // the same for a network that is little more than one subsystem
    POLES_STEPS = 24,       // in each pass over a larger one
    POLES_PASSES = 3,
    POLES_TRIED = 3,
    POLES_REFINEMENTS = 8,
    POLES_TEST_WIDTHS = 6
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

static bool poles_are_discrete(const hc_held *held) {
    return held->loop->model->time == HC_DISCRETE_TIME;
}

double hc_held_margin(const hc_held *held, hc_complex s) {
    return poles_are_discrete(held) ? hc_cabs(s) - 1 : s.re;
}

hc_complex hc_held_in_t_plane(const hc_held *held, hc_complex pole) {
    if (!poles_are_discrete(held)) {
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
static void poles_add_slow(hc_held *held, const uint32_t *modes, double distance) {
    const hc_complex s = {poles_are_discrete(held) ? 1 + distance : distance, 0};
    if (!hc_loop_tune(held->loop, modes, s)) {
        return;
    }
    const hc_linear_map inverse = {poles_resolve, held->loop, held->loop->states};
    for (uint32_t k = hc_ritz_values(held->krylov, &inverse, held->steps); k-- > 0;) {
        held->poles[held->pole_count++] = hc_csub(s, hc_cinverse(held->krylov->values[k]));
    }
}

bool hc_held_find_poles(hc_held *held, const uint32_t *modes) {
    if (!hc_loop_hold(held->loop, modes)) {
        return false;
    }
    const hc_linear_map A = {poles_multiply, held->loop, held->loop->states};
    held->pole_count = hc_ritz_values(held->krylov, &A, held->steps);
    hc_cvector_copy(held->poles, held->krylov->values, held->pole_count);
    if (held->steps < held->loop->states) {
        poles_add_slow(held, modes, held->norm / 8);
        poles_add_slow(held, modes, held->norm / 512);
    }
    return true;
}

// Inverse iteration, with Rayleigh's shifts once the vector has settled.
static hc_complex poles_refine(hc_held *held, const uint32_t *modes, hc_complex s) {
    hc_loop *loop = held->loop;
    hc_complex *x = held->vectors[0], *image = held->vectors[1];
    hc_cvector_draw(x, loop->states, loop->kit);
    for (uint32_t k = 0; k < POLES_REFINEMENTS && hc_loop_tune(loop, modes, s); k++) {
        hc_loop_resolve(loop, x, image);
        double length = hc_cvector_normalise(image, loop->states);
        if (!isnormal(length)) {
            break;
        }
        // (s - A) image = x / length
        hc_complex step = hc_cscale(hc_cvector_dot(image, x, loop->states), 1 / length);
        hc_cvector_copy(x, image, loop->states);
        s = k < 2 ? s : hc_csub(s, step);
    }
    return s;
}

// Whether |det(. - A)| falls steadily as s is approached from s + step.
static bool poles_determinant_falls(hc_held *held, const uint32_t *modes, hc_complex s,
                                    hc_complex step) {
    double last = INFINITY;
    for (int k = 0; k < 3; k++, step = hc_cscale(step, 1.0 / 6)) {
        if (!hc_loop_tune(held->loop, modes, hc_cadd(s, step))) {
            return false;
        }
        double value = hc_loop_log_determinant(held->loop);
        if (!(value < last - 1)) {
            return false;
        }
        last = value;
    }
    return true;
}

// A computed eigenvalue is no evidence: those of a long stable cascade land anywhere. But if all
// poles are stable, |det(s - A)| can only rise as s moves outwards through the unstable region.
// So a fall on the way out to s shows an unstable pole, and a rise beyond s that it is no noise.
static bool poles_is_unstable(hc_held *held, const uint32_t *modes, hc_complex s) {
    double margin = hc_held_margin(held, s);
    if (!(margin > 1e-10 * hc_cabs(s) && margin > 1e-13 * held->norm)) {
        return false;
    }
    hc_complex outwards = poles_are_discrete(held) ? hc_cscale(s, 1 / hc_cabs(s)) //
                                                   : (hc_complex){1, 0};
    double width = margin / 2;
    for (int k = 0; k < POLES_TEST_WIDTHS; k++, width /= 8) {
        if (poles_determinant_falls(held, modes, s, hc_cscale(outwards, -width)) &&
            poles_determinant_falls(held, modes, s, hc_cscale(outwards, width))) {
            return true;
        }
    }
    return false;
}

// The least stable pole whose margin is below `ceiling`, or NULL. One of a pair will do.
static const hc_complex *poles_next(const hc_held *held, double ceiling) {
    const hc_complex *best = NULL;
    for (const hc_complex *pole = held->poles; pole < held->poles + held->pole_count; pole++) {
        double margin = hc_held_margin(held, *pole);
        if (margin < ceiling && (!best || margin > hc_held_margin(held, *best))) {
            best = pole;
        }
    }
    return best;
}

bool hc_held_grows(hc_held *held, const uint32_t *modes, hc_complex *pole) {
    double ceiling = INFINITY;
    for (uint32_t k = 0; k < POLES_TRIED; k++) {
        const hc_complex *guess = poles_next(held, ceiling);
        // A large network's first guess is rough, and may yet turn out unstable.
        bool is_rough = k == 0 && held->steps < held->loop->states;
        if (!guess || (hc_held_margin(held, *guess) <= 0 && !is_rough)) {
            return false;
        }
        *pole = poles_refine(held, modes, *guess);
        if (poles_is_unstable(held, modes, *pole)) {
            return true;
        }
        *pole = *guess;
        if (poles_is_unstable(held, modes, *pole)) {
            return true;
        }
        ceiling = hc_held_margin(held, *guess) * (1 - 1e-6);
    }
    return false;
}
