// Why a certificate exists: subsystem i is dissipative for g_i w'w - y'y / g_i, and the block from
// j to i has a norm below 1 / sqrt(g_i g_j d_i d_j), where d counts neighbours. The matrix of the
// 1 / sqrt(d_i d_j) has norm 1, so the small-gain theorem applies.
#include "generate/generate.h"

#include "generate/mode.h"
#include "io/decimal.h"

#include <math.h>

enum {
    GENERATE_DIGITS = 7,
    GENERATE_NEAR_MOST = 4 // neighbours in a chain, a tree or a grid
};

static const char generate_machine[] =
    "{\"states\": [\"q1\", \"q2\", \"q3\"], \"initial\": \"q1\", \"transitions\": [\n"
    "   {\"from\": \"q1\", \"input\": 0, \"to\": \"q1\", \"output\": 0},\n"
    "   {\"from\": \"q1\", \"input\": 1, \"to\": \"q2\", \"output\": 1},\n"
    "   {\"from\": \"q2\", \"input\": 0, \"to\": \"q2\", \"output\": 1},\n"
    "   {\"from\": \"q2\", \"input\": 1, \"to\": \"q3\", \"output\": 0},\n"
    "   {\"from\": \"q3\", \"input\": 0, \"to\": \"q1\", \"output\": 0},\n"
    "   {\"from\": \"q3\", \"input\": 1, \"to\": \"q1\", \"output\": 0}]}";

// Lists the neighbours of `i` in a tree or a grid, of which a chain is one row.
static uint32_t generate_near(const hc_recipe *recipe, uint32_t i, uint32_t *near) {
    const uint32_t n = recipe->subsystems;
    const uint32_t width = recipe->layout == HC_LAYOUT_GRID ? recipe->columns : n;
    const uint32_t column = i % width;
    const uint32_t in_tree[GENERATE_NEAR_MOST] = {i > 0 ? (i - 1) / 2 : n, 2 * i + 1, 2 * i + 2, n};
    const uint32_t in_grid[GENERATE_NEAR_MOST] = {i >= width ? i - width : n,
                                                  column > 0 ? i - 1 : n,
                                                  column + 1 < width ? i + 1 : n, i + width};
    uint32_t count = 0;
    for (size_t k = 0; k < GENERATE_NEAR_MOST; k++) {
        near[count] = recipe->layout == HC_LAYOUT_TREE ? in_tree[k] : in_grid[k];
        count += near[count] < n;
    }
    return count;
}

// Each subsystem is read by as many as it reads.
static uint32_t generate_degree(const hc_recipe *recipe, uint32_t i) {
    const uint32_t others = recipe->subsystems - 1;
    uint32_t near[GENERATE_NEAR_MOST];
    switch (recipe->layout) {
    case HC_LAYOUT_PAPER:
        return recipe->neighbours;
    case HC_LAYOUT_RING:
        return others < 2 ? others : 2;
    case HC_LAYOUT_STAR:
        return i == 0 ? others : 1;
    default:
        return generate_near(recipe, i, near);
    }
}

static uint32_t generate_neighbour(const hc_recipe *recipe, uint32_t i, uint32_t k) {
    const uint32_t n = recipe->subsystems;
    if (recipe->layout == HC_LAYOUT_STAR) {
        return i == 0 ? k + 1 : 0;
    }
    if (recipe->layout != HC_LAYOUT_PAPER && recipe->layout != HC_LAYOUT_RING) {
        uint32_t near[GENERATE_NEAR_MOST];
        generate_near(recipe, i, near);
        return near[k];
    }
    if (k % 2 == 1) {
        return (i + n - 1 - k / 2) % n;
    }
    return (i + (k + 1 == generate_degree(recipe, i) ? n / 2 : 1 + k / 2)) % n;
}

uint64_t hc_recipe_entries(const hc_recipe *recipe) {
    uint64_t blocks = 0;
    for (uint32_t i = 0; i < recipe->subsystems; i++) {
        blocks += generate_degree(recipe, i);
    }
    return (blocks * recipe->signals + 2) * recipe->signals;
}

static void generate_number(FILE *file, const char *before, double value) {
    hc_decimal number = hc_decimal_rounded(value, GENERATE_DIGITS, HC_ROUND_NEAREST);
    fprintf(file, "%s%s", before, number.text);
}

