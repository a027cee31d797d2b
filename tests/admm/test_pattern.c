// Patterned variables, against dense ones that are zero elsewhere, and against closed forms.
#include "admm/cost.h"
#include "admm/gram.h"

#include "admm/workbench.h"

enum {
    MOST_ORDER = 24,
    MOST_PLACES = MOST_ORDER * (MOST_ORDER + 1) / 2,
    VARIABLES = 6
};

#define TOLERANCE (2000 * (double)HC_EPSILON)

// One inequality of order 7. Variables 0, 2 and 5 may have their patterns, and 3 is a scalar.
typedef struct mixture {
    hc_pattern patterns[VARIABLES];
    hc_pattern_place places[VARIABLES][MOST_PLACES];
    bool patterned;
} mixture;

static bool has_pattern(uint32_t variable) {
    return variable == 0 || variable == 2 || variable == 5;
}

static void draw_mixture(mixture *m, dice random) {
    const uint32_t orders[VARIABLES] = {dice_integer(&random, 1, 6), 3, MOST_ORDER, 1, 2, 5};
    for (uint32_t v = 0; v < VARIABLES; v++) {
        hc_pattern_place *places = m->places[v];
        uint32_t count = 0;
        for (uint32_t i = 0; i < orders[v]; i++) {
            for (uint32_t j = i; j < orders[v]; j++) {
                const uint32_t other = has_pattern(v) ? dice_integer(&random, 0, count) : count;
                places[count] = places[other];
                count++;
                places[other] = (hc_pattern_place){i, j};
            }
        }
        count = has_pattern(v) ? dice_integer(&random, 0, count < 50 ? count : 50) : count;
        m->patterns[v] = (hc_pattern){orders[v], count, places};
    }
}

static void emit_mixture(hc_builder *builder, void *context) {
    const mixture *m = context;
    for (uint32_t v = 0; v < VARIABLES; v++) {
        if (m->patterned && has_pattern(v)) {
            hc_add_patterned_variable(builder, &m->patterns[v]);
        } else {
            hc_add_variable(builder, m->patterns[v].order);
        }
    }
    const uint32_t n = 7, sequence[VARIABLES] = {4, 2, 3, 5, 0, 1};
    dice random = {5};
    hc_add_lmi(builder, n, 0);
    draw_reals(&random, n, hc_add_square(builder, HC_NO_INDEX, 1, 1));
    for (size_t t = 0; t < VARIABLES; t++) {
        const uint32_t v = sequence[t], rows = v == 3 ? 2 : m->patterns[v].order;
        if (v < 2) {
            draw_reals(&random, (size_t)rows * n, hc_add_square(builder, v, rows, 0.5F));
        } else {
            const hc_rows both = hc_add_product(builder, v, rows, -1.5F);
            draw_reals(&random, (size_t)rows * n, both.left);
            draw_reals(&random, (size_t)rows * n, both.right);
        }
    }
}

// What the operator gives, all indexed by the node's unknowns.
typedef struct answers {
    size_t order;
    hc_real *value, *gradient, *G, *derivative;
} answers;

static answers ask(bench *b, const hc_real *x) {
    const hc_lmi *lmi = b->program.lmis;
    const size_t order = b->program.nodes[0].order, size = hc_packed_size(lmi->order);
    hc_pace pace = hc_unpaced(hc_kernels_best());
    const hc_operator map =
        hc_operator_of(&b->program, lmi, &pace, reals(b, hc_gram_work(&b->program, lmi, order)));
    const answers got = {order, reals(b, size), reals(b, order), reals(b, hc_packed_size(order)),
                         reals(b, order)};
    hc_real *M = reals(b, size);
    draw_reals(&(dice){9}, size, M);
    hc_operator_apply(&map, x, got.value);
    hc_operator_adjoint(&map, M, got.gradient);
    hc_gram_add(&map, order, got.G);
    hc_operator_derivative(&map, 2, 5, 3, got.derivative);
    return got;
}

static void assert_close(hc_real a, hc_real b) {
    assert_true(fabs((double)(a - b)) <= TOLERANCE * (1 + fabs((double)b)));
}

