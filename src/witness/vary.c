#include "witness/vary.h"

#include "model/machine.h"

#include <string.h>

static hc_toolkit *vary_kit(const hc_variation *variation) {
    return variation->player->loop->kit;
}

static bool vary_chance(const hc_variation *variation, double probability) {
    return hc_draw(vary_kit(variation)) < probability;
}

void hc_variation_lay_out(hc_variation *variation, hc_player *player, hc_room *room) {
    variation->player = player;
    variation->live = HC_ROOM(room, uint32_t, player->dial_count);
    variation->weights = HC_ROOM(room, double, player->dial_count);
}

void hc_variation_focus(hc_variation *variation, uint32_t first, uint32_t end) {
    hc_player *player = variation->player;
    player->first = first;
    player->end = end;
    variation->live_count = 0;
    bool has_machine = false;
    for (uint32_t i = first; i < end; i++) {
        const hc_loop_part *part = &player->loop->parts[i];
        has_machine = has_machine || (part->known && hc_is_switched_by_machine(part->subsystem));
        if (hc_dial_values(player, i) > 1) {
            variation->live[variation->live_count++] = i;
        }
    }
    for (uint32_t j = player->dial_count - player->letter_dials; j < player->dial_count; j++) {
        if (has_machine && hc_dial_values(player, j) > 1) {
            variation->live[variation->live_count++] = j;
        }
    }
}

void hc_variation_meet_time(hc_variation *variation, double time) {
    if (!isnormal(time)) {
        return;
    }
    uint32_t place = variation->times_met++;
    place = place < HC_VARY_TIMES ? place : hc_draw_below(vary_kit(variation), place + 1);
    if (place < HC_VARY_TIMES) {
        variation->times[place] = time;
    }
}

void hc_script_copy(hc_script *to, const hc_script *from, const hc_player *player) {
    hc_script copy = *from;
    copy.choices = memcpy(to->choices, from->choices,
                          (size_t)from->line_count * player->dial_count * sizeof *to->choices);
    copy.lead = memcpy(to->lead, from->lead,
                       (size_t)from->lead_count * player->letter_dials * sizeof *to->lead);
    *to = copy;
}

// Most draws go by the weights, so that a large network's search is spent where it tells.
static uint32_t vary_draw_dial(hc_variation *variation) {
    uint32_t dial = variation->live[hc_draw_below(vary_kit(variation), variation->live_count)];
    if (vary_chance(variation, 0.25)) {
        return dial;
    }
    double total = 0;
    for (uint32_t k = 0; k < variation->live_count; k++) {
        double weight = variation->weights[variation->live[k]];
        total += weight;
        dial = weight > 0 && vary_chance(variation, weight / total) ? variation->live[k] : dial;
    }
    return dial;
}

static void vary_set_dials(uint32_t *choices, hc_variation *variation, uint32_t value) {
    for (uint32_t k = 0; k < variation->live_count; k++) {
        uint32_t values = hc_dial_values(variation->player, variation->live[k]);
        choices[variation->live[k]] =
            value == HC_NO_MODE ? hc_draw_below(vary_kit(variation), values) : value % values;
    }
}

// Turns one dial to another value, or sometimes all of them, to like values or at random.
static void vary_line_choices(uint32_t *choices, hc_variation *variation, double chance_of_all) {
    if (variation->live_count == 0) {
        return;
    }
    uint32_t dial = vary_draw_dial(variation), values = hc_dial_values(variation->player, dial);
    choices[dial] = (choices[dial] + 1 + hc_draw_below(vary_kit(variation), values - 1)) % values;
    if (vary_chance(variation, chance_of_all)) {
        vary_set_dials(choices, variation,
                       vary_chance(variation, 0.5) ? choices[dial] : HC_NO_MODE);
    }
}

// Runs of equal letters, of a random typical length.
static void vary_draw_lead(hc_script *script, hc_variation *variation) {
    const hc_player *player = variation->player;
    const uint32_t count = player->letter_dials, first = player->dial_count - count;
    hc_toolkit *kit = vary_kit(variation);
    script->lead_count = count > 0 ? (uint32_t)hc_draw_between(kit, 0.5, HC_SCRIPT_LEAD + 0.5) : 0;
    double change = hc_draw_between(kit, 0.05, 1);
    for (size_t k = 0; k < (size_t)script->lead_count * count; k++) {
        uint32_t values = hc_dial_values(player, first + (uint32_t)(k % count));
        bool is_new = k < count || vary_chance(variation, change);
        script->lead[k] = is_new ? hc_draw_below(kit, values) : script->lead[k - count];
    }
}

static uint32_t vary_whole_ticks(double ticks) {
    return (uint32_t)fmin(fmax(round(ticks), 1), HC_SCRIPT_TICKS);
}

// Mostly an end of the clock's range.
static double vary_draw_tick(hc_variation *variation) {
    const hc_tick range = variation->player->loop->model->tick;
    const double share = 3 * hc_draw(vary_kit(variation)) - 0.8;
    return fmin(fmax(range.least + share * (range.most - range.least), range.least), range.most);
}

// A duration near one of the loop's time constants, or up to some dwell times.
static hc_line vary_draw_line(hc_variation *variation) {
    const hc_player *player = variation->player;
    const hc_model *model = player->loop->model;
    hc_toolkit *kit = vary_kit(variation);
    uint32_t times = hc_fewer(variation->times_met, HC_VARY_TIMES);
    double duration = times > 0 ? variation->times[hc_draw_below(kit, times)] : 1;
    duration *= hc_draw_between(kit, 0.15, 5);
    uint32_t subsystem = player->first + hc_draw_below(kit, player->end - player->first);
    duration += vary_chance(variation, 0.5) ? model->subsystems[subsystem].dwell : 0;
    double ticks = vary_chance(variation, 0.6) ? 1 : hc_draw_between(kit, 1, 12);
    if (model->time == HC_DISCRETE_TIME && vary_chance(variation, 0.4)) {
        ticks = duration;
    }
    const double tick = hc_is_clocked(model) ? vary_draw_tick(variation) : 0;
    if (tick > 0 && vary_chance(variation, 0.3)) {
        ticks = duration / tick;
    }
    return (hc_line){vary_whole_ticks(ticks), duration, tick};
}

