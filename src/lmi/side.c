#include "lmi/side.h"

// One front on its way into the program.
typedef struct side_front {
    const hc_side *side;
    const hc_front *front;
    hc_builder *builder;
} side_front;

bool hc_side_open(hc_side *side, const hc_split_request *request, hc_arena *arena) {
    *side = (hc_side){.part_count = request->part_count};
    if (!hc_split_build(&side->split, request, arena)) {
        return false;
    }
    side->supplies = HC_TAKE(arena, hc_supply, request->part_count);
    side->omega = HC_TAKE(arena, uint32_t, side->split.front_count);
    size_t order = 0;
    for (uint32_t f = 0; side->supplies && f < side->split.front_count; f++) {
        const hc_front *front = &side->split.fronts[f];
        order = hc_size_max(order, front->order);
        for (uint32_t e = 0; e < front->element_count; e++) {
            if (front->elements[e].kind == HC_ELEMENT_PART) {
                side->supplies[front->elements[e].index].element = &front->elements[e];
            }
        }
    }
    side->row = HC_TAKE(arena, double, order);
    return !arena->exhausted;
}

void hc_side_add_front_variables(hc_side *side, uint32_t index, hc_builder *builder) {
    const hc_front *fronts = side->split.fronts, *front = &fronts[index];
    for (uint32_t c = front->first_child; c != HC_NONE; c = fronts[c].next_sibling) {
        side->omega[c] = hc_add_variable(builder, fronts[c].separator_count);
    }
    for (uint32_t e = 0; e < front->element_count; e++) {
        const hc_element *element = &front->elements[e];
        if (element->kind == HC_ELEMENT_PART) {
            hc_supply *supply = &side->supplies[element->index];
            supply->variable = hc_add_variable(
                builder, supply->contract || supply->idle ? 1 : element->signal_count);
        }
    }
}

void hc_side_add_objective(hc_side *side, hc_builder *builder) {
    const bool optimises = side->property != HC_STABILITY && side->property != HC_SUPPLY;
    side->objective = optimises || side->relaxed ? hc_add_objective(builder) : HC_NO_INDEX;
}

void hc_side_add_variables(hc_side *side, hc_builder *builder) {
    for (uint32_t f = 0; f < side->split.front_count; f++) {
        hc_side_add_front_variables(side, f, builder);
    }
    hc_side_add_objective(side, builder);
}

void hc_side_add_slack(const hc_side *side, uint32_t order, hc_builder *builder) {
    hc_real *rows = side->relaxed ? hc_add_square(builder, side->objective, order, 1) : NULL;
    for (size_t i = 0; rows && i < order; i++) {
        rows[i * order + i] = 1;
    }
}

double hc_side_unit(const hc_side *side, hc_signal signal) {
    const uint32_t row = hc_signal_row(&side->split, signal);
    return side->unit ? side->unit[row == HC_NONE ? signal : side->split.wiring->cols + row] : 1;
}

// Writes the signals in the front's coordinates, unless `rows` is NULL. Returns the next row.
static hc_real *side_write(const side_front *own, const hc_signal *signals, uint32_t count,
                           hc_real *rows) {
    const hc_side *side = own->side;
    const hc_front *front = own->front;
    for (uint32_t a = 0; rows && a < count; a++, rows += front->order) {
        const double unit = hc_side_unit(side, signals[a]);
        hc_split_express(&side->split, front, signals[a], side->row);
        for (uint32_t i = 0; i < front->order; i++) {
            if (side->row[i] != 0) {
                rows[i] =
                    (hc_real)(side->row[i] * hc_side_unit(side, front->coordinates[i]) / unit);
            }
        }
    }
    return rows;
}

static void side_add_square(const side_front *own, uint32_t variable, const hc_signal *signals,
                            uint32_t count, float weight) {
    side_write(own, signals, count, hc_add_square(own->builder, variable, count, weight));
}

void hc_side_add_square(const hc_side *side, uint32_t index, uint32_t variable,
                        const hc_signal *signals, uint32_t count, float weight,
                        hc_builder *builder) {
    side_add_square(&(side_front){side, &side->split.fronts[index], builder}, variable, signals,
                    count, weight);
}

void hc_side_apply_supply(const hc_side *side, const hc_element *element, const double *X,
                          double factor, size_t order, hc_rows rows) {
    const size_t count = element->signal_count;
    for (size_t k = 0; rows.left && k < count * count; k++) {
        const size_t a = k / count, b = k % count;
        const hc_real entry = (hc_real)(factor * X[k] * hc_side_unit(side, element->signals[a]) *
                                        hc_side_unit(side, element->signals[b]));
        for (size_t i = 0; i < order; i++) {
            rows.right[a * order + i] += entry * rows.left[b * order + i];
        }
    }
}

