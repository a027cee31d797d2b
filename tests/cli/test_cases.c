// Every reference answer, through `hycert certify` and then `hycert verify`. The answers are the
// optima of the separable proof.
#define _XOPEN_SOURCE 700

#include "support/harness.h"
#include "support/shell.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define TOLERANCE 1e-3
#define REFERENCE_ERROR 2e-6 // the answers have seven digits

enum {
    MAX_CASES = 128,
    LINE_BYTES = 256
};

typedef struct reference_case {
    char model[LINE_BYTES];
    char arguments[LINE_BYTES]; // the model and the options
    const char *property;
    double optimum; // NaN if there is no certificate
} reference_case;

static reference_case cases[MAX_CASES];

static void check_bound(const reference_case *reference, const char *key, double sign) {
    const double bound = shell_number(key);
    const double excess = sign * (bound - reference->optimum) / fabs(reference->optimum);
    if (!(excess >= -REFERENCE_ERROR && excess <= TOLERANCE + REFERENCE_ERROR)) {
        fail_msg("the %s is %.9g, and the optimum %.9g", key, bound, reference->optimum);
    }
    shell_expect(0, "hycert verify %s found.json --json", reference->model);
    assert_true(shell_number(key) == bound);
}

static void test_case(void **state) {
    const reference_case *reference = *state;
    const bool feasible = !isnan(reference->optimum);
    shell_expect(feasible ? 0 : 1,
                 "rm -f found.json; hycert certify %s --proof separable --json -o found.json",
                 reference->arguments);
    assert_string_equal(shell_text("status"), feasible ? "certified" : "not-certified");
    assert_string_equal(shell_text("property"), reference->property);
    if (!feasible) {
        assert_true(*shell_text("message"));
        assert_int_not_equal(access("found.json", F_OK), 0);
    } else if (strstr(reference->property, "gain")) {
        check_bound(reference, "gain", 1);
    } else if (strstr(reference->property, "passivity")) {
        check_bound(reference, "index", -1);
    } else {
        shell_expect(0, "hycert verify %s found.json", reference->model);
    }
    // A finite gain implies stability.
    if (feasible && strcmp(reference->property, "l2-gain") == 0) {
        const char *options = strstr(reference->arguments, "l2-gain") + strlen("l2-gain");
        shell_expect(0, "hycert certify %s --property stability%s", reference->model, options);
    }
}

static void read_case(const char *folder, const hc_json *entry, reference_case *reference) {
    const hc_json *optimum = shell_field(entry, "optimum");
    const hc_json *arguments = shell_field(entry, "arguments");
    reference->property = hc_json_text(shell_field(entry, "property"));
    reference->optimum = optimum->type == HC_JSON_NUMBER ? optimum->number : (double)NAN;
    hc_append(reference->model, LINE_BYTES, "%s/%s", folder,
              hc_json_text(shell_field(entry, "model")));
    hc_append(reference->arguments, LINE_BYTES, "%s --property %s", reference->model,
              reference->property);
    const hc_json *word = arguments ? hc_json_first(arguments) : NULL;
    for (uint32_t i = 0; arguments && i < arguments->count; i++, word = hc_json_next(word)) {
        hc_append(reference->arguments, LINE_BYTES, " %s", hc_json_text(word));
    }
}

// Adds a test for each entry of the folder's list, and returns the new count.
static size_t add_cases(const char *folder, struct CMUnitTest *tests, size_t count) {
    char path[LINE_BYTES] = "";
    hc_append(path, sizeof path, "%s/expected.json", folder);
    const hc_json *list = shell_parse(shell_read(path));
    assert_in_range(list->count, 1, MAX_CASES - count);
    const hc_json *entry = hc_json_first(list);
    for (uint32_t i = 0; i < list->count; i++, count++, entry = hc_json_next(entry)) {
        read_case(folder, entry, &cases[count]);
        tests[count] = (struct CMUnitTest){
            .name = cases[count].arguments, .test_func = test_case, .initial_state = &cases[count]};
    }
    return count;
}

int main(void) {
    static struct CMUnitTest tests[MAX_CASES];
    if (shell_enter(NULL) != 0) {
        return 1;
    }
    size_t count = add_cases("cases", tests, 0);
    if (access("public/expected.json", R_OK) == 0) {
        count = add_cases("public", tests, count);
    } else {
        print_message("Skipping the public cases: HYCERT_PUBLIC_CASES names no folder of them.\n");
    }
    const int failed = _cmocka_run_group_tests("cases", tests, count, NULL, NULL);
    return shell_leave(NULL) || failed;
}
