// Building a sequence, and the dwell times.
#include "witness/script.h"

#include <float.h>
#include <string.h>

double hc_sequence_period(const hc_sequence *sequence) {
    double period = 0;
    for (uint32_t k = 0; k < sequence->step_count; k++) {
        period += sequence->durations[k];
    }
    return period;
}

static bool sequence_step_is(const hc_sequence *sequence, const hc_player *player, uint32_t step,
                             const uint32_t *modes, double tick) {
    const uint32_t *own = hc_sequence_modes(sequence, player->loop->model, step);
    size_t bytes = (player->end - player->first) * sizeof *modes;
    return sequence->ticks[step] == tick &&
           memcmp(own + player->first, modes + player->first, bytes) == 0;
}

bool hc_sequence_append(hc_sequence *sequence, const hc_player *player, hc_line line,
                        uint32_t ticks) {
    const hc_model *model = player->loop->model;
    uint32_t count = sequence->step_count;
    if (count == 0 || !sequence_step_is(sequence, player, count - 1, player->modes, line.tick)) {
        if (count == HC_SEQUENCE_STEPS) {
            return false;
        }
        memcpy(hc_sequence_modes(sequence, model, count) + player->first,
               player->modes + player->first, (player->end - player->first) * sizeof(uint32_t));
        sequence->ticks[count] = line.tick;
        sequence->durations[sequence->step_count++] = 0;
    }
    double tick = model->time == HC_DISCRETE_TIME ? 1 : line.duration / line.ticks;
    sequence->durations[sequence->step_count - 1] +=
        (hc_is_clocked(model) ? line.tick : tick) * ticks;
    return true;
}

static bool sequence_repeats_after(const hc_sequence *sequence, const hc_player *player,
                                   uint32_t steps) {
    for (uint32_t k = steps; k < sequence->step_count; k++) {
        const uint32_t *earlier = hc_sequence_modes(sequence, player->loop->model, k - steps);
        if (sequence->durations[k] != sequence->durations[k - steps] ||
            !sequence_step_is(sequence, player, k, earlier, sequence->ticks[k - steps])) {
            return false;
        }
    }
    return sequence->step_count % steps == 0;
}

// Joins the last step to an equal first one, and keeps one period.
static void sequence_shorten(hc_sequence *sequence, const hc_player *player) {
    uint32_t last = sequence->step_count - 1;
    if (last > 0 && sequence_step_is(sequence, player, last, sequence->modes, sequence->ticks[0])) {
        sequence->durations[0] += sequence->durations[last];
        sequence->step_count--;
    }
    uint32_t steps = 1;
    while (!sequence_repeats_after(sequence, player, steps)) {
        steps++;
    }
    sequence->step_count = steps;
}

// Lengthens each stay of a subsystem in one mode that is shorter than its dwell time. That would
// break a clock, so with one it fails instead.
static bool sequence_keep_dwell(hc_sequence *sequence, const hc_model *model, uint32_t subsystem) {
    const uint32_t count = sequence->step_count;
    const double dwell = model->subsystems[subsystem].dwell;
    for (uint32_t first = 0; first < count; first++) {
        uint32_t mode = hc_sequence_modes(sequence, model, first)[subsystem];
        if (hc_sequence_modes(sequence, model, (first + count - 1) % count)[subsystem] == mode) {
            continue;
        }
        uint32_t end = first;
        double stay = 0;
        for (; hc_sequence_modes(sequence, model, end % count)[subsystem] == mode; end++) {
            stay += sequence->durations[end % count];
        }
        // A sum of shares must not round to less than the whole.
        double whole = end == first + 1 ? dwell : dwell * (1 + HC_SEQUENCE_STEPS * DBL_EPSILON);
        if (stay < whole && hc_is_clocked(model)) {
            return false;
        }
        for (uint32_t k = first; stay < whole && k < end; k++) {
            sequence->durations[k % count] = sequence->durations[k % count] / stay * whole;
        }
    }
    return true;
}

bool hc_sequence_finish(hc_sequence *sequence, const hc_player *player) {
    const hc_model *model = player->loop->model;
    sequence_shorten(sequence, player);
    if (sequence->step_count == 1 && hc_is_clocked(model)) {
        sequence->durations[0] = sequence->ticks[0];
    }
    for (uint32_t i = player->first; i < player->end; i++) {
        if (model->time == HC_CONTINUOUS_TIME && model->subsystems[i].dwell > 0 &&
            !sequence_keep_dwell(sequence, model, i)) {
            return false;
        }
    }
    return true;
}
