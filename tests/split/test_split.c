// The split of the wiring inequality, against the wiring's quadratic form computed directly.
#include "support/harness.h"
#include "support/topology.h"

#include <math.h>

// The value of every signal, for random columns.
static double *make_signals(topology *net) {
    const hc_matrix *wiring = net->split.wiring;
    const hc_sums *cut = &net->split.cut;
    double *values = HC_TAKE(&net->arena, double, wiring->cols + wiring->rows + cut->count);
    uint32_t live = net->first[net->model.subsystem_count].outputs +
                    (net->request.outside == HC_OUTSIDE_REMOVED ? 0 : TOPOLOGY_OUTSIDE);
    for (uint32_t column = 0; column < live; column++) {
        values[column] = dice_real(&net->random, -1, 1);
    }
    double *rows = values + wiring->cols;
    for (uint32_t row = 0; row < wiring->rows; row++) {
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            rows[row] += wiring->values[k] * values[hc_entry_column(wiring, k)];
        }
    }
    double *sums = rows + wiring->rows;
    for (uint32_t j = 0; j < cut->count; j++) {
        sums[j] = cut->sums[j].continues ? sums[j - 1] : 0;
        uint32_t row = hc_signal_row(&net->split, hc_sum_signal(&net->split, j));
        for (uint32_t i = cut->sums[j].first; i < cut->sums[j].end; i++) {
            uint32_t k = cut->entries[i];
            assert_in_range(k, hc_row_start(wiring, row), hc_row_start(wiring, row + 1) - 1);
            sums[j] += wiring->values[k] * values[hc_entry_column(wiring, k)];
        }
    }
    return values;
}

// x' S x, for the random symmetric S that (kind, index) names.
static double form(uint32_t kind, uint32_t index, const double *x, uint32_t count) {
    dice random = {(uint64_t)kind << 32U | index};
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = 0; j <= i; j++) {
            total += dice_real(&random, -1, 1) * x[i] * x[j];
        }
    }
    return total;
}

static double direct_outside_form(hc_outside outside, const double *d, const double *z) {
    if (outside == HC_OUTSIDE_JOINTLY) {
        return form(HC_ELEMENT_OUTSIDE, 0, (double[]){d[0], d[1], z[0], z[1]},
                    2 * TOPOLOGY_OUTSIDE);
    }
    double total = 0;
    for (uint32_t j = 0; j < TOPOLOGY_OUTSIDE && outside != HC_OUTSIDE_REMOVED; j++) {
        total += outside == HC_OUTSIDE_PAIRED
                     ? form(HC_ELEMENT_PAIR, j, (double[]){d[j], z[j]}, 2)
                     : form(HC_ELEMENT_INPUT, j, d + j, 1) + form(HC_ELEMENT_OUTPUT, j, z + j, 1);
    }
    return total;
}

static double direct_form(const topology *net, const double *y) {
    const double *w = y + net->split.wiring->cols;
    hc_ports end = net->first[net->model.subsystem_count];
    double total = direct_outside_form(net->request.outside, y + end.outputs, w + end.inputs);
    for (uint32_t part = 0; part < net->request.part_count; part++) {
        hc_group group = net->request.parts[part];
        double x[12];
        uint32_t count = 0;
        for (uint32_t i = 0; i < 2 * group.count; i++) {
            const hc_ports *at = &net->first[group.members[i < group.count ? i : i - group.count]];
            const double *from = i < group.count ? w + at[0].inputs : y + at[0].outputs;
            const double *to = i < group.count ? w + at[1].inputs : y + at[1].outputs;
            while (from < to) {
                x[count++] = *from++;
            }
        }
        total += form(HC_ELEMENT_PART, part, x, count);
    }
    return total;
}

typedef struct front_view {
    topology *net;
    const hc_front *front;
    const double *values;
    bool *touched; // [order]
} front_view;

// The rows that express `signals` in a front: [count * order].
static double *express_all(const front_view *view, const hc_signal *signals, uint32_t count) {
    size_t order = view->front->order;
    double *rows = HC_BORROW(&view->net->arena, double, count *order);
    for (uint32_t i = 0; i < count; i++) {
        assert_true(hc_split_express(&view->net->split, view->front, signals[i], rows + i * order));
    }
    return rows;
}

static double expressed_form(const front_view *view, uint32_t kind, uint32_t index,
                             const hc_signal *signals, uint32_t count) {
    const double *row = express_all(view, signals, count);
    double *x = HC_BORROW(&view->net->arena, double, count);
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = 0; k < view->front->order; k++, row++) {
            x[i] += *row * view->values[view->front->coordinates[k]];
            view->touched[k] |= *row != 0;
        }
        assert_true(fabs(x[i] - view->values[signals[i]]) < 1e-10);
    }
    return form(kind, index, x, count);
}

static double separator_form(const front_view *view, uint32_t index) {
    const hc_front *front = &view->net->split.fronts[index];
    return expressed_form(view, HC_NONE, index, front->separator, front->separator_count);
}

