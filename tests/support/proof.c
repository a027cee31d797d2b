// In natural units A is near -I or 0, P near I and S near diag(I, -I), and the wiring is weak.
#include "proof.h"

#include "harness.h"

#include <math.h>
#include <string.h>

// The unit of each coordinate of a vector, and its inverse.
typedef struct units {
    uint32_t count;
    double of[PROOF_WIRES], per[PROOF_WIRES];
} units;

typedef struct maker {
    proof *made;
    const proof_recipe *recipe;
    dice *random;
    double rate;         // the inverse unit of time
    units rows, columns; // of the wiring
    uint32_t row_owner[PROOF_WIRES], column_owner[PROOF_WIRES];
} maker;

static void units_add(units *list, double unit) {
    list->of[list->count] = unit;
    list->per[list->count++] = 1.0 / unit;
}

static void units_join(units *list, const units *source, uint32_t first) {
    for (uint32_t i = first; i < source->count; i++) {
        units_add(list, source->of[i]);
    }
}

static units units_draw(const maker *make, uint32_t count) {
    units list = {0};
    while (list.count < count) {
        units_add(&list, dice_factor(make->random, make->recipe->decades));
    }
    return list;
}

static double *take_block(proof *made, uint32_t rows, uint32_t cols, bool symmetric) {
    double *values = made->numbers + made->number_count;
    made->number_count += (size_t)rows * cols;
    assert_true(made->number_count <= PROOF_NUMBERS && made->block_count < PROOF_BLOCKS);
    made->blocks[made->block_count++] = (proof_block){values, rows, cols, symmetric};
    return values;
}

// factor (diagonal I + noise), as a map between these units.
static double *draw_map(const maker *make, const units *to, const units *from, double factor,
                        double diagonal) {
    double *map = take_block(make->made, to->count, from->count, false);
    for (uint32_t i = 0; i < to->count; i++) {
        for (uint32_t j = 0; j < from->count; j++) {
            double entry = (i == j ? diagonal : 0.0) + dice_real(make->random, -0.1, 0.1);
            map[i * from->count + j] = factor * to->of[i] * entry * from->per[j];
        }
    }
    return map;
}

// factor (diag(I, tail I) + noise), with `head` ones, as a quadratic form in these units.
static double *draw_form(const maker *make, const units *on, double factor, uint32_t head,
                         double tail) {
    const uint32_t order = on->count;
    double *form = take_block(make->made, order, order, true);
    for (uint32_t i = 0; i < order; i++) {
        const double diagonal = i < head ? 1.0 : tail;
        for (uint32_t j = 0; j <= i; j++) {
            double entry = (i == j ? diagonal : 0.0) + dice_real(make->random, -0.02, 0.02);
            form[i * order + j] = factor * on->per[i] * entry * on->per[j];
            form[j * order + i] = form[i * order + j];
        }
    }
    return form;
}

// Returns how many modes the machine can output.
static uint32_t draw_machine(const maker *make, uint32_t index) {
    static const int32_t letters[] = {0, 1};
    hc_subsystem *subsystem = &make->made->subsystems[index];
    hc_transition *transitions = make->made->transitions[index];
    const uint32_t states = dice_integer(make->random, 1, PROOF_SIZE);
    bool occurs[PROOF_SIZE] = {false};
    uint32_t occurring = 0;
    for (uint32_t t = 0; t < 2 * states; t++) {
        const uint32_t mode = dice_integer(make->random, 0, subsystem->mode_count - 1);
        const uint32_t to = dice_integer(make->random, 0, states - 1);
        transitions[t] = (hc_transition){t / 2, to, &letters[t % 2], (int32_t)mode};
        occurring += !occurs[mode];
        occurs[mode] = true;
    }
    make->made->machines[index] = (hc_machine){.state_count = states,
                                               .inputs = 1,
                                               .transition_count = 2 * states,
                                               .transitions = transitions};
    subsystem->machine = &make->made->machines[index];
    return occurring;
}

