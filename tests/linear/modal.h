// Random systems whose poles are known, in other coordinates, and an independent frequency sweep.
#ifndef TESTS_LINEAR_MODAL_H
#define TESTS_LINEAR_MODAL_H

#include "linear/specimen.h"
#include "support/closed_loop.h"

enum {
    MODAL_STATES = 9,
    MODAL_ORDER = MODAL_STATES + 2
};

// [A B; C D], with at most 2 inputs and outputs, and where the response changes quickly.
typedef struct modal {
    hc_time time;
    uint32_t n, m, p;
    long double at[MODAL_ORDER][MODAL_ORDER];
    long double centres[MODAL_STATES], widths[MODAL_STATES];
} modal;

// Rates spread over `decades`, and damping ratios down to 10^(-decades / 2).
static inline void modal_draw_poles(modal *system, dice *random, double decades) {
    const bool discrete = system->time == HC_DISCRETE_TIME;
    for (uint32_t i = 0; i < system->n; i++) {
        const long double size = powl(10, (long double)dice_real(random, -decades, 0.4));
        const bool pair = i + 1 < system->n && dice_chance(random, 0.6);
        const long double turn = pair ? size : 0;
        const long double rate =
            pair ? size * powl(10, (long double)dice_real(random, -decades / 2, 0)) : size;
        system->at[i][i] = discrete ? expl(-rate) * cosl(turn) : -rate;
        system->centres[i] = turn;
        system->widths[i] = rate;
        if (pair) {
            system->at[i][i + 1] = discrete ? expl(-rate) * sinl(turn) : turn;
            system->at[i + 1][i] = -system->at[i][i + 1];
            system->at[i + 1][i + 1] = system->at[i][i];
            system->widths[++i] = size;
        }
    }
}

// The modes peak about equally high, but some can hardly be reached or seen, or not at all.
static inline void modal_draw(modal *system, dice *random, bool square, double decades) {
    *system = (modal){.time = dice_chance(random, 0.5) ? HC_DISCRETE_TIME : HC_CONTINUOUS_TIME,
                      .n = dice_integer(random, 1, MODAL_STATES),
                      .m = dice_integer(random, 1, 2)};
    system->p = square ? system->m : dice_integer(random, 1, 2);
    modal_draw_poles(system, random, decades);
    const uint32_t n = system->n;
    long double reach = 1, sight = 1;
    for (uint32_t i = 0; i < n; i++) {
        if (i == 0 || system->at[i][i - 1] == 0) {
            const long double weak = dice_chance(random, 0.5) ? 0 : 1e-7L;
            reach = sqrtl(system->widths[i]) * (i > 0 && dice_chance(random, 0.15) ? weak : 1);
            sight = sqrtl(system->widths[i]) * (i > 0 && dice_chance(random, 0.15) ? weak : 1);
        }
        for (uint32_t j = 0; j < 2; j++) {
            system->at[i][n + j] = reach * (long double)dice_real(random, -1, 1);
            system->at[n + j][i] = sight * (long double)dice_real(random, -1, 1);
        }
    }
    const bool direct = square || dice_chance(random, 0.5);
    for (uint32_t k = 0; direct && k < 4; k++) {
        system->at[n + k / 2][n + k % 2] = (long double)dice_real(random, -0.5, 0.5);
    }
}

// x_i <- a x_i + b x_j and x_j <- (x_j - b x_i / a) a, which turns them if a^2 + b^2 = 1. For
// i = j, x_i <- a x_i.
typedef struct modal_move {
    uint32_t i, j;
    long double a, b;
} modal_move;

static inline void modal_apply(modal *system, modal_move move) {
    for (uint32_t k = 0; k < MODAL_ORDER; k++) {
        const long double x = system->at[move.i][k], y = system->at[move.j][k];
        system->at[move.j][k] = move.a * y - move.b * x;
        system->at[move.i][k] = move.a * x + move.b * y;
    }
    const long double a = move.i == move.j ? 1 / move.a : move.a;
    for (uint32_t k = 0; k < MODAL_ORDER; k++) {
        const long double x = system->at[k][move.i], y = system->at[k][move.j];
        system->at[k][move.j] = a * y - move.b * x;
        system->at[k][move.i] = a * x + move.b * y;
    }
}

