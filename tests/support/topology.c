#include "topology.h"

#include "harness.h"

#include <math.h>
#include <stdlib.h>

enum {
    MEMORY_BYTES = 1 << 28
};

static uint32_t below(topology *net, uint32_t end) {
    return dice_integer(&net->random, 0, end - 1);
}

static void link_block(topology *net, uint32_t row, uint32_t rows, uint32_t column, uint32_t cols) {
    for (uint32_t i = 0; i < rows * cols; i++) {
        net->links[net->link_count++] = (topology_link){row + i / cols, column + i % cols};
    }
}

static void feed(topology *net, uint32_t from, uint32_t to) {
    const hc_ports *source = &net->first[net->place[from]];
    const hc_ports *target = &net->first[net->place[to]];
    link_block(net, target[0].inputs, target[1].inputs - target[0].inputs, source[0].outputs,
               source[1].outputs - source[0].outputs);
}

static void couple(topology *net, uint32_t a, uint32_t b) {
    feed(net, a, b);
    feed(net, b, a);
}

static void couple_grid(topology *net, uint32_t node, uint32_t width) {
    if (node % width > 0) {
        couple(net, node, node - 1);
    }
    if (node >= width) {
        couple(net, node, node - width);
    }
}

// Wires a node to earlier ones.
static void attach(topology *net, const topology_recipe *how, uint32_t node) {
    switch (how->shape) {
    case SHAPE_RING:
        couple(net, node, node + 1 == how->count ? 0 : node - 1);
        couple(net, node, node - 1);
        break;
    case SHAPE_TREE:
        couple(net, node, below(net, node));
        break;
    case SHAPE_STAR:
        couple(net, node, 0);
        break;
    case SHAPE_BROADCAST:
        feed(net, 0, node);
        break;
    case SHAPE_STARS:
        feed(net, node, node < 5 ? 0 : node % 5);
        break;
    case SHAPE_STRIP:
        couple_grid(net, node, 3);
        break;
    case SHAPE_GRID:
        couple_grid(net, node, (uint32_t)sqrt(how->count));
        break;
    case SHAPE_ISLANDS:
        couple(net, node, node - node % 3);
        break;
    case SHAPE_RANDOM:
        feed(net, below(net, how->count), node);
        feed(net, below(net, how->count), node);
        break;
    case SHAPE_DENSE:
        for (uint32_t other = 0; other < node; other++) {
            couple(net, node, other);
        }
        break;
    default:
        couple(net, node, node - 1);
    }
}

static int compare_links(const void *a, const void *b) {
    const topology_link *first = a;
    const topology_link *second = b;
    return first->row != second->row ? (int)first->row - (int)second->row
                                     : (int)first->column - (int)second->column;
}

// One link in 16 of a network with random ports is an explicit zero.
static hc_matrix store_links(topology *net, const topology_recipe *how, uint32_t rows,
                             uint32_t cols) {
    qsort(net->links, net->link_count, sizeof(topology_link), compare_links);
    double *values = HC_TAKE(&net->arena, double, how->full_matrix ? rows *cols : net->link_count);
    uint32_t *starts = HC_TAKE(&net->arena, uint32_t, rows + 1);
    uint32_t *columns = HC_TAKE(&net->arena, uint32_t, net->link_count);
    for (uint32_t i = 0, count = 0; i < net->link_count; i++) {
        topology_link at = net->links[i];
        if (i == 0 || compare_links(&at, &net->links[i - 1]) != 0) {
            bool zero = how->ports == 0 && below(net, 16) == 0;
            values[how->full_matrix ? at.row * cols + at.column : count] =
                zero ? 0 : dice_real(&net->random, -1, 1);
            columns[count++] = at.column;
            starts[at.row + 1]++;
        }
    }
    for (uint32_t row = 0; row < rows; row++) {
        starts[row + 1] += starts[row];
    }
    return (hc_matrix){rows, cols, values, how->full_matrix ? NULL : starts, columns};
}

