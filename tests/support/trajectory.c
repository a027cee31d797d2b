#include "trajectory.h"

#include "harness.h"
#include "storage.h"

#include <math.h>
#include <string.h>

enum {
    SUBSYSTEMS = 5,
    SIZE = 12, // of a part's states, of its signals, and of the outside ones
    WIRES = (SUBSYSTEMS + 1) * SIZE,
    CANDIDATES = 6,
    SWEEPS = 200
};

#define ROUNDING 1e-7 // and the integration's error, against the storage and the supply

// All that changes within a step. The last of the supplies is the claim's.
typedef struct flow {
    double x[SUBSYSTEMS][SIZE];
    double supplied[SUBSYSTEMS + 1];
} flow;

typedef struct motion {
    const hc_model *model;
    const hc_certificate *certificate;
    flow now;
    double d[SIZE];
    uint32_t mode[SUBSYSTEMS];
    uint32_t machine_state[SUBSYSTEMS];
    double clock[SUBSYSTEMS]; // since the mode changed
} motion;

static double dot(const double *row, size_t offset, const double *v, size_t count) {
    double sum = 0;
    for (size_t j = 0; row && j < count; j++) {
        sum += row[offset + j] * v[j];
    }
    return sum;
}

static double form(const double *X, const double *v, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += v[i] * dot(X, i * count, v, count);
    }
    return sum;
}

// The signals at one instant.
typedef struct signals {
    double in[WIRES], out[WIRES]; // (w, z) and (y, d)
    uint32_t first_in[SUBSYSTEMS + 1], first_out[SUBSYSTEMS + 1];
} signals;

// Applies the wiring, and returns whether that changed anything.
static bool wire(const hc_matrix *M, signals *s) {
    bool changed = false;
    for (uint32_t r = 0; r < M->rows; r++) {
        double sum = M->row_start ? 0 : dot(M->values, r * M->cols, s->out, M->cols);
        for (uint32_t e = M->row_start ? M->row_start[r] : 0;
             M->row_start && e < M->row_start[r + 1]; e++) {
            sum += M->values[e] * s->out[M->columns[e]];
        }
        changed |= fabs(sum - s->in[r]) > 1e-14 * fabs(sum);
        s->in[r] = sum;
    }
    return changed;
}

// Goes round the algebraic loops, which must contract.
static void settle(const motion *m, const flow *at, signals *s) {
    const hc_model *model = m->model;
    *s = (signals){0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        s->first_in[i + 1] = s->first_in[i] + model->subsystems[i].inputs;
        s->first_out[i + 1] = s->first_out[i] + model->subsystems[i].outputs;
    }
    memcpy(s->out + s->first_out[model->subsystem_count], m->d, sizeof m->d);
    for (uint32_t sweep = 0; sweep < SWEEPS && (wire(&model->wiring, s) || sweep == 0); sweep++) {
        for (uint32_t i = 0; i < model->subsystem_count; i++) {
            const hc_subsystem *own = &model->subsystems[i];
            const double *w = s->in + s->first_in[i];
            for (size_t k = 0; k < own->outputs; k++) {
                s->out[s->first_out[i] + k] =
                    own->contract
                        ? tanh(w[k])
                        : dot(own->modes[m->mode[i]].C, k * own->states, at->x[i], own->states) +
                              dot(own->modes[m->mode[i]].D, k * own->inputs, w, own->inputs);
            }
        }
    }
}

static double part_supply(const motion *m, const hc_part_proof *proof, const signals *s) {
    double stacked[2 * SIZE];
    size_t count = 0;
    for (uint32_t outputs = 0; outputs < 2; outputs++) {
        const uint32_t *first = outputs ? s->first_out : s->first_in;
        for (uint32_t k = 0; k < proof->group.count; k++) {
            const uint32_t i = proof->group.members[k];
            for (uint32_t a = first[i]; a < first[i + 1]; a++) {
                stacked[count++] = outputs ? s->out[a] : s->in[a];
            }
        }
    }
    const double *contract = m->model->subsystems[proof->group.members[0]].contract;
    return contract ? proof->scale * form(contract, stacked, count)
                    : form(proof->S, stacked, count);
}

static double claim_supply(const motion *m, const double *z) {
    const size_t inputs = m->model->inputs, outputs = m->model->outputs;
    const double bound = m->certificate->bound;
    const double dd = dot(m->d, 0, m->d, inputs), zz = dot(z, 0, z, outputs);
    switch (m->certificate->property) {
    case HC_L2_GAIN:
        return bound * bound * dd - zz;
    case HC_INPUT_PASSIVITY:
        return dot(m->d, 0, z, inputs) - bound * dd;
    case HC_OUTPUT_PASSIVITY:
        return dot(m->d, 0, z, inputs) - bound * zz;
    case HC_SUPPLY: {
        double both[2 * SIZE];
        memcpy(both, m->d, inputs * sizeof *both);
        memcpy(both + inputs, z, outputs * sizeof *both);
        return form(m->model->supply, both, inputs + outputs);
    }
    default:
        return 0;
    }
}

// Otherwise the parts' supplies are on other signals, and only the whole storage is watched.
static bool has_own_supplies(const motion *m) {
    return !m->certificate->recast || m->certificate->recast->recasting == &hc_recast_coordinates;
}

