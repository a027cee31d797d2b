// The HTML report, and the figures behind it.
#include "report/margins.h"
#include "report/network_graph.h"
#include "report/trace.h"
#include "support/harness.h"
#include "support/shell.h"

#include <math.h>
#include <string.h>

enum {
    NODES = 5
};

static hc_arena fresh_arena(void) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    return arena;
}

static bool always(void) {
    return true;
}

// For 1 / (s + 1) with P = 1 and S = diag(g, -1), outputs scaled by k dissipate exactly while
// g (2 - k^2) > 1.
static void test_a_margin_matches_its_closed_form(void **state) {
    (void)state;
    static const double minus_one = -1, one = 1, wiring[] = {0, 1, 1, 0};
    static const uint32_t member = 0;
    const hc_mode mode = {.A = &minus_one, .B = &one, .C = &one};
    const hc_subsystem lag = {"lag", 1, 1, 1, 1, .modes = &mode};
    const hc_model model = {.subsystem_count = 1, &lag, 1, 1, {2, 2, .values = wiring}};
    for (int decade = 0; decade < 7; decade++) {
        const double g = 1 + pow(10, -decade);
        const double S[] = {g, 0, 0, -1};
        const hc_part_proof part = {{1, &member}, 1, 1, &one, 2, .S = S};
        const hc_certificate certificate = {HC_L2_GAIN, 2, 1, .parts = &part};
        hc_arena arena = fresh_arena();
        const double ratio =
            *hc_part_margins(&model, &certificate, NULL, &arena) / (sqrt(2 - 1 / g) - 1);
        assert_true(ratio > 0.98 && ratio <= 1);
        assert_null(hc_part_margins(&model, &certificate, always, &arena));
    }
}

static void test_shapes_are_recognised(void **state) {
    (void)state;
    static const char *const shapes[][2] = {
        {"0011", "unconnected"},    {"01122034", "several pieces"},
        {"3001144210", "a chain"},  {"0112233440", "a ring"},
        {"20212324", "a star"},     {"01020334", "a tree"},
        {"011223344002", "a mesh"}, {"01020304121314232434", "all to all"},
    };
    hc_subsystem subsystems[NODES];
    for (size_t i = 0; i < NODES; i++) {
        subsystems[i] = (hc_subsystem){.inputs = 1, .outputs = 1};
    }
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        double wiring[NODES * NODES] = {0};
        for (const char *link = shapes[i][0]; *link; link += 2) {
            wiring[(link[1] - '0') * NODES + link[0] - '0'] = 1;
        }
        const hc_model model = {.subsystem_count = NODES,
                                .subsystems = subsystems,
                                .wiring = {NODES, NODES, .values = wiring}};
        hc_arena arena = fresh_arena();
        hc_network_graph graph;
        assert_true(hc_network_graph_build(&graph, &model, false, &arena));
        assert_string_equal(hc_network_shape(&graph), shapes[i][1]);
        assert_int_equal(graph.link_count, strlen(shapes[i][0]) / 2);
    }
}

static void test_a_long_trace_is_thinned_evenly(void **state) {
    (void)state;
    static hc_trace trace;
    for (uint32_t iteration = 1; iteration <= 10000; iteration++) {
        hc_trace_add(&trace, &(hc_progress){.iterations = iteration});
        assert_int_equal(trace.samples[trace.count - 1].iteration, iteration);
    }
    assert_in_range(trace.count, HC_TRACE_SAMPLES / 2, HC_TRACE_SAMPLES);
    for (uint32_t i = 0; i + 1 < trace.count; i++) {
        assert_int_equal(trace.samples[i].iteration, 1 + 32 * i);
    }
}

// Returns the page, which must load nothing and have only finite coordinates.
static const char *report_of(int exit_code, const char *line) {
    static const char *const banned[] = {
        "<script", "http:", "https:", "src=",  "href=", "url(", "&#xFFFD;",
        " nan",    "-nan",  "'nan",   " inf ", "-inf",  "'inf"};
    shell_expect(exit_code, "hycert %s --report page.html", line);
    const char *page = shell_read("page.html");
    for (size_t i = 0; i < COUNT_OF(banned); i++) {
        if (strstr(page, banned[i])) {
            fail_msg("the report of `%s` has %s", line, banned[i]);
        }
    }
    assert_contains(page, "</html>");
    return page;
}

static void test_a_report_has_every_section(void **state) {
    (void)state;
    const char *page = report_of(0, "certify cases/paper-machine.json -o cert.json");
    assert_contains(page, "Certified: the L2 gain is at most 0.163");
    assert_contains(page, "modes that the machine can output");
    assert_contains(page, "A state diagram");
    assert_contains(page, "dual residual");
    assert_contains(page, "<h2>Margins</h2>");
    assert_contains(report_of(0, "verify cases/paper-machine.json cert.json"), "Margins");
    assert_contains(report_of(0, "certify cases/paper-1.json --witness"), "not verified");
    assert_contains(report_of(0, "certify cases/sector-loop.json"), "taken on trust");
    assert_contains(report_of(0, "certify cases/chain-48.json"), "The other 36");
    assert_contains(report_of(0, "certify cases/stretchers.json -p discrete-gain"),
                    "class='integer'");
}

static void test_the_worst_schedule_is_drawn_with_its_response(void **state) {
    (void)state;
    const char *page = report_of(1, "certify cases/deadline-8.json");
    assert_contains(page, "aria-label='The schedule'");
    assert_contains(page, "aria-label='The response'");
    assert_contains(page, "worst motion under it");
    assert_contains(report_of(0, "certify cases/deadline-3.json --witness"), "d[0] = cos(");
    assert_null(strstr(report_of(0, "certify cases/resonances.json --witness"), "schedule"));
}

static void test_a_refusal_claims_nothing(void **state) {
    (void)state;
    const char *page = report_of(1, "certify cases/paper-overloaded.json");
    assert_contains(page, "No certificate was found for l2-gain");
    assert_null(strstr(page, "Certified"));
    assert_null(strstr(page, "Margins"));
}

static void test_names_stay_text(void **state) {
    (void)state;
    shell_write("<b>.json",
                "{\"name\": \"<script>&'\", \"A\": [[-1]], \"B\": [[1]], \"C\": [[1]], \"machine\":"
                "{\"states\": [\"</svg><script>\"], \"initial\": \"</svg><script>\","
                "\"transitions\": [{\"from\": \"</svg><script>\", \"input\": 0,"
                "\"to\": \"</svg><script>\", \"output\": 0}]}}");
    const char *page = report_of(0, "certify '<b>.json'");
    assert_contains(page, "&#60;script&#62;&#38;&#39;");
    assert_contains(page, "<title>&#60;b&#62;.json");
    shell_expect(0, "sed s/-1/1/ '<b>.json' > unstable.json");
    assert_contains(report_of(1, "certify unstable.json --proof separable"),
                    "subsystem &#34;&#60;script");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_margin_matches_its_closed_form),
        cmocka_unit_test(test_shapes_are_recognised),
        cmocka_unit_test(test_a_long_trace_is_thinned_evenly),
        cmocka_unit_test(test_a_report_has_every_section),
        cmocka_unit_test(test_the_worst_schedule_is_drawn_with_its_response),
        cmocka_unit_test(test_a_refusal_claims_nothing),
        cmocka_unit_test(test_names_stay_text),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