static void make_subsystems(topology *net, const topology_recipe *how) {
    static const hc_mode zero_gain = {0};
    hc_subsystem *subsystems = HC_TAKE(&net->arena, hc_subsystem, how->count);
    hc_machine *machines = HC_TAKE(&net->arena, hc_machine, how->count);
    net->first = HC_TAKE(&net->arena, hc_ports, how->count + 1);
    net->place = HC_TAKE(&net->arena, uint32_t, how->count);
    for (uint32_t i = 0; i < how->count; i++) {
        uint32_t inputs = how->ports ? how->ports : below(net, 4);
        uint32_t outputs = how->ports ? how->ports : below(net, 4);
        subsystems[i] = (hc_subsystem){
            .inputs = inputs, .outputs = outputs, .mode_count = 1, .modes = &zero_gain};
        if (how->integer_side) {
            machines[i].inputs = inputs;
            subsystems[i] = (hc_subsystem){.machine = &machines[i]};
            outputs = 1;
        }
        net->first[i + 1] =
            (hc_ports){net->first[i].inputs + inputs, net->first[i].outputs + outputs};
        uint32_t other = how->shuffled ? below(net, i + 1) : i;
        net->place[i] = net->place[other];
        net->place[other] = i;
    }
    net->model = (hc_model){.subsystem_count = how->count, .subsystems = subsystems};
}

static void make_request(topology *net, const topology_recipe *how) {
    hc_group *parts = HC_TAKE(&net->arena, hc_group, how->count);
    uint32_t part_count = 0;
    for (uint32_t i = 0; i < how->count; i += parts[part_count++].count) {
        parts[part_count] = (hc_group){how->grouped && i + 1 < how->count ? 2 : 1, net->place + i};
    }
    net->request = (hc_split_request){.model = &net->model,
                                      .integer_side = how->integer_side,
                                      .outside = how->outside,
                                      .part_count = part_count,
                                      .parts = parts};
}

void topology_make(topology *net, void *memory, const topology_recipe *how) {
    *net = (topology){.random = {how->seed}};
    assert_int_equal(hc_arena_open(&net->arena, memory, MEMORY_BYTES, NULL), HC_OK);
    make_subsystems(net, how);
    net->links =
        HC_TAKE(&net->arena, topology_link, (size_t)how->count * (how->count > 200 ? 40 : 2000));
    for (uint32_t node = 1; node < how->count; node++) {
        attach(net, how, node);
    }
    hc_ports total = net->first[how->count];
    const hc_ports *head = &net->first[net->place[0]];
    const hc_ports *tail = &net->first[net->place[how->count - 1]];
    link_block(net, head[0].inputs, head[1].inputs - head[0].inputs, total.outputs,
               TOPOLOGY_OUTSIDE);
    uint32_t first_read = how->averaged ? 0 : tail[0].outputs;
    link_block(net, total.inputs, TOPOLOGY_OUTSIDE, first_read,
               (how->averaged ? total.outputs : tail[1].outputs) - first_read);
    hc_matrix wiring =
        store_links(net, how, total.inputs + TOPOLOGY_OUTSIDE, total.outputs + TOPOLOGY_OUTSIDE);
    if (how->integer_side) {
        net->discrete = (hc_discrete){
            .inputs = TOPOLOGY_OUTSIDE, .outputs = TOPOLOGY_OUTSIDE, .wiring = wiring};
        net->model.discrete = &net->discrete;
    } else {
        net->model.inputs = net->model.outputs = TOPOLOGY_OUTSIDE;
        net->model.wiring = wiring;
    }
    make_request(net, how);
    assert_true(hc_split_build(&net->split, &net->request, &net->arena));
    assert_int_equal(net->arena.borrowed, 0);
}

topology_recipe topology_at_random(uint32_t seed) {
    dice random = {~(uint64_t)seed};
    topology_recipe how = {.shape = (topology_shape)(seed % SHAPE_COUNT), .seed = seed};
    how.count = dice_integer(&random, 1, how.shape == SHAPE_DENSE ? 40 : 200);
    how.ports = dice_integer(&random, 0, 2);
    how.averaged = dice_chance(&random, 0.5);
    how.shuffled = dice_chance(&random, 0.5);
    how.full_matrix = dice_chance(&random, 0.25);
    how.grouped = dice_chance(&random, 0.25);
    how.integer_side = dice_chance(&random, 0.25);
    how.outside = (hc_outside)dice_integer(&random, HC_OUTSIDE_REMOVED, HC_OUTSIDE_JOINTLY);
    return how;
}

int topology_allocate(void **memory) {
    *memory = malloc(MEMORY_BYTES);
    return *memory == NULL;
}

int topology_release(void **memory) {
    free(*memory);
    return 0;
}