static void draw_ports(maker *make, uint32_t index, const units *w, const units *y) {
    make->made->subsystems[index].inputs = w->count;
    make->made->subsystems[index].outputs = y->count;
    for (uint32_t i = 0; i < w->count; i++) {
        make->row_owner[make->rows.count + i] = index;
    }
    for (uint32_t i = 0; i < y->count; i++) {
        make->column_owner[make->columns.count + i] = index;
    }
    units_join(&make->rows, w, 0);
    units_join(&make->columns, y, 0);
}

// Adds the subsystem's states to `states`. Returns how many of its modes can occur.
static uint32_t draw_subsystem(maker *make, uint32_t index, units *states) {
    const bool lavish = make->recipe->lavish;
    const double decay = make->recipe->time == HC_CONTINUOUS_TIME ? -1.0 : 0.3;
    const units x = units_draw(make, dice_integer(make->random, 0, PROOF_SIZE));
    const units w = units_draw(make, dice_integer(make->random, 0, PROOF_SIZE));
    const units y = units_draw(make, lavish ? PROOF_SIZE : dice_integer(make->random, 0, 2));
    hc_subsystem *subsystem = &make->made->subsystems[index];
    subsystem->states = x.count;
    subsystem->mode_count = dice_integer(make->random, 1, PROOF_SIZE);
    subsystem->modes = make->made->modes[index];
    subsystem->dwell = make->recipe->segments > 0 ? 1.1 / make->rate : 0.0;
    for (uint32_t p = 0; p < subsystem->mode_count; p++) {
        hc_mode *mode = &make->made->modes[index][p];
        mode->A = draw_map(make, &x, &x, make->rate, decay);
        mode->B = draw_map(make, &x, &w, make->rate, 0.0);
        mode->C = draw_map(make, &y, &x, 1.0, lavish ? 1.0 : 0.3);
        mode->D = dice_chance(make->random, 0.5) ? draw_map(make, &y, &w, 1.0, 0.0) : NULL;
    }
    draw_ports(make, index, &w, &y);
    units_join(states, &x, 0);
    return dice_chance(make->random, 0.6) ? draw_machine(make, index) : subsystem->mode_count;
}

static void draw_contract(maker *make, hc_part_proof *part, uint32_t index) {
    units signals = units_draw(make, 1);
    const units y = units_draw(make, 1);
    draw_ports(make, index, &signals, &y);
    units_join(&signals, &y, 0);
    part->scale = dice_factor(make->random, make->recipe->decades);
    make->made->subsystems[index].contract = draw_form(make, &signals, 1.0 / part->scale, 1, -1.0);
    make->made->blocks[make->made->block_count++] = (proof_block){&part->scale, 1, 1, false};
}

// With segments, the storage grows by a fifth in each mode, and drops back at a change.
static void draw_storage(const maker *make, hc_part_proof *part, const units *states) {
    part->states = states->count;
    part->P = make->made->numbers + make->made->number_count;
    for (uint32_t i = 0; i < part->storage_count; i++) {
        double growth = part->segments ? 0.2 * (i % (part->segments + 1)) / part->segments : 0.0;
        draw_form(make, states, (1.0 + growth) / make->rate, states->count, 0.0);
    }
}

static void draw_group(maker *make, hc_part_proof *part) {
    const uint32_t first_row = make->rows.count, first_column = make->columns.count;
    uint32_t switching = 0, moves = 1;
    units states = {0}, signals = {0};
    part->storage_count = 1;
    for (uint32_t i = 0; i < part->group.count; i++) {
        const hc_subsystem *member = &make->made->subsystems[part->group.members[i]];
        const uint32_t occurring = draw_subsystem(make, part->group.members[i], &states);
        switching += occurring > 1;
        moves *= occurring;
        if (make->recipe->time == HC_DISCRETE_TIME && member->machine && member->mode_count > 1) {
            part->storage_count *= member->machine->state_count;
        }
    }
    if (make->recipe->segments > 0 && switching == 1) {
        part->segments = make->recipe->segments;
        part->storage_count = moves * (part->segments + 1);
    }
    draw_storage(make, part, &states);
    units_join(&signals, &make->rows, first_row);
    const uint32_t inputs = signals.count;
    units_join(&signals, &make->columns, first_column);
    part->signals = signals.count;
    part->S = make->recipe->lavish ? draw_form(make, &signals, 100.0, inputs, 1.0)
                                   : draw_form(make, &signals, 1.0, inputs, -1.0);
}