// A x + B w, and the supply rates.
static flow rates(const motion *m, const flow *at) {
    flow rate = {0};
    signals s;
    settle(m, at, &s);
    for (uint32_t i = 0; i < m->model->subsystem_count; i++) {
        const hc_subsystem *own = &m->model->subsystems[i];
        for (size_t k = 0; k < own->states; k++) {
            const hc_mode *mode = &own->modes[m->mode[i]];
            rate.x[i][k] = dot(mode->A, k * own->states, at->x[i], own->states) +
                           dot(mode->B, k * own->inputs, s.in + s.first_in[i], own->inputs);
        }
    }
    for (uint32_t p = 0; p < m->certificate->part_count && has_own_supplies(m); p++) {
        rate.supplied[p] = part_supply(m, &m->certificate->parts[p], &s);
    }
    rate.supplied[SUBSYSTEMS] = claim_supply(m, s.in + s.first_in[m->model->subsystem_count]);
    return rate;
}

static flow moved(flow from, double time, const flow *rate) {
    for (size_t k = 0; k < (size_t)SUBSYSTEMS * SIZE; k++) {
        from.x[k / SIZE][k % SIZE] += time * rate->x[k / SIZE][k % SIZE];
    }
    for (size_t p = 0; p <= SUBSYSTEMS; p++) {
        from.supplied[p] += time * rate->supplied[p];
    }
    return from;
}

// One tick, or one step of the classical Runge-Kutta method.
static void advance(motion *m, double step) {
    static const double weights[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, next[] = {0.5, 0.5, 1, 0};
    if (m->model->time == HC_DISCRETE_TIME) {
        m->now = rates(m, &m->now);
        return;
    }
    memset(m->now.supplied, 0, sizeof m->now.supplied);
    const flow start = m->now;
    flow at = start;
    for (size_t k = 0; k < COUNT_OF(weights); k++) {
        const flow rate = rates(m, &at);
        m->now = moved(m->now, weights[k] * step, &rate);
        at = moved(start, next[k] * step, &rate);
    }
    for (size_t i = 0; i < SUBSYSTEMS; i++) {
        m->clock[i] += step;
    }
}

static void switch_mode(motion *m, uint32_t i, dice *random) {
    const hc_subsystem *own = &m->model->subsystems[i];
    uint32_t mode = own->mode_count > 1 ? dice_integer(random, 0, own->mode_count - 1) : 0;
    for (bool found = !follows_machine(own); !found;) {
        const hc_transition *step =
            &own->machine->transitions[dice_integer(random, 0, own->machine->transition_count - 1)];
        found = step->from == m->machine_state[i];
        m->machine_state[i] = found ? step->to : m->machine_state[i];
        mode = (uint32_t)step->output;
    }
    m->clock[i] = mode == m->mode[i] ? m->clock[i] : 0;
    m->mode[i] = mode;
}

static storage_point point_of(const motion *m) {
    storage_point point = {.mode = m->mode, .machine_state = m->machine_state, .clock = m->clock};
    for (uint32_t i = 0, n = 0; i < m->model->subsystem_count;
         n += m->model->subsystems[i++].states) {
        memcpy(point.x + n, m->now.x[i], m->model->subsystems[i].states * sizeof *point.x);
    }
    return point;
}

// The most that any inequality of a step is broken by, as a share of its terms.
static double excess(const motion *before, const motion *after) {
    const hc_certificate *certificate = before->certificate;
    const storage_point from = point_of(before), to = point_of(after);
    const double *supplied = after->now.supplied;
    if (!has_own_supplies(before)) {
        const double start = storage_total(before->model, certificate, &from);
        const double end = storage_total(before->model, certificate, &to);
        return end < 0
                   ? 1
                   : (end - start - supplied[SUBSYSTEMS]) / (start + fabs(supplied[SUBSYSTEMS]));
    }
    double most = -1, sum = -supplied[SUBSYSTEMS], size = fabs(sum);
    for (uint32_t p = 0; p < certificate->part_count; p++) {
        const double start = storage_of_part(before->model, certificate, p, &from);
        const double end = storage_of_part(before->model, certificate, p, &to);
        const double gained = (end - start - supplied[p]) / (start + fabs(supplied[p]));
        most = fmax(most, end < 0 ? 1 : gained);
        sum += supplied[p];
        size += fabs(supplied[p]);
    }
    return fmax(most, sum / size);
}

static motion random_step(motion m, double step, dice *random) {
    double size = 0;
    for (uint32_t i = 0; i < m.model->subsystem_count; i++) {
        size = hypot(size, sqrt(dot(m.now.x[i], 0, m.now.x[i], SIZE)));
        if (m.model->time == HC_DISCRETE_TIME ||
            (m.clock[i] >= m.model->subsystems[i].dwell && dice_chance(random, 0.1))) {
            switch_mode(&m, i, random);
        }
    }
    size = m.certificate->property == HC_STABILITY ? 0 : fmin(size, 1) * dice_factor(random, 2);
    for (uint32_t j = 0; j < m.model->inputs; j++) {
        m.d[j] = dice_real(random, -size, size);
    }
    advance(&m, step);
    return m;
}

bool trajectory_obeys(const hc_model *model, const hc_certificate *certificate, uint32_t count,
                      double step, dice *random) {
    assert_true(model->subsystem_count <= SUBSYSTEMS);
    motion m = {.model = model, .certificate = certificate};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        switch_mode(&m, i, random);
        for (uint32_t k = 0; k < model->subsystems[i].states; k++) {
            m.now.x[i][k] = dice_real(random, -1, 1);
        }
    }
    for (uint32_t k = 0; k < count; k++) {
        const motion before = m;
        double worst = -HUGE_VAL;
        for (uint32_t c = 0; c < CANDIDATES; c++) {
            const motion after = random_step(before, step, random);
            const double harm = excess(&before, &after);
            if (!(harm <= ROUNDING)) {
                return false;
            }
            m = harm > worst ? after : m;
            worst = fmax(worst, harm);
        }
    }
    return true;
}
