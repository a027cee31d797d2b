// Recast certificates that were worked out on paper, each beside false ones that differ in one
// thing. Each goes through the writer and the reader on its way to the verifier.
#define _POSIX_C_SOURCE 200809L

#include "certificate/file.h"
#include "recast/recast.h"
#include "support/harness.h"
#include "support/typed.h"
#include "support/verdict.h"

#include <stdlib.h>
#include <string.h>

#define DISCRETE "'time': 'discrete', "
#define ALONE(keys) NETWORK("{'name': 'a', " keys "}", "")
#define OPEN(keys) NETWORK("{'name': 'a', " keys "}", WIRE("d", "a.w", 1) WIRE("a.y", "z", 1))
#define STABLE "'property': 'stability', "
#define PART(P) "'subsystems': [{'name': 'a', 'P': " P ", 'S': []}]"

typedef struct trial {
    const char *model, *certificate;
    const char *refusal; // words of it, or NULL if the certificate is true
} trial;

static const hc_certificate *parse(const hc_model *model, const char *text,
                                   hc_certificate_file *file, hc_arena *arena) {
    hc_diagnostic diagnostic;
    if (hc_parse_certificate("typed", text, strlen(text), model, arena, file, &diagnostic) !=
        HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    return &file->certificate;
}

static const hc_certificate *typed_certificate(const hc_model *model, const char *keys) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 18];
    static hc_certificate_file file;
    char typed[2048], *written = NULL;
    size_t length = 0;
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    snprintf(typed, sizeof typed, "{'format': 'hycert-certificate/2', %s}", keys);
    for (char *at = strchr(typed, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    FILE *stream = open_memstream(&written, &length);
    assert_non_null(stream);
    hc_write_certificate(stream, model, parse(model, typed, &file, &arena));
    fclose(stream);
    parse(model, written, &file, &arena);
    free(written);
    return &file.certificate;
}

static void run_trials(const trial *trials, size_t count) {
    for (const trial *own = trials; own < trials + count; own++) {
        const hc_model *model = typed_model("%s", own->model);
        const hc_certificate *certificate = typed_certificate(model, own->certificate);
        if (!(own->refusal ? is_refused(model, certificate, own->refusal)
                           : is_accepted(model, certificate))) {
            fail_msg("trial %d", (int)(own - trials));
        }
    }
}

#define RUN(...)                                                                                   \
    (void)state;                                                                                   \
    const trial trials[] = {__VA_ARGS__};                                                          \
    run_trials(trials, COUNT_OF(trials))

#define SHEARED ALONE("'A': [[-1, 100], [0, -1]]")
#define CHANGED(P, T, L)                                                                           \
    STABLE PART(P) ", 'recast': {'as': 'coordinates', 'coordinates': [{'name': 'a', 'T': " T       \
                   ", 'L': " L "}]}"
#define I2 "[[1, 0], [0, 1]]"

static void coordinates_are_inverted_exactly_whatever_L_is(void **state) {
    RUN({SHEARED, CHANGED(I2, "[[100, 0], [0, 1]]", "[[0.01, 0], [0, 1]]"), NULL},
        {SHEARED, CHANGED(I2, "[[100, 0], [0, 1]]", "[[3, 1], [-1, 2]]"), NULL},
        {SHEARED, CHANGED(I2, I2, "[[0.01, 0], [0, 1]]"), "dissipation"},
        {SHEARED, CHANGED(I2, "[[1, 1], [1, 1]]", I2), "singular"},
        {SHEARED, CHANGED(I2, "[[1]]", "[[1]]"), "shapes"},
        {ALONE("'A': [[1]]"), CHANGED("[[1]]", "[[1]]", "[[-1]]"), "dissipation"});
}

#define DECAY(bound) "'property': 'decay', " bound ", " PART("[[1]]") ", 'recast': {'as': 'decay'}"
#define SECTOR_LOOP(contract)                                                                      \
    NETWORK(LAG(a, -1, 1, 1) "{'name': 'c', 'contract': " contract "}",                            \
            WIRE("a.y", "c.w", 1) WIRE("c.y", "a.w", -1))
#define SECTOR_DECAY                                                                               \
    "'property': 'decay', 'rate': 0.5, 'recast': {'as': 'decay'}, 'subsystems': ["                 \
    "{'name': 'a', 'P': [[1]], 'S': [[0.1, 1], [1, -0.5]]}, {'name': 'c', 'scale': 2}]"

static void decay_is_no_faster_than_the_pole(void **state) {
    RUN({ALONE("'A': [[-1]]"), DECAY("'rate': 0.99"), NULL},
        {ALONE("'A': [[-1]]"), DECAY("'rate': 1.01"), "dissipation"},
        {ALONE("'A': [[1]]"), DECAY("'rate': -2"), "above 0"},
        {ALONE("'A': [[-1]]"), "'property': 'decay', 'rate': 5, " PART("[[1]]"), "their recast"},
        {DISCRETE ALONE("'A': [[-0.5]]"), DECAY("'factor': 0.51"), NULL},
        {DISCRETE ALONE("'A': [[-0.5]]"), DECAY("'factor': 0.49"), "dissipation"},
        {DISCRETE ALONE("'A': [[1.5]]"), DECAY("'factor': 2"), "between 0 and 1"},
        {OPEN(MODE(-1, 1, 1)),
         "'property': 'l2-gain', 'gain': 0.1, " PART("[[1]]") ", 'recast': {'as': 'decay'}",
         "only a claim of decay"},
        {SECTOR_LOOP("{'sector': [0, 1]}"), SECTOR_DECAY, NULL},
        {SECTOR_LOOP("{'supply': [[0, 0.5], [0.5, -1]], 'inputs': 1}"), SECTOR_DECAY,
         "each instant"});
}

// 1 / (s - 1) under the gain -2, and y = gain w with w = y + d.
#define HELD_PLANT NETWORK(LAG(a, 1, 1, 1) "{'name': 'b', 'D': [[2]]}", FEEDBACK(a, b))
#define STATIC_LOOP(gain)                                                                          \
    NETWORK("{'name': 'a', 'D': [[" #gain "]]}, {'name': 'b', 'D': [[-1]]}", FEEDBACK(a, b))
#define CLOSED(gain, who, P, S, recast)                                                            \
    "'property': 'l2-gain', 'gain': " #gain ", 'subsystems': [{" who ", 'P': " P ", 'S': " S       \
    "}], 'recast': " recast
#define WHOLE(gain, P, S) CLOSED(gain, "'members': ['a', 'b']", P, S, "{'as': 'whole-loop'}")
#define GROUPED(gain, S, groups)                                                                   \
    CLOSED(gain, "'name': 'a'", "[[1]]", S, "{'as': 'groups', 'groups': " groups "}")
#define ABOVE_1 "[[1.01, 0], [0, -1.001]]"
#define BELOW_1 "[[0.97, 0], [0, -1.001]]"
#define SWITCHED_GAIN(second)                                                                      \
    NETWORK("{'name': 'a', 'modes': [{" MODE(1, 1, 1) "}, {" MODE(                                 \
                0, 1, 1) "}]}, "                                                                   \
                         "{'name': 'b', 'modes': [{'D': [[2]]}, {'D': [[" #second "]]}]}",         \
            FEEDBACK(a, b))

static void closed_loops_have_the_gain_1(void **state) {
    RUN({HELD_PLANT, WHOLE(1.01, "[[1]]", ABOVE_1), NULL},
        {HELD_PLANT, WHOLE(0.99, "[[1]]", BELOW_1), "dissipation"},
        {HELD_PLANT, WHOLE(0.99, "[[1]]", ABOVE_1), "add up"},
        {STATIC_LOOP(0.5), WHOLE(1.01, "[[]]", ABOVE_1), NULL},
        {STATIC_LOOP(0.5), WHOLE(0.99, "[[]]", BELOW_1), "dissipation"},
        {STATIC_LOOP(1), WHOLE(1.01, "[[]]", ABOVE_1), "algebraic loop"},
        {SWITCHED_GAIN(3), WHOLE(1.01, "[[1]]", ABOVE_1), NULL},
        {SWITCHED_GAIN(1.5), WHOLE(1.01, "[[1]]", ABOVE_1), "dissipation"},
        {SECTOR_LOOP("{'sector': [0, 1]}"), STABLE PART("[[1]]") ", 'recast': {'as': 'whole-loop'}",
         "cannot be substituted"},
        {HELD_PLANT, GROUPED(1.01, ABOVE_1, "[['a', 'b']]"), NULL},
        {HELD_PLANT, GROUPED(0.99, BELOW_1, "[['a', 'b']]"), "dissipation"},
        {HELD_PLANT, GROUPED(1.01, ABOVE_1, "[['a', 'b'], ['b']]"), "one group at most"},
        {HELD_PLANT, GROUPED(1.01, ABOVE_1, "[['a', 7]]"), "one group at most"},
        {HELD_PLANT, GROUPED(1.01, ABOVE_1, "[['a']]"), "does not cover"});
}

// a' = b and b' = -a - b, whose storage needs its cross term.
#define SPRING                                                                                     \
    NETWORK(LAG(a, 0, 1, 1) LAG(b, -1, 1, 1), WIRE("b.y", "a.w", 1) WIRE("a.y", "b.w", -1))
#define BLOCK(first, second, P) "{'members': ['" #first "', '" #second "'], 'P': " P "}, "
#define COUPLED(parts, blocks)                                                                     \
    STABLE "'subsystems': [" parts "], 'recast': {'as': 'coupled', 'blocks': [" blocks "]}"
#define SPRING_STORAGE(cross) BLOCK(a, a, "[[1.5]]") BLOCK(b, b, "[[1]]") BLOCK(a, b, cross)
#define TWO_POLES(second) ALONE("'modes': [{'A': [[-1]]}, {'A': [[" #second "]]}]")
#define SECTOR_PART "{'name': 'a', 'P': [[]], 'S': [[0.1, -1], [-1, -1]]}"

static void coupled_storage_must_be_positive_and_fall(void **state) {
    RUN({SPRING, COUPLED("", SPRING_STORAGE("[[0.5]]")), NULL},
        {SPRING, COUPLED("", SPRING_STORAGE("[[0]]")), "add up"},
        {SPRING, COUPLED("", SPRING_STORAGE("[[1.1]]")), "add up"},
        {SPRING, COUPLED("", SPRING_STORAGE("[[1.3]]")), "not positive"},
        {SPRING, COUPLED("", SPRING_STORAGE("[[0.5, 0]]")), "shape"},
        {SPRING, COUPLED("", BLOCK(a, a, "[[1]]") BLOCK(a, b, "[[0.5]]")), "no block"},
        {ALONE("'A': [[1]]"), COUPLED("", BLOCK(a, a, "[[-1]]")), "not positive"},
        {DISCRETE ALONE("'A': [[-0.9]]"), COUPLED("", BLOCK(a, a, "[[1]]")), NULL},
        {DISCRETE ALONE("'A': [[-1.1]]"), COUPLED("", BLOCK(a, a, "[[1]]")), "add up"},
        {DISCRETE ALONE("'A': [[1.1]]"), COUPLED("", BLOCK(a, a, "[[1]]")), "add up"},
        {TWO_POLES(-3), COUPLED(SECTOR_PART, BLOCK(a, a, "[[1]]")), NULL},
        {TWO_POLES(1), COUPLED(SECTOR_PART, BLOCK(a, a, "[[1]]")), "dissipation"},
        {TWO_POLES(1),
         COUPLED("{'name': 'a', 'P': [[]], 'S': [[1, 0], [0, -0.1]]}", BLOCK(a, a, "[[1]]")),
         "add up"},
        {TWO_POLES(1), COUPLED("", BLOCK(a, a, "[[1]]")), "does not cover"});
}

// The second mode grows, and is never taken twice in a row by the graph.
#define GROWING(machine) DISCRETE ALONE("'modes': [{'A': [[0.5]]}, {'A': [[1.5]]}]" machine)
#define MACHINE(steps)                                                                             \
    ", 'machine': {'states': ['p', 'q', 'r'], 'transitions': [" STEP(p, 0, p, 0) steps "]}"
#define RARELY MACHINE(STEP(p, 1, q, 1) STEP(q, 0, r, 0) STEP(r, 0, p, 0))
#define GRAPH(edges)                                                                               \
    STABLE PART("[[[1]], [[0.3]]]") ", 'recast': {'as': 'graphs', 'graphs': [{'name': 'a', "       \
                                    "'nodes': 2, 'edges': " edges "}]}"
#define NEVER_TWICE GRAPH("[[0, 0, 0], [0, 1, 1], [1, 0, 0]]")

static void a_graph_must_follow_every_run(void **state) {
    RUN({GROWING(RARELY), NEVER_TWICE, NULL}, {GROWING(""), NEVER_TWICE, "cannot follow"},
        {GROWING(MACHINE(STEP(p, 1, q, 1) STEP(q, 0, r, 1) STEP(r, 0, p, 0))), NEVER_TWICE,
         "cannot follow"},
        {GROWING(MACHINE(STEP(q, 0, r, 0) STEP(r, 0, r, 1))), NEVER_TWICE, "cannot follow"},
        {GROWING(RARELY), GRAPH("[[0, 0, 0], [0, 1, 1], [1, 0, 2]]"), "edges"},
        {GROWING(RARELY), GRAPH("[[0, 0, 0], [0, 2, 1], [1, 0, 0]]"), "edges"},
        {GROWING(RARELY), GRAPH("[[1, 0, 0], [0, 0, 0], [0, 1, 1]]"), "edges"},
        {TWO_POLES(-3), NEVER_TWICE, "at ticks"});
}

// The inverse of 1 / (s + 1) is u = z.
#define INVERSE(claim, S, pivots)                                                                  \
    "'property': " claim ", 'subsystems': [{'name': 'a', 'P': [[]], 'S': " S "}], "                \
    "'recast': [{'as': 'whole-loop'}, {'as': 'inverse', 'pivots': " pivots "}]"
#define NEAR_1 "[[-0.995, 0.5], [0.5, -0.001]]"
#define INDEX(kind, index) INVERSE("'" #kind "-passivity', 'index': " #index, NEAR_1, "[0]")
#define TWO_PORTS(B)                                                                               \
    NETWORK("{'name': 'a', 'A': [[-1, 0], [0, -1]], 'B': " B ", 'C': " I2 "}",                     \
            WIRE("d", "a.w", 1) WIRE("a.y", "z", 1))
#define BOTH_PASSIVE(pivots)                                                                       \
    INVERSE("'input-passivity', 'index': 0",                                                       \
            "[[-0.01, 0, 0.5, 0], [0, -0.01, 0, 0.5], [0.5, 0, -0.01, 0], [0, 0.5, 0, -0.01]]",    \
            pivots)

static void passivity_without_feedthrough_is_exact(void **state) {
    RUN({OPEN(MODE(-1, 1, 1)), INDEX(output, 0.99), NULL},
        {OPEN(MODE(-1, 1, 1)), INDEX(output, 1.01), "add up"},
        {OPEN(MODE(-1, 1, 1)), INDEX(input, 0), NULL},
        {OPEN(MODE(-1, 1, 1)), INDEX(input, 0.5), "input index of 0"},
        {OPEN(MODE(1, -1, 1)), INDEX(input, 0), "positive definite"},
        {OPEN(MODE(-1, 1, 1) ", 'D': [[-1e-30]]"), INDEX(input, 0), "no feedthrough"},
        {OPEN("'modes': [{" MODE(-1, 1, 1) "}, {" MODE(-2, 1, 1) "}]"), INDEX(input, 0), NULL},
        {OPEN("'modes': [{" MODE(-1, 1, 1) "}, {" MODE(-1, 2, 1) "}]"), INDEX(input, 0),
         "same B and C"},
        {DISCRETE OPEN(MODE(-1, 1, 1)), INDEX(input, 0), "continuous time"},
        {TWO_PORTS("[[1, 0.1], [0.1, 1]]"), BOTH_PASSIVE("[0, 1]"), NULL},
        {TWO_PORTS("[[1, 0.1], [0.10000000000000002, 1]]"), BOTH_PASSIVE("[0, 1]"), "symmetric"},
        {TWO_PORTS(I2), BOTH_PASSIVE("[1, 1]"), "one pivot"},
        {TWO_PORTS(I2), BOTH_PASSIVE("[1, 0]"), "do not determine"});
}

// A state that only the ticks change. Its storage falls from 1.3 to 1 between them.
#define COUNTER(a) ALONE("'A': [[" #a "]], 'Ts': [0.5, 1]")
#define TICKS(P, segments, knots)                                                                  \
    STABLE "'subsystems': [{'name': 'a', 'segments': " #segments ", 'degree': 3, 'P': " P          \
           ", 'S': []}], "                                                                         \
           "'recast': {'as': 'sampled', 'knots': " knots ", 'at_tick': [{'S': []}]}"
#define FALLING "[[[1.3]], [[1.2]], [[1.1]], [[1]]]"

static void ticks_must_be_covered_by_the_knots(void **state) {
    RUN({COUNTER(0.85), TICKS(FALLING, 1, "[0, 1]"), NULL},
        {COUNTER(0.9), TICKS(FALLING, 1, "[0, 1]"), "at a tick"},
        {COUNTER(0.85), TICKS(FALLING, 1, "[0, 0.99]"), "knots"},
        {COUNTER(0.85), TICKS(FALLING, 1, "[0.1, 1]"), "knots"},
        {COUNTER(0.85), TICKS(FALLING, 1, "[0, 2, 1]"), "must rise"},
        {COUNTER(0.85), TICKS(FALLING, 1, "[0, 0.5, 1]"), "segment between"},
        {COUNTER(0.85), TICKS("[[[1.3]], [[1.2]], [[1.1]]]", 1, "[0, 1]"), "number of matrices"},
        {COUNTER(1.1), TICKS("[[[1]], [[2]], [[3]], [[4]]]", 1, "[0, 1]"), "dissipation"},
        {COUNTER(2), TICKS("[[[-1]], [[-1.1]], [[-1.2]], [[-1.3]]]", 1, "[0, 1]"), "not positive"},
        {COUNTER(-2), STABLE PART("[[1]]"), "their recast"},
        {COUNTER(-2), STABLE PART("[[1]]") ", 'recast': {'as': 'whole-loop'}", "wrong place"},
        {COUNTER(0.85),
         STABLE PART("[[1]]") ", 'recast': [{'as': 'coupled'}, "
                              "{'as': 'sampled', 'knots': [0, 1], 'at_tick': [{}]}]",
         "wrong place"},
        {COUNTER(0.85),
         STABLE PART("[[1]]") ", 'recast': [{'as': 'sampled', 'knots': [0, 1], 'at_tick': [{}]}, "
                              "{'as': 'whole-loop'}]",
         "wrong place"},
        {COUNTER(0.85), TICKS("[[[1.3]], [[1.2]], [[1.1]], [[1.15]]]", 1, "[0, 1]"), "dissipation"},
        {ALONE("'A': [[-1]]"), TICKS(FALLING, 1, "[0, 1]"), "no digital"},
        {OPEN(MODE(0.5, 1, 1) ", 'Ts': 1") ", 'time': 'continuous'",
         "'property': 'l2-gain', 'gain': 100, " PART(
             "[[1]]") ", 'recast': {'as': 'sampled', 'knots': [0, 1], 'at_tick': [{}]}",
         "d reaches"});
}

// Beside that counter, a pole whose storage must be higher at each tick than after it.
#define BESIDE(pole, longest, more)                                                                \
    NETWORK("{'name': 'a', 'A': [[0.5]], 'Ts': [0.5, " #longest "]}, {'name': 'b', 'A': [[" #pole  \
            "]]}, " more,                                                                          \
            "")
#define CUBICS(name, P) "{'name': '" #name "', 'segments': 2, 'degree': 3, 'S': [], 'P': [" P "]}, "
#define POINTS(a, b, c, d, e, f, g)                                                                \
    "[[" #a "]], [[" #b "]], [[" #c "]], [[" #d "]], [[" #e "]], [[" #f "]], [[" #g "]], "
#define DOWN POINTS(1.6, 1.5, 1.4, 1.3, 1.2, 1.1, 1)
#define TWO_PIECES(parts, longest, at_tick)                                                        \
    STABLE "'subsystems': [" parts "], 'recast': {'as': 'sampled', 'knots': [0, 0.5, " #longest    \
           "], 'at_tick': [" at_tick "]}"
#define POLE(P, longest) TWO_PIECES(CUBICS(a, DOWN) CUBICS(b, P), longest, "{}, {}")
#define UP POINTS(1, 1, 1, 1.1, 1.2, 1.2, 1.3)
#define DIP POINTS(1, 1, -0.01, 1.1, 1.2, 1.2, 1.3)
#define WITH_CONTRACT(P)                                                                           \
    TWO_PIECES(CUBICS(a, DOWN) CUBICS(b, P) "{'name': 'c', 'scale': 1}", 1, "{}, {}, {'scale': 1}")
#define GAIN_CONTRACT "{'name': 'c', 'contract': {'gain': 1}}"
#define ALTERNATING                                                                                \
    ALONE("'modes': [{'A': [[0.5]]}, {'A': [[0.1]]}], 'Ts': 1, 'machine': {'states': ['p', 'q'], " \
          "'transitions': [" STEP(p, 0, q, 0) STEP(q, 0, p, 1) "]}")
#define SAMPLED_CONTRACT                                                                           \
    NETWORK("{'name': 'a', 'A': [[0.5]], 'B': [[1]], 'Ts': 1}, {'name': 'c', 'contract': "         \
            "{'supply': [[1, 0], [0, -1]]}}",                                                      \
            WIRE("c.y", "a.w", 1))

static void every_piece_and_every_time_of_a_tick_counts(void **state) {
    RUN({BESIDE(-10, 1, ""), POLE(UP, 1), NULL},
        {BESIDE(-10, 1, ""), POLE(POINTS(1, 1, 1, 0.9, 1.2, 1.2, 1.3), 1), "at a tick"},
        {BESIDE(-1, 1, ""), POLE(UP, 1), NULL}, {BESIDE(-1, 0.51, ""), POLE(UP, 0.51), "segment 1"},
        {BESIDE(-10, 1, ""), POLE(DIP, 1), NULL},
        {BESIDE(-10, 1, GAIN_CONTRACT), WITH_CONTRACT(UP), NULL},
        {BESIDE(-10, 1, GAIN_CONTRACT), WITH_CONTRACT(DIP), "not positive"},
        {ALTERNATING, TWO_PIECES(CUBICS(a, DOWN DOWN), 1, "{}"), NULL},
        {ALTERNATING, TWO_PIECES(CUBICS(a, DOWN UP), 1, "{}"), "dissipation"},
        {SAMPLED_CONTRACT, TWO_PIECES(CUBICS(a, DOWN), 1, "{}"), "each instant"});
}

// Each S is on the part's state. b's own storage may rise, since the shared one falls faster.
#define OWN(name, S, P)                                                                            \
    "{'name': '" #name "', 'segments': 2, 'degree': 3, 'S': [[" #S "]], 'P': [" P "]}, "
#define UNDER_CLOCK(of_a, blocks)                                                                  \
    STABLE "'subsystems': [" OWN(a, -0.1, of_a)                                                    \
        OWN(b, 1, UP) "], 'recast': [{'as': 'sampled', 'knots': [0, 0.5, 1], 'at_tick': [{}, "     \
                      "{}]}, {'as': 'coupled', 'blocks': [" blocks "]}]"
#define ON(name, P) "{'members': ['" #name "', '" #name "'], 'P': [[" #P "]]}, "
#define SLOWLY POINTS(1.6, 1.5, 1.4, 1.3, 1.2, 1.1, 0.3)

static void only_states_that_no_tick_changes_share_storage(void **state) {
    RUN({BESIDE(-0.1, 1, ""), UNDER_CLOCK(DOWN, ON(b, 6)), NULL},
        {BESIDE(-0.1, 1, ""), UNDER_CLOCK(DOWN, ON(b, 4)), "do not add up"},
        {BESIDE(-0.1, 1, ""), UNDER_CLOCK(SLOWLY, ON(b, 6)), "at a tick"},
        {BESIDE(-0.1, 1, ""), UNDER_CLOCK(DOWN, ON(a, 1) ON(b, 6)), "its shape"},
        {BESIDE(0.1, 1, ""), UNDER_CLOCK(DOWN, ON(b, -6)), "not positive"});
}

// The plant's x gives a's output 5 x, which b reads directly, times 2, and as the plant passes it
// on, times 3.
static void tasks_read_new_outputs_of_tasks_alone(void **state) {
    (void)state;
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    const hc_model *model = typed_model(
        NETWORK("{'name': 'plant', 'A': [[-1]], 'B': [[1]], 'C': [[1], [0]], 'D': [[0], [1]]}, "
                "{'name': 'a', 'D': [[5]], 'Ts': 1}, {'name': 'b', 'D': [[1]], 'Ts': 1}",
                WIRE("plant.y[0]", "a.w", 1) WIRE("a.y", "plant.w", 1) WIRE("a.y", "b.w", 2)
                    WIRE("plant.y[1]", "b.w", 3)));
    const hc_recast sampled = {.recasting = &hc_recast_sampled};
    const hc_group all = {3, (const uint32_t[]){0, 1, 2}};
    const hc_recast closed = {
        .recasting = &hc_recast_groups, .earlier = &sampled, .group_count = 1, .groups = &all};
    hc_recast_state recast;
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    assert_null(hc_recast_apply(&recast, model, HC_STABILITY, 0, &closed, &arena));
    static const double expected[9] = {1, 0, 0, 5, 0, 0, 10, 3, 0};
    for (size_t k = 0; k < COUNT_OF(expected); k++) {
        assert_true(recast.ticks->subsystems[0].modes[0].A[k] == expected[k]);
    }
}

static void modes_differ_by_their_remainders_too(void **state) {
    (void)state;
    hc_model model = *typed_model(TWO_POLES(-1));
    const hc_certificate *certificate =
        typed_certificate(&model, COUPLED("", BLOCK(a, a, "[[1]]")));
    assert_true(is_accepted(&model, certificate));
    hc_subsystem subsystem = model.subsystems[0];
    hc_mode modes[2] = {subsystem.modes[0], subsystem.modes[1]};
    modes[1].remainder = &(const hc_remainder){1e-20, 0};
    subsystem.modes = modes;
    model.subsystems = &subsystem;
    assert_true(is_refused(&model, certificate, "does not cover"));
}

// x' = -x, give or take the remainder.
static void remainders_count_in_every_recast(void **state) {
    (void)state;
    static const char *const certificates[] = {
        STABLE PART("[[1]]"), CHANGED("[[1]]", "[[3]]", "[[0.3]]"), DECAY("'rate': 0.5"),
        STABLE PART("[[1]]") ", 'recast': {'as': 'whole-loop'}", COUPLED("", BLOCK(a, a, "[[1]]"))};
    static const hc_remainder remainders[] = {{1e-17, 1e-9}, {1.5, 0}, {0, 1.5}};
    hc_model model = *typed_model(ALONE("'A': [[-1]]"));
    hc_subsystem subsystem = model.subsystems[0];
    hc_mode mode = subsystem.modes[0];
    subsystem.modes = &mode;
    model.subsystems = &subsystem;
    for (size_t k = 0; k < COUNT_OF(certificates) * COUNT_OF(remainders); k++) {
        mode.remainder = &remainders[k % COUNT_OF(remainders)];
        const hc_certificate *certificate =
            typed_certificate(&model, certificates[k / COUNT_OF(remainders)]);
        assert_int_equal(verdict_on(&model, certificate).certified, mode.remainder == remainders);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coordinates_are_inverted_exactly_whatever_L_is),
        cmocka_unit_test(decay_is_no_faster_than_the_pole),
        cmocka_unit_test(closed_loops_have_the_gain_1),
        cmocka_unit_test(coupled_storage_must_be_positive_and_fall),
        cmocka_unit_test(a_graph_must_follow_every_run),
        cmocka_unit_test(passivity_without_feedthrough_is_exact),
        cmocka_unit_test(ticks_must_be_covered_by_the_knots),
        cmocka_unit_test(every_piece_and_every_time_of_a_tick_counts),
        cmocka_unit_test(only_states_that_no_tick_changes_share_storage),
        cmocka_unit_test(tasks_read_new_outputs_of_tasks_alone),
        cmocka_unit_test(modes_differ_by_their_remainders_too),
        cmocka_unit_test(remainders_count_in_every_recast),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