static double front_form(topology *net, uint32_t index, const double *values) {
    const hc_front *front = &net->split.fronts[index];
    const front_view view = {net, front, values, HC_BORROW(&net->arena, bool, front->order)};
    double total = -separator_form(&view, index);
    for (uint32_t c = front->first_child; c != HC_NONE; c = net->split.fronts[c].next_sibling) {
        total += separator_form(&view, c);
    }
    for (uint32_t i = 0; i < front->element_count; i++) {
        const hc_element *element = &front->elements[i];
        assert_true(i == 0 || element[-1].kind <= element->kind);
        total += expressed_form(&view, element->kind, element->index, element->signals,
                                element->signal_count);
    }
    for (uint32_t k = 0; k < front->order; k++) {
        assert_true(view.touched[k]);
        assert_true(k == 0 || front->coordinates[k - 1] < front->coordinates[k]);
    }
    net->arena.borrowed = 0;
    return total;
}

// By Gram-Schmidt.
static bool separator_is_independent(topology *net, const hc_front *front) {
    const front_view view = {.net = net, .front = front};
    double *rows = express_all(&view, front->separator, front->separator_count);
    size_t order = front->order;
    net->arena.borrowed = 0;
    for (size_t i = 0; i < front->separator_count; i++) {
        double square = 0;
        for (size_t k = 0; k < order; k++) {
            square += rows[i * order + k] * rows[i * order + k];
        }
        if (square < 1e-20) {
            return false;
        }
        for (size_t j = i + 1; j < front->separator_count; j++) {
            double product = 0;
            for (size_t k = 0; k < order; k++) {
                product += rows[i * order + k] * rows[j * order + k];
            }
            for (size_t k = 0; k < order; k++) {
                rows[j * order + k] -= product / square * rows[i * order + k];
            }
        }
    }
    return true;
}

// Subtrees are contiguous, and a signal's fronts are connected: each leaves the tree just once.
static void assert_is_clique_tree(topology *net) {
    const hc_split *split = &net->split;
    uint32_t *subtree_start = HC_TAKE(&net->arena, uint32_t, split->front_count);
    int *tops = HC_TAKE(&net->arena, int, hc_sum_signal(split, split->cut.count));
    for (uint32_t f = 0; f < split->front_count; f++) {
        const hc_front *front = &split->fronts[f];
        assert_true((front->parent == HC_NONE) == (front->separator_count == 0));
        uint32_t next = front->first_child == HC_NONE ? f : subtree_start[front->first_child];
        subtree_start[f] = next;
        for (uint32_t c = front->first_child; c != HC_NONE; c = split->fronts[c].next_sibling) {
            assert_int_equal(split->fronts[c].parent, f);
            assert_int_equal(subtree_start[c], next);
            next = c + 1;
        }
        assert_int_equal(next, f);
        for (uint32_t k = 0; k < front->order; k++) {
            tops[front->coordinates[k]]++;
        }
        for (uint32_t k = 0; k < front->separator_count; k++) {
            tops[front->separator[k]]--;
        }
    }
    for (uint32_t signal = 0; signal < hc_sum_signal(split, split->cut.count); signal++) {
        assert_int_equal(tops[signal], signal < split->column_count); // a sum's own front lacks it
    }
}

static void assert_is_exact(topology *net) {
    static const uint32_t outside_elements[] = {0, 2 * TOPOLOGY_OUTSIDE, TOPOLOGY_OUTSIDE, 1};
    const double *values = make_signals(net);
    double total = 0;
    uint32_t elements = 0;
    for (uint32_t f = 0; f < net->split.front_count; f++) {
        total += front_form(net, f, values);
        elements += net->split.fronts[f].element_count;
    }
    assert_int_equal(elements, net->request.part_count + outside_elements[net->request.outside]);
    assert_true(fabs(total - direct_form(net, values)) < 1e-8);
    assert_is_clique_tree(net);
}

static void test_fronts_add_up_to_the_wiring(void **memory) {
    uint32_t split_count = 0;
    uint32_t cut_count = 0;
    for (uint32_t seed = 0; seed < 1100; seed++) {
        topology_recipe how = topology_at_random(seed);
        topology net;
        topology_make(&net, *memory, &how);
        assert_is_exact(&net);
        split_count += net.split.front_count > 1;
        cut_count += net.split.cut.count > 0;
    }
    assert_true(split_count > 500 && cut_count > 200);
}

static void test_separators_are_independent(void **memory) {
    for (uint32_t seed = 0; seed < 1100; seed++) {
        topology_recipe how = topology_at_random(seed);
        topology net;
        topology_make(&net, *memory, &how);
        for (uint32_t f = 0; f < net.split.front_count; f++) {
            assert_true(separator_is_independent(&net, &net.split.fronts[f]));
        }
    }
}

static void test_single_front_on_request(void **memory) {
    topology net;
    topology_make(&net, *memory, &(topology_recipe){.shape = SHAPE_STAR, .count = 100, .ports = 1});
    assert_true(net.split.front_count > 1);
    double row[100];
    assert_false(hc_split_express(&net.split, &net.split.fronts[0], HC_NONE - 1, row));
    uint32_t refused = 0;
    for (hc_signal column = 0; column < 100; column++) {
        refused += !hc_split_express(&net.split, &net.split.fronts[0], column, row);
    }
    assert_true(refused >= 100 - net.split.fronts[0].order);
    net.request.single_front = true;
    assert_true(hc_split_build(&net.split, &net.request, &net.arena));
    assert_int_equal(net.split.front_count, 1);
    assert_is_exact(&net);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fronts_add_up_to_the_wiring),
        cmocka_unit_test(test_separators_are_independent),
        cmocka_unit_test(test_single_front_on_request),
    };
    return cmocka_run_group_tests(tests, topology_allocate, topology_release);
}
