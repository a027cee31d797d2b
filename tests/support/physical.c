#include "physical.h"

#include "witnessed.h"

#define STEP 0.03 // of Euler's rule, which makes the discrete models

// Up to three states and one input. The outputs are the first two states.
typedef struct dynamics {
    uint32_t states;
    double A[3][3], B[3];
} dynamics;

physical_recipe physical_draw(dice *random, bool may_switch) {
    physical_recipe recipe = {.family =
                                  (physical_family)dice_integer(random, 0, PHYSICAL_FAMILIES - 1)};
    recipe.count = recipe.family == PHYSICAL_CONTROL ? 2 : dice_integer(random, 2, 4);
    recipe.is_discrete = dice_chance(random, 0.4);
    recipe.feedthrough = dice_chance(random, 0.5);
    recipe.contract = may_switch && dice_chance(random, 0.3);
    recipe.switches = may_switch && dice_chance(random, 0.85);
    recipe.machine = recipe.switches && dice_chance(random, 0.4);
    recipe.dwell = recipe.switches && !recipe.is_discrete && dice_chance(random, 0.3);
    return recipe;
}

// `weight` is a mass or a lag, and `damping` is what a second mode changes.
static dynamics dynamics_of(physical_family family, uint32_t index, double weight, double damping) {
    switch (family) {
    case PHYSICAL_MASSES: // position and speed
        return (dynamics){
            2, {{0, 1}, {index == 0 ? -3 / weight : 0, -damping / weight}}, {0, 1 / weight}};
    case PHYSICAL_PLATOON: // the error of the gap, speed and acceleration; it reads the speed ahead
        return (dynamics){
            3,
            {{0, -1, -1.2}, {0, 0, 1}, {2 / weight, -3 * damping / weight, -8 / weight}},
            {1, 0, 3 * damping / weight}};
    case PHYSICAL_GRID: // angle, frequency and the governor's power
        return (dynamics){3,
                          {{0, 1, 0},
                           {index == 0 ? -2 / weight : 0, -damping / weight, 0.5 / weight},
                           {0, -2, -1.5}},
                          {0, 1 / weight}};
    default: // an inverted pendulum, and a lead whose two states follow its angle
        return index == 0 ? (dynamics){2, {{0, 1}, {1 / weight, -0.3 * damping}}, {0, 1}}
                          : (dynamics){2, {{-12 * damping, 0}, {4, -4}}, {12 * damping, 0}};
    }
}

static void write_mode(const physical_recipe *recipe, const dynamics *own, double D) {
    const double step = recipe->is_discrete ? STEP : 1;
    const char *pad = own->states == 3 ? ", 0" : "";
    witnessed_write("{'A': [");
    for (uint32_t i = 0; i < own->states; i++) {
        witnessed_write("[");
        for (uint32_t j = 0; j < own->states; j++) {
            witnessed_write("%.17g, ", (recipe->is_discrete && i == j) + step * own->A[i][j]);
        }
        witnessed_write("], ");
    }
    witnessed_write("], 'B': [");
    for (uint32_t i = 0; i < own->states; i++) {
        witnessed_write("[%.17g], ", step * own->B[i]);
    }
    witnessed_write("], 'C': [[1, 0%s], [0, 1%s]], 'D': [[0], [%g]]}, ", pad, pad, D);
}

static void write_subsystem(const physical_recipe *recipe, uint32_t index, dice *random) {
    const bool switches = recipe->switches && (index == 0 || dice_chance(random, 0.5));
    const double weight = dice_real(random, 0.7, 1.5), damping = dice_real(random, 0.8, 1.3);
    witnessed_write("{'name': 's%u', 'modes': [", index);
    for (uint32_t mode = 0; mode < (switches ? 2U : 1U); mode++) {
        const dynamics own = dynamics_of(recipe->family, index, weight, damping * (1 + 0.5 * mode));
        write_mode(recipe, &own, recipe->feedthrough && index == 0 ? 0.02 * (1 + mode) : 0);
    }
    witnessed_write("]");
    if (index == 0 && recipe->machine) { // mode 1 never comes twice in a row
        witnessed_write(", 'machine': {'states': ['a', 'b'], 'initial': 'a', 'transitions': ["
                        "{'from': 'a', 'input': 1, 'to': 'b', 'output': 1}, "
                        "{'from': 'a', 'input': 0, 'to': 'a', 'output': 0}, "
                        "{'from': 'b', 'input': 0, 'to': 'a', 'output': 0}]}");
    }
    witnessed_write("%s}, ", index == 0 && recipe->dwell ? ", 'dwell': 0.5" : "");
}

static void write_wire(uint32_t from, int output, uint32_t to, double gain) {
    witnessed_write("{'from': 's%u.y[%d]', 'to': 's%u.w', 'gain': %.3g}, ", from, output, to, gain);
}

// A spring or a line, or with output 1 a damper.
static void write_link(uint32_t a, uint32_t b, int output, double strength) {
    write_wire(a, output, a, -strength);
    write_wire(b, output, a, strength);
    write_wire(b, output, b, -strength);
    write_wire(a, output, b, strength);
}

static void write_wires(const physical_recipe *recipe, dice *random) {
    for (uint32_t i = 1; i < recipe->count; i++) {
        if (recipe->family == PHYSICAL_CONTROL) {
            write_wire(0, 0, 1, 1);
            write_wire(1, 0, 0, -15);
            write_wire(1, 1, 0, 11);
        } else if (recipe->family == PHYSICAL_PLATOON) {
            write_wire(i - 1, 1, i, 1);
        } else {
            write_link(i - 1, i, 0, dice_real(random, 1, 4));
        }
        if (recipe->family == PHYSICAL_MASSES) {
            write_link(i - 1, i, 1, dice_real(random, 0.1, 0.5));
        }
    }
    if (recipe->family == PHYSICAL_GRID && recipe->count > 2) {
        write_link(0, recipe->count - 1, 0, dice_real(random, 1, 4));
    }
}

const hc_model *physical_model(const physical_recipe *recipe, dice *random) {
    witnessed_write(MODEL_HEAD "'time': '%s', 'supply': [[9, 0.5], [0.5, -1]], 'subsystems': [",
                    recipe->is_discrete ? "discrete" : "continuous");
    for (uint32_t i = 0; i < recipe->count; i++) {
        write_subsystem(recipe, i, random);
    }
    witnessed_write("%s], 'connections': [",
                    recipe->contract ? "{'name': 'phi', 'contract': {'sector': [0, 1]}}" : "");
    write_wires(recipe, random);
    if (recipe->contract) {
        witnessed_write(
            "{'from': 's0.y[1]', 'to': 'phi.w'}, {'from': 'phi.y', 'to': 's0.w', 'gain': -0.2}, ");
    }
    witnessed_write("{'from': 'd', 'to': 's0.w'}, {'from': 's0.y[1]', 'to': 'z'}, "
                    "{'from': 's%u.y[0]', 'to': 'z', 'gain': 0.3}, %s]}",
                    recipe->count - 1,
                    recipe->feedthrough ? "{'from': 'd', 'to': 'z', 'gain': 0.5}" : "");
    return witnessed_model();
}