// Writes the system in doubles, after turns, a stretch of this condition, more turns, and units
// over `decades`. The rounding is then brought back, so that `system` has the specimen's response.
static inline void modal_disguise(modal *system, dice *random, double condition, double decades,
                                  specimen *out) {
    modal_move moves[8 * MODAL_STATES];
    const uint32_t n = system->n;
    uint32_t count = 0;
    for (; n > 0 && count < 8 * n; count++) {
        const uint32_t k = count, i = k % n, j = dice_integer(random, 0, n - 1);
        const long double angle =
            i == j || condition == 1 ? 0 : (long double)dice_real(random, 0, 6);
        const double stretch = pow(condition, n > 1 ? (double)i / (n - 1) : 0);
        const double unit = k / n == 3 ? stretch : dice_factor(random, decades);
        moves[k] = k / n % 4 == 3 ? (modal_move){i, i, (long double)unit, 0}
                                  : (modal_move){i, j, cosl(angle), sinl(angle)};
        modal_apply(system, moves[k]);
    }
    specimen_clear(out, system->time, n, system->m, system->p);
    for (uint32_t i = 0; i < n + system->p; i++) {
        double *left = i < n ? out->A + i * n : out->C + (i - n) * n;
        double *right = i < n ? out->B + i * out->m : out->D + (i - n) * out->m;
        for (uint32_t j = 0; j < n + system->m; j++) {
            double *entry = j < n ? left + j : right + (j - n);
            *entry = (double)system->at[i][j];
            system->at[i][j] = (long double)*entry;
        }
    }
    for (uint32_t k = count; k-- > 0;) {
        const modal_move move = moves[k];
        modal_apply(system, move.i == move.j ? (modal_move){move.i, move.i, 1 / move.a, 0}
                                             : (modal_move){move.i, move.j, move.a, -move.b});
    }
}

// The response, in the top left corner.
static inline const linear_system *modal_response(const modal *system, long double frequency) {
    static linear_system response;
    const bool discrete = system->time == HC_DISCRETE_TIME;
    system_clear(&response, 0, system->m, system->p, system->n);
    for (uint32_t i = 0; i < system->n + system->p; i++) {
        for (uint32_t j = 0; j < system->n + system->m; j++) {
            response.at[i][j] = (wide)system->at[i][j];
        }
    }
    const wide point = discrete ? cexpl(frequency * (wide)I) : frequency * (wide)I;
    for (uint32_t i = 0; i < system->n; i++) {
        response.at[i][i] -= point;
    }
    system_eliminate(&response, system->n);
    return &response;
}

// The squared gain, or minus the index, at one frequency: an eigenvalue of a 2 x 2 matrix.
static inline long double modal_level(const modal *system, hc_property property,
                                      long double frequency) {
    const linear_system *response = modal_response(system, frequency);
    wide G[2][2] = {{0}};
    for (uint32_t k = 0; k < system->p * system->m; k++) {
        G[k / system->m][k % system->m] = response->at[k / system->m][k % system->m];
    }
    if (property != HC_L2_GAIN && system->m == 1) {
        return -creall(property == HC_INPUT_PASSIVITY ? G[0][0] : 1 / G[0][0]);
    }
    wide a = -G[0][0], d = -G[1][1], b = -(G[0][1] + conjl(G[1][0])) / 2;
    if (property == HC_L2_GAIN) {
        a = conjl(G[0][0]) * G[0][0] + conjl(G[1][0]) * G[1][0];
        d = conjl(G[0][1]) * G[0][1] + conjl(G[1][1]) * G[1][1];
        b = conjl(G[0][0]) * G[0][1] + conjl(G[1][0]) * G[1][1];
    } else if (property == HC_OUTPUT_PASSIVITY) {
        const wide determinant = G[0][0] * G[1][1] - G[0][1] * G[1][0];
        a /= determinant;
        d /= determinant;
        b = (G[0][1] / determinant + conjl(G[1][0] / determinant)) / 2;
    }
    return creall(a + d) / 2 + hypotl(creall(a - d) / 2, cabsl(b));
}

// The highest level on a grid about each pole.
static inline double modal_sweep(const modal *system, hc_property property) {
    long double peak =
        fmaxl(modal_level(system, property, 0), modal_level(system, property, 1e30L));
    for (uint32_t i = 0; i < system->n; i++) {
        for (int k = system->centres[i] > 0 ? -12 : 1; k <= 12; k++) {
            const long double offset = system->widths[i] * sinhl((long double)k / 4);
            peak = fmaxl(peak, modal_level(system, property, system->centres[i] + offset));
        }
    }
    return (double)peak;
}

#endif
