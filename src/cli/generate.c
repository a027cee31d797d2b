// hycert generate: writes a seeded random network.
#include "generate/generate.h"
#include "cli/arguments.h"
#include "cli/files.h"
#include "cli/result.h"
#include "io/text_file.h"
#include "model/check.h"

#include <math.h>

enum {
    PAPER_SUBSYSTEMS = 6,
    PAPER_NEIGHBOURS = 3
};

static const cli_flag generate_flags[] = {
    {"--output", "FILE", "write the model here, and not to standard output", "-o"},
    {"--seed", "N", "the same seed gives the same file (default 1)", NULL},
    {"--shape", "NAME", "paper (default), chain, ring, tree, star or grid", NULL},
    {"--subsystems", "N", "how many there are (default 6)", NULL},
    {"--states", "N", "of each subsystem (default 10)", NULL},
    {"--signals", "N", "inputs of each subsystem, and outputs (default 2)", NULL},
    {"--modes", "N", "of each subsystem (default 3)", NULL},
    {"--neighbours", "N", "of each subsystem, in the shape paper (default 3)", NULL},
    {"--columns", "N", "of the shape grid (default: a square)", NULL},
    {"--distinct", "N",
     "subsystems to draw, which the rest repeat\n(default: all in the shape paper, else 6)", NULL},
    {"--coupling", "X", "the wiring's strength; up to 1 (default),\na certificate is sure to exist",
     NULL},
    {0},
};

static bool read_shape(cli_run *run, hc_recipe *recipe) {
    static const char *const shapes[] = {"paper", "chain", "ring", "tree", "star", "grid", NULL};
    unsigned layout = HC_LAYOUT_PAPER;
    if (!cli_word(run, cli_last(run, "--shape"), shapes, &layout) ||
        !cli_count(run, "--subsystems", 1, HC_MAX_SUBSYSTEMS, &recipe->subsystems)) {
        return false;
    }
    if (cli_last(run, "--neighbours") && layout != HC_LAYOUT_PAPER) {
        return CLI_MISUSE(run, "--neighbours needs --shape paper");
    }
    if (cli_last(run, "--columns") && layout != HC_LAYOUT_GRID) {
        return CLI_MISUSE(run, "--columns needs --shape grid");
    }
    const uint32_t count = recipe->subsystems;
    recipe->layout = (hc_layout)layout;
    recipe->neighbours = count > PAPER_NEIGHBOURS ? PAPER_NEIGHBOURS : count - 1;
    recipe->columns = (uint32_t)ceil(sqrt(count));
    recipe->distinct =
        layout == HC_LAYOUT_PAPER || count < PAPER_SUBSYSTEMS ? count : PAPER_SUBSYSTEMS;
    return cli_count(run, "--neighbours", count > 1, count - 1, &recipe->neighbours) &&
           cli_count(run, "--columns", 1, count, &recipe->columns) &&
           cli_count(run, "--distinct", 1, count, &recipe->distinct);
}

// A number takes at most 16 bytes and an entry of the wiring 36; a subsystem's other text 512.
static bool check_size(cli_run *run, const hc_recipe *recipe) {
    const uint64_t count = recipe->subsystems;
    const uint64_t numbers =
        (uint64_t)recipe->modes * (recipe->states + 2 * recipe->signals + 2) * (recipe->states + 2);
    const uint64_t bytes =
        recipe->distinct * (16 * numbers + 512) + 48 * count + 36 * hc_recipe_entries(recipe);
    if (bytes >> 20U >= HC_MAX_FILE_MIB || count * recipe->states > HC_MAX_TOTAL ||
        (count + 1) * recipe->signals > HC_MAX_TOTAL) {
        return cli_check(run, hc_fail(&run->diagnostic, HC_ERROR_TOO_LARGE,
                                      "this model could pass the limits of %d MiB a file and %d "
                                      "states or signals; lower the sizes, or --distinct",
                                      HC_MAX_FILE_MIB, HC_MAX_TOTAL));
    }
    return true;
}

static bool write_model(cli_run *run, FILE *file, const void *recipe) {
    return hc_generate(file, recipe, &run->arena) || cli_out_of_memory(run);
}

static bool generate(cli_run *run) {
    hc_recipe recipe = {.seed = 1,
                        .subsystems = PAPER_SUBSYSTEMS,
                        .states = 10,
                        .signals = 2,
                        .modes = 3,
                        .coupling = 1};
    const char *path = NULL;
    if (!read_shape(run, &recipe) || !cli_count(run, "--seed", 0, UINT32_MAX, &recipe.seed) ||
        !cli_count(run, "--states", 1, HC_RECIPE_MAX_ORDER, &recipe.states) ||
        !cli_count(run, "--signals", 1, HC_RECIPE_MAX_ORDER, &recipe.signals) ||
        !cli_count(run, "--modes", 1, HC_RECIPE_MAX_MODES, &recipe.modes) ||
        !cli_positive(run, "--coupling", 1e6, &recipe.coupling) || !check_size(run, &recipe) ||
        !cli_output_path(run, "--output", &path)) {
        return false;
    }
    if (!path && run->json) {
        return CLI_MISUSE(run, "--json needs --output, or the model would mix with it");
    }
    if (recipe.subsystems == 1) {
        cli_ignore(run, "--coupling", "there is only one subsystem");
    }
    if (!cli_write_file(run, path ? path : "-", write_model, &recipe)) {
        return false;
    }
    cli_print_done(run);
    return cli_finish(run);
}

const cli_command cli_generate = {
    .name = "generate",
    .summary = "write a random network like the paper's",
    .flags = {generate_flags},
    .examples = "  hycert generate --seed 7 -o network.json\n"
                "  hycert generate --shape grid --subsystems 400 -o grid.json\n",
    .execute = generate,
};