// How strongly subsystem a reads subsystem b. The outside counts as subsystem 0.
static double coupling(const proof_recipe *recipe, uint32_t a, uint32_t b) {
    const uint32_t low = a < b ? a : b, high = a < b ? b : a;
    const uint32_t width = 4;
    switch (recipe->shape) {
    case PROOF_CHAIN:
        return high - low <= 1 ? 0.2 : 0.0;
    case PROOF_RING:
        return high - low == 1 || high - low == recipe->subsystems - 1 ? 0.2 : 0.0;
    case PROOF_TREE:
        return high > 0 && low == (high - 1) / 2 ? 0.15 : 0.0;
    case PROOF_STAR:
        return low == 0 ? 0.3 / sqrt(recipe->subsystems) : 0.0;
    case PROOF_GRID:
        return high - low == width || (high - low == 1 && high % width != 0) ? 0.15 : 0.0;
    default:
        return 0.2 / sqrt(recipe->subsystems);
    }
}

// z is near d, so that every property has a claim that holds.
static void draw_wiring(const maker *make) {
    hc_model *model = &make->made->model;
    const uint32_t rows = make->rows.count, cols = make->columns.count;
    double *values = take_block(make->made, rows, cols, false);
    for (uint32_t i = 0; i < rows; i++) {
        for (uint32_t j = 0; j < cols; j++) {
            double most = coupling(make->recipe, make->row_owner[i], make->column_owner[j]);
            double entry =
                dice_chance(make->random, 0.8) ? dice_real(make->random, -most, most) : 0;
            entry += rows - i == cols - j && rows - i <= model->outputs ? 1.0 : 0.0;
            values[i * cols + j] = make->rows.of[i] * entry * make->columns.per[j];
        }
    }
    model->wiring = (hc_matrix){.rows = rows, .cols = cols, .values = values};
}

static void draw_outside(maker *make) {
    proof *made = make->made;
    const hc_property property = make->recipe->property;
    const double d = dice_factor(make->random, make->recipe->decades);
    const double z = property == HC_L2_GAIN ? 1.0 : 1.0 / d;
    const uint32_t count = dice_integer(make->random, 1, 2);
    units signals = {0};
    made->model.inputs = count;
    made->model.outputs = count;
    for (uint32_t j = 0; j < 2 * count; j++) {
        units_add(&signals, j < count ? d : z);
        units_add(j < count ? &make->columns : &make->rows, j < count ? d : z);
    }
    draw_wiring(make);
    if (property == HC_SUPPLY) {
        made->model.supply = draw_form(make, &signals, 4.0, count, -0.1);
        return;
    }
    const double indexed = property == HC_INPUT_PASSIVITY ? d : z;
    made->certificate.bound = property == HC_L2_GAIN ? 2.0 / d : -2.0 / indexed / indexed;
    made->blocks[made->block_count++] = (proof_block){&made->certificate.bound, 1, 1, false};
}

void random_proof(proof *made, const proof_recipe *recipe, dice *random) {
    memset(made, 0, offsetof(proof, numbers));
    maker make = {.made = made, .recipe = recipe, .random = random, .rate = 1.0};
    if (recipe->time == HC_CONTINUOUS_TIME) {
        make.rate = dice_factor(random, recipe->decades);
    }
    made->model = (hc_model){.time = recipe->time,
                             .subsystem_count = recipe->subsystems,
                             .subsystems = made->subsystems};
    made->certificate = (hc_certificate){.property = recipe->property, .parts = made->parts};
    for (uint32_t next = 0; next < recipe->subsystems;) {
        hc_part_proof *part = &made->parts[made->certificate.part_count++];
        const bool merged = next + 1 < recipe->subsystems && dice_chance(random, 0.25);
        part->group = (hc_group){merged ? 2 : 1, &made->members[next]};
        for (uint32_t i = 0; i < part->group.count; i++, next++) {
            made->members[next] = next;
        }
        if (!merged && dice_chance(random, 0.15)) {
            draw_contract(&make, part, next - 1);
        } else {
            draw_group(&make, part);
        }
    }
    draw_outside(&make);
}
