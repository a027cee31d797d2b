// Whether a pole that was computed is surely unstable.
#include "witness/held.h"

#define UNSTABLE_DECAY_ERROR 1e-4 // that is allowed in a stable pole's margin, as a share of it

enum {
    UNSTABLE_TRIED = 4,
    UNSTABLE_REFINEMENTS = 8,
    UNSTABLE_TEST_WIDTHS = 6
};

// Improves held->pole by inverse iteration, with Rayleigh's shifts once the vector has settled.
static hc_done unstable_refine(hc_held *held, const uint32_t *modes) {
    hc_loop *loop = held->loop;
    hc_growth_test *own = &held->growth_test;
    hc_complex *x = held->vectors[0], *image = held->vectors[1];
    HC_BEGIN(own->refining);
    hc_cvector_draw(x, loop->states, loop->kit);
    for (own->refinements = 0; own->refinements < UNSTABLE_REFINEMENTS; own->refinements++) {
        HC_AWAIT(hc_loop_tune(loop, modes, held->pole));
        if (!loop->factored) {
            break;
        }
        hc_loop_resolve(loop, x, image);
        double length = hc_cvector_normalise(image, loop->states);
        if (!isnormal(length)) {
            break;
        }
        // (s - A) image = x / length
        hc_complex step = hc_cscale(hc_cvector_dot(image, x, loop->states), 1 / length);
        hc_cvector_copy(x, image, loop->states);
        held->pole = own->refinements < 2 ? held->pole : hc_csub(held->pole, step);
    }
    HC_END;
}

// Whether |det(. - A)| falls steadily as the pole is approached from outside it (side 1) or from
// inside (side -1).
static hc_done unstable_approach(hc_held *held, const uint32_t *modes, double side) {
    hc_growth_test *own = &held->growth_test;
    const hc_complex s = held->pole;
    HC_BEGIN(own->approaching);
    own->step = hc_held_is_discrete(held) ? hc_cscale(s, 1 / hc_cabs(s)) : (hc_complex){1, 0};
    own->step = hc_cscale(own->step, side * ldexp(own->depth, -1 - 3 * (int)own->width));
    own->determinant = HUGE_VAL;
    own->falls = true;
    for (own->approach = 0; own->falls && own->approach < 3; own->approach++) {
        HC_AWAIT(hc_loop_tune(held->loop, modes, hc_cadd(s, own->step)));
        double value = held->loop->factored ? hc_loop_log_determinant(held->loop) : HUGE_VAL;
        own->falls = value < own->determinant - 1;
        own->determinant = value;
        own->step = hc_cscale(own->step, 1.0 / 6);
    }
    HC_END;
}

// A computed eigenvalue is no evidence: those of a long stable cascade land anywhere. But if all
// poles are stable, |det(s - A)| can only rise as s moves outwards through the unstable region.
// So a fall on the way out to s shows an unstable pole, and a rise beyond s that it is no noise.
// The same holds for a region that ends just inside a stable pole.
static hc_done unstable_test(hc_held *held, const uint32_t *modes, bool decay) {
    hc_growth_test *own = &held->growth_test;
    const double margin = hc_held_margin(held, held->pole);
    own->depth = decay && margin < 0 ? -UNSTABLE_DECAY_ERROR * margin : margin;
    if (!(own->depth > 1e-10 * hc_cabs(held->pole) && own->depth > 1e-13 * held->norm)) {
        return true;
    }
    HC_BEGIN(own->widening);
    for (own->width = 0; !held->grows && own->width < UNSTABLE_TEST_WIDTHS; own->width++) {
        HC_AWAIT(unstable_approach(held, modes, -1));
        if (own->falls) {
            HC_AWAIT(unstable_approach(held, modes, 1));
        }
        held->grows = own->falls;
    }
    HC_END;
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

hc_done hc_held_grows(hc_held *held, const uint32_t *modes, bool decay) {
    hc_growth_test *own = &held->growth_test;
    HC_BEGIN(own->place);
    held->grows = false;
    own->ceiling = HUGE_VAL;
    for (own->guesses = 0; !held->grows && own->guesses < UNSTABLE_TRIED; own->guesses++) {
        const hc_complex *guess = unstable_next(held, own->ceiling);
        // A large network's first guess is rough, and may yet turn out unstable.
        bool is_rough = own->guesses == 0 && held->steps < held->loop->states;
        if (!guess || (hc_held_margin(held, *guess) <= 0 && !is_rough && !decay)) {
            break;
        }
        held->pole = own->guess = *guess;
        own->ceiling = hc_held_margin(held, *guess) - 1e-6 * fabs(hc_held_margin(held, *guess));
        HC_AWAIT(unstable_refine(held, modes));
        HC_AWAIT(unstable_test(held, modes, decay));
        if (!held->grows) {
            held->pole = own->guess;
            HC_AWAIT(unstable_test(held, modes, decay));
        }
    }
    HC_END;
}
