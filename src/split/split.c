// Lists the elements of the wiring inequality, and gives them one front or a planned tree.
#include "split/split.h"

#include "base/config.h"
#include "split/plan.h"

enum {
    SPLIT_SMALL = 24 // with no more columns or parts than this, a split is not worth a search
};

// Fills an array of elements, and one of their signals.
typedef struct split_writer {
    hc_element *elements;
    uint32_t count;
    hc_signal *next;
} split_writer;

static void split_begin(split_writer *writer, hc_element_kind kind, uint32_t index) {
    writer->elements[writer->count++] =
        (hc_element){.kind = kind, .index = index, .signals = writer->next};
}

static void split_add(split_writer *writer, hc_signal first, uint32_t count) {
    writer->elements[writer->count - 1].signal_count += count;
    for (uint32_t i = 0; i < count; i++) {
        *writer->next++ = first + i;
    }
}

// `first` has the signals at which each subsystem's inputs and outputs start.
static void split_write_parts(split_writer *writer, const hc_split_request *request,
                              const hc_ports *first) {
    for (uint32_t part = 0; part < request->part_count; part++) {
        hc_group group = request->parts[part];
        split_begin(writer, HC_ELEMENT_PART, part);
        for (uint32_t i = 0; i < group.count; i++) {
            const hc_ports *at = &first[group.members[i]];
            split_add(writer, at[0].inputs, at[1].inputs - at[0].inputs);
        }
        for (uint32_t i = 0; i < group.count; i++) {
            const hc_ports *at = &first[group.members[i]];
            split_add(writer, at[0].outputs, at[1].outputs - at[0].outputs);
        }
        hc_element *element = &writer->elements[writer->count - 1];
        element->unknowns = hc_unknowns(hc_symmetric_entries(element->signal_count));
    }
}

static void split_write_outside(split_writer *writer, hc_outside outside, hc_ports count,
                                hc_signal d, hc_signal z) {
    if (outside == HC_OUTSIDE_JOINTLY) {
        split_begin(writer, HC_ELEMENT_OUTSIDE, 0);
        split_add(writer, d, count.inputs);
        split_add(writer, z, count.outputs);
        return;
    }
    bool paired = outside == HC_OUTSIDE_PAIRED;
    for (uint32_t j = 0; j < count.inputs; j++) {
        split_begin(writer, paired ? HC_ELEMENT_PAIR : HC_ELEMENT_INPUT, j);
        split_add(writer, d + j, 1);
        split_add(writer, z + j, paired ? 1 : 0);
    }
    for (uint32_t j = 0; j < count.outputs && !paired; j++) {
        split_begin(writer, HC_ELEMENT_OUTPUT, j);
        split_add(writer, z + j, 1);
    }
}

// Lists every element, sorted by kind, and sets the split's column count.
static split_writer split_list_elements(hc_split *split, const hc_split_request *request,
                                        hc_arena *arena) {
    const hc_model *model = request->model;
    const hc_matrix *wiring = split->wiring;
    hc_ports *first = HC_BORROW(arena, hc_ports, model->subsystem_count + 1);
    if (!first) {
        return (split_writer){0};
    }
    first[0].inputs = wiring->cols;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        hc_ports ports = hc_ports_of(&model->subsystems[i], request->integer_side);
        first[i + 1] = (hc_ports){first[i].inputs + ports.inputs, first[i].outputs + ports.outputs};
    }
    hc_signal d = first[model->subsystem_count].outputs;
    hc_signal z = first[model->subsystem_count].inputs;
    hc_ports outside = {0, 0};
    if (request->outside != HC_OUTSIDE_REMOVED) {
        outside = (hc_ports){wiring->cols - d, wiring->cols + wiring->rows - z};
    }
    split->column_count = d + outside.inputs;
    size_t most =
        (size_t)request->part_count + request->block_count + outside.inputs + outside.outputs + 1;
    split_writer writer = {.elements = HC_TAKE(arena, hc_element, most)};
    writer.next = HC_TAKE(arena, hc_signal, wiring->cols + wiring->rows);
    if (!arena->exhausted) {
        split_write_parts(&writer, request, first);
        split_write_outside(&writer, request->outside, outside, d, z);
        for (uint32_t k = 0; k < request->block_count; k++) {
            writer.elements[writer.count++] = request->blocks[k];
        }
    }
    return writer;
}

static void split_keep_whole(hc_split *split, const hc_element *elements, uint32_t element_count,
                             hc_arena *arena) {
    hc_front *front = HC_TAKE(arena, hc_front, 1);
    hc_signal *coordinates = HC_TAKE(arena, hc_signal, split->column_count);
    if (arena->exhausted) {
        return;
    }
    for (uint32_t column = 0; column < split->column_count; column++) {
        coordinates[column] = column;
    }
    *front = (hc_front){.parent = HC_NONE,
                        .first_child = HC_NONE,
                        .next_sibling = HC_NONE,
                        .order = split->column_count,
                        .coordinates = coordinates,
                        .element_count = element_count,
                        .elements = elements};
    split->front_count = 1;
    split->fronts = front;
}

bool hc_split_build(hc_split *split, const hc_split_request *request, hc_arena *arena) {
    const hc_model *model = request->model;
    size_t borrowed = arena->borrowed;
    *split =
        (hc_split){.wiring = request->integer_side ? &model->discrete->wiring : &model->wiring};
    split_writer list = split_list_elements(split, request, arena);
    bool large = split->column_count > SPLIT_SMALL || request->part_count > SPLIT_SMALL;
    if (HC_SPARSE_WIRING && large && !request->single_front && !arena->exhausted) {
        hc_plan plan;
        if (hc_plan_choose(&plan, split, list.elements, list.count, arena)) {
            hc_fronts_build(split, &plan, list.elements, arena);
        }
    }
    if (split->front_count == 0) {
        split_keep_whole(split, list.elements, list.count, arena);
    }
    arena->borrowed = borrowed;
    return !arena->exhausted;
}