static void compare_with_dense(mixture *m) {
    bench sparse = {0}, dense = {0};
    m->patterned = true;
    open_bench(&sparse, emit_mixture, m);
    m->patterned = false;
    open_bench(&dense, emit_mixture, m);
    hc_real *x = reals(&sparse, MOST_PLACES), *full = reals(&dense, dense.program.nodes[0].order);
    draw_reals(&(dice){3}, MOST_PLACES, x);
    size_t twin[MOST_PLACES] = {0}, count = 0; // each unknown's number in the dense program
    for (uint32_t v = 0; v < VARIABLES; v++) {
        for (size_t e = 0; e < m->patterns[v].count; e++, count++) {
            const hc_pattern_place place = m->places[v][e];
            twin[count] = dense.program.variables[v].at +
                          hc_packed_row(m->patterns[v].order, place.row) + place.column;
            full[twin[count]] = x[count];
        }
    }
    const answers got = ask(&sparse, x), wanted = ask(&dense, full);
    assert_int_equal(got.order, count);
    for (size_t i = 0; i < hc_packed_size(sparse.program.lmis->order); i++) {
        assert_close(got.value[i], wanted.value[i]);
    }
    for (size_t i = 0; i < count; i++) {
        assert_close(got.gradient[i], wanted.gradient[twin[i]]);
        assert_close(got.derivative[i], wanted.derivative[twin[i]]);
        for (size_t j = i; j < count; j++) {
            const size_t high = hc_size_max(twin[i], twin[j]), low = twin[i] + twin[j] - high;
            assert_close(got.G[hc_packed_row(count, i) + j],
                         wanted.G[hc_packed_row(wanted.order, low) + high]);
        }
    }
    free(sparse.arena.memory);
    free(dense.arena.memory);
}

static void the_operator_is_the_dense_one_at_the_places(void **state) {
    (void)state;
    static mixture m;
    for (uint64_t seed = 0; seed < 40; seed++) {
        draw_mixture(&m, (dice){seed});
        compare_with_dense(&m);
    }
}

// Lovasz's number of a cycle: the least t with t I - J + X > 0, for an X that lives on the edges.
// A second inequality, X + 100 I > 0, does not bind.
static void emit_cycle(hc_builder *builder, void *context) {
    const hc_pattern *edges = context;
    const uint32_t n = edges->order;
    const uint32_t X = hc_add_patterned_variable(builder, edges), t = hc_add_objective(builder);
    hc_add_lmi(builder, n, 0);
    write_identity(n, hc_add_square(builder, X, n, 1));
    write_identity(n, hc_add_square(builder, t, n, 1));
    hc_real *ones = hc_add_square(builder, HC_NO_INDEX, 1, -1);
    for (size_t i = 0; ones && i < n; i++) {
        ones[i] = 1;
    }
    hc_add_lmi(builder, n, 1);
    write_identity(n, hc_add_square(builder, X, n, 1));
    write_identity(n, hc_add_square(builder, HC_NO_INDEX, n, 100));
}

static void search_cycle(uint32_t n) {
    hc_pattern_place places[MOST_ORDER] = {{0, n - 1}};
    for (uint32_t i = 1; i < n; i++) {
        places[i] = (hc_pattern_place){i - 1, i};
    }
    hc_pattern edges = {n, n, places};
    bench b = {0};
    open_bench(&b, emit_cycle, &edges);
    const hc_options options = {.iteration_limit = 2000};
    hc_progress progress = {0};
    hc_admm admm;
    hc_admm_start(&admm, &b.program, &options, &progress,
                  reals(&b, hc_admm_work(&b.program, &options)), reals(&b, b.program.factor_reals));
    admm.goal = (hc_admm_goal){.tolerance = HC_REAL(1e-3)};
    hc_admm_event event = HC_ADMM_BUSY;
    while ((event = hc_admm_step(&admm)) < HC_ADMM_LIMIT) {
        if (event == HC_ADMM_REFILL) {
            hc_program_fill(&b.program, emit_cycle, &edges, b.program.state);
        }
    }
    assert_int_equal(event, HC_ADMM_CONVERGED);
    const double cosine = cos(acos(-1) / n), theta = n * cosine / (1 + cosine);
    assert_true(fabs((double)admm.schedule.best / theta - 1) < 2e-3);
    assert_true(fabs(hc_place_value(&b.program, 0, 1) * (2 + 2 * cosine) / n - 1) < 2e-2);
    const double share = hc_admm_flops(&admm) / hc_admm_predict_flops(&b.program);
    assert_true(share > 0.1 && share < 3);
    free(b.arena.memory);
}

static void a_search_finds_the_lovasz_number_of_odd_cycles(void **state) {
    (void)state;
    search_cycle(5);
    search_cycle(23);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_operator_is_the_dense_one_at_the_places),
        cmocka_unit_test(a_search_finds_the_lovasz_number_of_odd_cycles)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