void hc_script_draw_held(hc_script *script, hc_variation *variation, uint32_t value) {
    script->line_count = 1;
    script->lead_count = 0;
    script->lines[0] =
        (hc_line){1, vary_draw_line(variation).duration, variation->player->loop->model->tick.most};
    vary_set_dials(script->choices, variation, value);
    if (value == HC_NO_MODE) {
        vary_draw_lead(script, variation);
    }
}

// Moves the lines from `from` on so that they start at `to`.
static void vary_move_lines(hc_script *script, const hc_player *player, uint32_t to,
                            uint32_t from) {
    size_t count = script->line_count - from;
    memmove(script->lines + to, script->lines + from, count * sizeof *script->lines);
    memmove(hc_script_line(script, player, to), hc_script_line(script, player, from),
            count * player->dial_count * sizeof *script->choices);
    script->line_count = to + (uint32_t)count;
}

// Puts a changed copy after a line.
static void vary_add_line(hc_script *script, hc_variation *variation, uint32_t line) {
    vary_move_lines(script, variation->player, line + 1, line);
    script->lines[line + 1] = vary_draw_line(variation);
    vary_line_choices(hc_script_line(script, variation->player, line + 1), variation, 0.5);
}

static void vary_draw_turn(hc_script *script, hc_variation *variation) {
    double turn = hc_draw_between(vary_kit(variation), 0.05, 20);
    double extreme = turn < 1 ? 0 : 1e6;
    script->turn = vary_chance(variation, 0.5) ? extreme : turn;
    const hc_model *model = variation->player->loop->model;
    if (hc_is_clocked(model)) {
        const double fastest = 3.2 / vary_draw_tick(variation);
        script->frequency = vary_chance(variation, 0.6)
                                ? variation->frequency
                                : hc_draw_between(vary_kit(variation), 0.01, 1) * fastest;
    }
}

void hc_script_draw_periodic(hc_script *script, hc_variation *variation) {
    uint32_t count = 2;
    if (vary_chance(variation, 0.5)) {
        count = (uint32_t)hc_draw_between(vary_kit(variation), 2, HC_SCRIPT_LINES);
    }
    script->line_count = 1;
    script->lines[0] = vary_draw_line(variation);
    vary_line_choices(script->choices, variation, 0.7);
    while (script->line_count < count) {
        vary_add_line(script, variation, script->line_count - 1);
    }
    if (vary_chance(variation, 0.3)) {
        vary_draw_lead(script, variation);
    }
    vary_draw_turn(script, variation);
}

void hc_vary_choices(hc_script *script, hc_variation *variation) {
    if (variation->player->letter_dials > 0 && vary_chance(variation, 0.3)) {
        vary_draw_lead(script, variation);
        return;
    }
    uint32_t line = hc_draw_below(vary_kit(variation), script->line_count);
    vary_line_choices(hc_script_line(script, variation->player, line), variation, 0.05);
}

// exp of a step of either sign, and of any size from fine to coarse.
static double vary_draw_factor(hc_variation *variation) {
    double step = hc_draw_between(vary_kit(variation), 0.01, 1);
    return exp(vary_chance(variation, 0.5) ? step : -step);
}

static void vary_timing(hc_script *script, hc_variation *variation, uint32_t line) {
    double factor = vary_draw_factor(variation);
    hc_line *own = &script->lines[line];
    const hc_model *model = variation->player->loop->model;
    if (model->tick.least < model->tick.most && vary_chance(variation, 0.5)) {
        own->tick = fmin(fmax(own->tick * factor, model->tick.least), model->tick.most);
        return;
    }
    if (model->time == HC_DISCRETE_TIME || hc_is_clocked(model) || vary_chance(variation, 0.05)) {
        own->ticks = vary_whole_ticks(own->ticks * factor + (factor > 1 ? 0.6 : -0.6));
        return;
    }
    bool is_all = vary_chance(variation, 0.3);
    for (uint32_t l = 0; l < script->line_count; l++) {
        script->lines[l].duration *= is_all || l == line ? factor : 1;
    }
}

void hc_vary_switching(hc_script *script, hc_variation *variation) {
    uint32_t line = hc_draw_below(vary_kit(variation), script->line_count);
    double kind = hc_draw(vary_kit(variation));
    if (kind < 0.1 && script->line_count < HC_SCRIPT_LINES) {
        vary_add_line(script, variation, line);
    } else if (kind < 0.2 && script->line_count > 2) {
        vary_move_lines(script, variation->player, line, line + 1);
    } else if (kind < 0.45) {
        hc_vary_choices(script, variation);
    } else {
        vary_timing(script, variation, line);
    }
}

void hc_vary_drive(hc_script *script, hc_variation *variation) {
    double kind = hc_draw(vary_kit(variation));
    if (kind < 0.08) {
        vary_draw_turn(script, variation);
    } else if (kind < 0.4 && hc_is_clocked(variation->player->loop->model)) {
        script->frequency *= vary_draw_factor(variation);
    } else if (kind < 0.25) {
        script->turn = fmin(fmax(script->turn, 0.01), 100) * vary_draw_factor(variation);
    } else {
        hc_vary_switching(script, variation);
    }
}