static void side_add_known(const side_front *own, const hc_element *element, uint32_t variable,
                           const double *X, double factor) {
    const hc_rows rows = hc_add_product(own->builder, variable, element->signal_count, 1);
    side_write(own, element->signals, element->signal_count, rows.left);
    hc_side_apply_supply(own->side, element, X, factor, own->front->order, rows);
}

static void side_add_part(const side_front *own, const hc_element *element) {
    const hc_supply *supply = &own->side->supplies[element->index];
    if (supply->idle) { // its output is nowhere else, so this only keeps the inequality strict
        side_add_square(own, supply->variable, element->signals + element->signal_count - 1, 1, 1);
    } else if (supply->contract) {
        side_add_known(own, element, supply->variable, supply->contract, -1 / supply->size);
    } else {
        side_add_square(own, supply->variable, element->signals, element->signal_count, -1);
    }
}

static uint32_t side_count(const hc_front *front, hc_element_kind kind) {
    uint32_t count = 0;
    for (uint32_t e = 0; e < front->element_count; e++) {
        count += front->elements[e].kind == kind;
    }
    return count;
}

// Writes signal number `which` of each element of a kind.
static void side_write_kind(const side_front *own, hc_element_kind kind, uint32_t which,
                            hc_real *rows) {
    for (uint32_t e = 0; e < own->front->element_count; e++) {
        if (own->front->elements[e].kind == kind) {
            rows = side_write(own, own->front->elements[e].signals + which, 1, rows);
        }
    }
}

static void side_add_kind(const side_front *own, hc_element_kind kind, uint32_t which,
                          uint32_t variable, float weight) {
    const uint32_t count = side_count(own->front, kind);
    side_write_kind(own, kind, which, hc_add_square(own->builder, variable, count, weight));
}

// gain^2 d'd - z'z, or d'z - index d'd, or d'z - index z'z. A front has only one kind.
static void side_add_claim(const side_front *own) {
    const hc_side *side = own->side;
    side_add_kind(own, HC_ELEMENT_INPUT, 0, side->objective, 1);
    side_add_kind(own, HC_ELEMENT_OUTPUT, 0, HC_NO_INDEX, -1);
    side_add_kind(own, HC_ELEMENT_PAIR, side->property == HC_OUTPUT_PASSIVITY, side->objective, 1);
    const hc_rows rows =
        hc_add_product(own->builder, HC_NO_INDEX, side_count(own->front, HC_ELEMENT_PAIR), 1);
    side_write_kind(own, HC_ELEMENT_PAIR, 0, rows.left);
    side_write_kind(own, HC_ELEMENT_PAIR, 1, rows.right);
}

void hc_side_add_front(const hc_side *side, uint32_t index, hc_builder *builder) {
    const hc_front *fronts = side->split.fronts, *front = &fronts[index];
    const side_front own = {side, front, builder};
    hc_add_lmi(builder, front->order, HC_NO_INDEX);
    for (uint32_t e = 0; e < front->element_count; e++) {
        const hc_element *element = &front->elements[e];
        if (element->kind == HC_ELEMENT_PART) {
            side_add_part(&own, element);
        } else if (element->kind == HC_ELEMENT_OUTSIDE) {
            side_add_known(&own, element, HC_NO_INDEX, side->claim, 1);
        }
    }
    side_add_claim(&own);
    hc_side_add_slack(side, front->order, builder);
    for (uint32_t c = front->first_child; c != HC_NONE; c = fronts[c].next_sibling) {
        side_add_square(&own, side->omega[c], fronts[c].separator, fronts[c].separator_count, 1);
    }
    side_add_square(&own, side->omega[index], front->separator, front->separator_count, -1);
}

void hc_side_add_fronts(const hc_side *side, hc_builder *builder) {
    for (uint32_t f = 0; f < side->split.front_count; f++) {
        if (side->split.fronts[f].order > 0) {
            hc_side_add_front(side, f, builder);
        }
    }
}

void hc_side_read_supply(const hc_side *side, const hc_program *program, uint32_t part, double *X) {
    const hc_supply *supply = &side->supplies[part];
    const hc_signal *signals = supply->element->signals;
    const size_t count = supply->element->signal_count;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = a; b < count; b++) {
            const double entry =
                supply->idle ? 0 : hc_variable_value(program, supply->variable, a, b);
            X[a * count + b] =
                entry / hc_side_unit(side, signals[a]) / hc_side_unit(side, signals[b]);
            X[b * count + a] = X[a * count + b];
        }
    }
}