static void generate_matrix(FILE *file, const char *before, const double *matrix, uint32_t rows,
                            uint32_t cols) {
    for (uint32_t row = 0; row < rows; row++) {
        fprintf(file, "%s[", row == 0 ? before : "],\n          ");
        for (uint32_t col = 0; col < cols; col++) {
            generate_number(file, col == 0 ? "" : ", ", matrix[row * cols + col]);
        }
    }
    fputs("]]", file);
}

// Returns the greatest gain of its modes.
static double generate_subsystem(FILE *file, const hc_recipe *recipe, hc_mode_source *source) {
    double gain = 0;
    fputs("\"switching\": \"arbitrary\", \"modes\": [", file);
    for (uint32_t mode = 0; mode < recipe->modes; mode++) {
        gain = fmax(gain, hc_draw_mode(source));
        fputs(mode == 0 ? "\n" : "},\n", file);
        generate_matrix(file, "   {\"A\": [", source->A, recipe->states, recipe->states);
        generate_matrix(file, ",\n    \"B\": [", source->B, recipe->states, recipe->signals);
        generate_matrix(file, ",\n    \"C\": [", source->C, recipe->signals, recipe->states);
    }
    fprintf(file, "}],\n  \"machine\": %s}", generate_machine);
    return gain;
}

// A random block from j to i, of the given Frobenius norm. It is drawn twice, first to measure it.
static void generate_block(FILE *file, hc_mode_source *source, uint32_t i, uint32_t j,
                           double norm) {
    const uint32_t m = source->signals;
    hc_mode_source ahead = *source;
    double squares = 0x1p-100;
    for (uint32_t k = 0; k < m * m; k++) {
        double entry = hc_draw_normal(&ahead);
        squares = fma(entry, entry, squares);
    }
    for (uint32_t k = 0; k < m * m; k++) {
        fprintf(file, ",%s[%u, %u", k % m == 0 ? "\n  " : " ", i * m + k / m, j * m + k % m);
        generate_number(file, ", ", norm / sqrt(squares) * hc_draw_normal(source));
        fputc(']', file);
    }
}

// d enters the first subsystem, and z leaves the second.
static void generate_wiring(FILE *file, const hc_recipe *recipe, hc_mode_source *source,
                            const double *gains) {
    const uint32_t m = recipe->signals;
    const uint32_t inner = recipe->subsystems * m;
    fprintf(
        file,
        " \"inputs\": %u, \"outputs\": %u,\n \"M\": {\"rows\": %u, \"cols\": %u, \"entries\": [", m,
        m, inner + m, inner + m);
    for (uint32_t k = 0; k < m; k++) {
        fprintf(file, "%s\n  [%u, %u, 1], [%u, %u, 1]", k == 0 ? "" : ",", k, inner + k, inner + k,
                inner > m ? m + k : k);
    }
    for (uint32_t i = 0; i < recipe->subsystems; i++) {
        const uint32_t degree = generate_degree(recipe, i);
        for (uint32_t k = 0; k < degree; k++) {
            const uint32_t j = generate_neighbour(recipe, i, k);
            const double weight = gains[i % recipe->distinct] * gains[j % recipe->distinct] *
                                  degree * generate_degree(recipe, j);
            generate_block(file, source, i, j, recipe->coupling / sqrt(weight));
        }
    }
    fputs("]}}\n", file);
}

bool hc_generate(FILE *file, const hc_recipe *recipe, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    hc_mode_source source;
    double *gains = HC_BORROW(arena, double, recipe->distinct);
    bool ready = hc_mode_source_open(&source, recipe->seed, recipe->states, recipe->signals, arena);
    if (ready) {
        fputs("{\"format\": \"hycert-model/1\", \"subsystems\": [", file);
        for (uint32_t i = 0; i < recipe->subsystems; i++) {
            const uint32_t original = i % recipe->distinct;
            fprintf(file, "%s\n {\"name\": \"g%u\", ", i == 0 ? "" : ",", i);
            if (original == i) {
                gains[i] = generate_subsystem(file, recipe, &source);
            } else {
                fprintf(file, "\"like\": \"g%u\"}", original);
            }
        }
        fputs("],\n", file);
        generate_wiring(file, recipe, &source, gains);
    }
    arena->borrowed = borrowed;
    return ready;
}
