// Whether a pole that was computed is surely unstable.
#include "witness/held.h"

enum {
    UNSTABLE_TRIED = 4,
    UNSTABLE_REFINEMENTS = 8,
    UNSTABLE_TEST_WIDTHS = 6
};

// Inverse iteration, with Rayleigh's shifts once the vector has settled.
static hc_complex unstable_refine(hc_held *held, const uint32_t *modes, hc_complex s) {
    hc_loop *loop = held->loop;
    hc_complex *x = held->vectors[0], *image = held->vectors[1];
    hc_cvector_draw(x, loop->states, loop->kit);
    for (uint32_t k = 0; k < UNSTABLE_REFINEMENTS && hc_loop_tune(loop, modes, s); k++) {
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
static bool unstable_determinant_falls(hc_held *held, const uint32_t *modes, hc_complex s,
                                       hc_complex step) {
    double last = HUGE_VAL;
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
static bool unstable_is_sure(hc_held *held, const uint32_t *modes, hc_complex s) {
    double margin = hc_held_margin(held, s);
    if (!(margin > 1e-10 * hc_cabs(s) && margin > 1e-13 * held->norm)) {
        return false;
    }
    hc_complex outwards =
        hc_held_is_discrete(held) ? hc_cscale(s, 1 / hc_cabs(s)) : (hc_complex){1, 0};
    for (int k = 0; k < UNSTABLE_TEST_WIDTHS; k++) {
        const double width = ldexp(margin, -1 - 3 * k);
        if (unstable_determinant_falls(held, modes, s, hc_cscale(outwards, -width)) &&
            unstable_determinant_falls(held, modes, s, hc_cscale(outwards, width))) {
            return true;
        }
    }
    return false;
}

// The least stable pole whose margin is below `ceiling`, or NULL. One of a pair will do.
static const hc_complex *unstable_next(const hc_held *held, double ceiling) {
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
    double ceiling = HUGE_VAL;
    for (uint32_t k = 0; k < UNSTABLE_TRIED; k++) {
        const hc_complex *guess = unstable_next(held, ceiling);
        // A large network's first guess is rough, and may yet turn out unstable.
        bool is_rough = k == 0 && held->steps < held->loop->states;
        if (!guess || (hc_held_margin(held, *guess) <= 0 && !is_rough)) {
            return false;
        }
        *pole = unstable_refine(held, modes, *guess);
        if (unstable_is_sure(held, modes, *pole)) {
            return true;
        }
        *pole = *guess;
        if (unstable_is_sure(held, modes, *pole)) {
            return true;
        }
        ceiling = hc_held_margin(held, *guess) * (1 - 1e-6);
    }
    return false;
}
