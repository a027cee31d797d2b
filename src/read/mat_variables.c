// As in JSON, letter case does not count. But a workspace may hold an unrelated b or d, so a name
// in another case yields to the exact one, and counts only where its shape fits.
#include "read/mat_variables.h"

#include "io/words.h"

#include <string.h>

enum {
    SAVED_NAMES_BYTES = 80
};

static const char *const saved_keys[] = {HC_MODE_KEYS, HC_SAMPLE_TIME_KEYS, NULL};

static bool saved_is_exact(const hc_mat_variable *variable, size_t key) {
    return strcmp(variable->name, saved_keys[key]) == 0;
}

static bool saved_list(hc_document *document, hc_saved *saved) {
    hc_saved_variable **end = &saved->first;
    for (hc_mat_element rest = hc_mat_variables(document->text); rest.size > 0;) {
        hc_mat_variable variable;
        if (!hc_mat_next(document, &rest, &variable)) {
            return false;
        }
        if (!*variable.name) {
            continue;
        }
        *end = HC_JSON_BORROW(document, hc_saved_variable, 1);
        if (!*end) {
            return false;
        }
        const size_t key = hc_word_index_in_any_case(saved_keys, variable.name);
        **end = (hc_saved_variable){variable, key, NULL};
        if (key < HC_MODE_KEY_COUNT && !saved->chosen[key] && saved_is_exact(&variable, key)) {
            saved->chosen[key] = &(*end)->own;
        }
        end = &(*end)->next;
        saved->count++;
    }
    return true;
}

hc_shape hc_saved_shape(const hc_mat_variable *variable, size_t key, const hc_subsystem *sizes) {
    if (!variable) {
        return (hc_shape){0, 0};
    }
    const hc_shape shape = {variable->rows, variable->cols};
    const bool turned =
        (key == HC_MODE_B && shape.rows == 1 && shape.cols == sizes->states) ||
        (key == HC_MODE_C && shape.cols == 1 && shape.rows == sizes->states) ||
        (key == HC_MODE_D && shape.rows == 1 && sizes->states > 0 && sizes->inputs == 1);
    return turned ? (hc_shape){shape.cols, shape.rows} : shape;
}

static void saved_measure(const hc_saved *saved, hc_subsystem *sizes) {
    const hc_mat_variable *const *chosen = saved->chosen;
    sizes->states = hc_saved_shape(chosen[HC_MODE_A], HC_MODE_A, sizes).rows;
    const size_t in = sizes->states > 0 ? HC_MODE_B : HC_MODE_D;
    const size_t out = sizes->states > 0 ? HC_MODE_C : HC_MODE_D;
    sizes->inputs = hc_saved_shape(chosen[in], in, sizes).cols;
    sizes->outputs = hc_saved_shape(chosen[out], out, sizes).rows;
}

// Whether a variable in another letter case can be the missing `key`, given the keys before it.
static bool saved_can_serve(const hc_saved *saved, const hc_mat_variable *variable, size_t key,
                            const hc_subsystem *sizes) {
    const hc_mat_variable *A = saved->chosen[HC_MODE_A];
    const hc_shape found = hc_saved_shape(variable, key, sizes), wanted = hc_mode_shape(sizes, key);
    if (variable->kind == HC_MAT_OTHER || key >= HC_MODE_MATRICES) {
        return variable->kind != HC_MAT_OTHER;
    }
    if (key == HC_MODE_A || (A && !saved_is_exact(A, HC_MODE_A)) || (!A && key == HC_MODE_D)) {
        return A || !saved->chosen[HC_MODE_NUM]; // num and den may be made from a and d
    }
    return (key == HC_MODE_C || found.rows == wanted.rows) &&
           (key == HC_MODE_B || found.cols == wanted.cols);
}

// Each variable with the name of `key` is chosen, or an error, or left out with a warning.
static bool saved_choose(hc_document *document, hc_saved *saved, size_t key,
                         const hc_subsystem *sizes) {
    for (const hc_saved_variable *item = saved->first; item; item = item->next) {
        const hc_mat_variable *variable = &item->own, *rival = saved->chosen[key];
        const hc_mat_variable *A = saved->chosen[HC_MODE_A];
        if (item->key != key || variable == rival) {
            continue;
        }
        if (rival && strcmp(rival->name, variable->name) == 0) {
            return HC_JSON_FAIL(document, NULL, "the variable %s is repeated", variable->name);
        }
        if (rival && variable->kind != HC_MAT_OTHER && variable->rows == rival->rows &&
            variable->cols == rival->cols) {
            return HC_JSON_FAIL(document, NULL, "%s and %s could each be the model's %s; save one",
                                rival->name, variable->name, saved_keys[key]);
        }
        bool done = true;
        if (!rival && saved_can_serve(saved, variable, key, sizes)) {
            saved->chosen[key] = variable;
            done =
                !A || !saved_is_exact(A, HC_MODE_A) ||
                hc_json_warn(document, NULL, "%s is read as %s", variable->name, saved_keys[key]);
        } else {
            done = hc_json_warn(document, NULL, "%s is ignored: it is not taken for the model's %s",
                                variable->name, saved_keys[key]);
        }
        if (!done) {
            return false;
        }
    }
    return true;
}

static bool saved_fail_missing(hc_document *document, const hc_saved *saved, size_t key) {
    const hc_mat_variable *holder = NULL; // an object, or else a struct, that may hold the system
    char others[SAVED_NAMES_BYTES] = "";
    for (const hc_saved_variable *item = saved->first; item; item = item->next) {
        hc_append(others, sizeof others, "%s%s", *others ? ", " : "", item->own.name);
        if (key == HC_MODE_A && hc_mat_has_fields(&item->own) &&
            (!holder || item->own.kind > holder->kind)) {
            holder = &item->own;
        }
    }
    if (holder && holder->kind == HC_MAT_OBJECT) {
        return HC_JSON_FAIL(document, NULL,
                            "%s is an object, such as ss or tf, which cannot be read; save it with "
                            "[A, B, C, D, Ts] = ssdata(%s); save('model.mat', 'A', 'B', 'C', 'D', "
                            "'Ts', '-v7')",
                            holder->name, holder->name);
    }
    if (holder) {
        return HC_JSON_FAIL(document, NULL,
                            "there is no variable A; if the struct %s holds the matrices, save "
                            "them with save('model.mat', '-struct', '%s', '-v7')",
                            holder->name, holder->name);
    }
    return HC_JSON_FAIL(document, NULL, "there is no variable %s; the file has %s", saved_keys[key],
                        *others ? others : "none at all");
}

// num and den; or A, and what else there is; or D alone, for a static gain.
static bool saved_check_form(hc_document *document, const hc_saved *saved) {
    const hc_mat_variable *const *chosen = saved->chosen;
    const hc_mat_variable *fraction = chosen[chosen[HC_MODE_NUM] ? HC_MODE_NUM : HC_MODE_DEN];
    const bool has_both = chosen[HC_MODE_NUM] && chosen[HC_MODE_DEN];
    bool is_static = chosen[HC_MODE_D] != NULL;
    for (size_t key = 0; key < HC_MODE_MATRICES; key++) {
        if (chosen[key] && has_both) {
            return HC_JSON_FAIL(document, NULL,
                                "%s and %s are a second model beside %s; save either the matrices "
                                "or the transfer function",
                                fraction->name, chosen[HC_MODE_DEN]->name, chosen[key]->name);
        }
        is_static = is_static && (key == HC_MODE_D || !chosen[key]);
    }
    if (chosen[HC_MODE_A] || has_both) {
        return has_both || !fraction ||
               hc_json_warn(document, NULL, "%s is ignored: a transfer function needs num and den",
                            fraction->name);
    }
    if (fraction) {
        return saved_fail_missing(document, saved, chosen[HC_MODE_NUM] ? HC_MODE_DEN : HC_MODE_NUM);
    }
    for (const hc_saved_variable *item = saved->first; item; item = item->next) {
        is_static = is_static && !hc_mat_has_fields(&item->own);
    }
    return is_static || saved_fail_missing(document, saved, HC_MODE_A);
}

// Python's dt = True is a logical 1.
static bool saved_read_time(hc_document *document, const hc_saved_variable *item,
                            hc_sample_time *time) {
    const hc_mat_variable *variable = &item->own;
    hc_sample_time stated = {.name = variable->name};
    if (hc_mat_entries(variable) == 0) {
        return true;
    }
    if (hc_mat_entries(variable) > 1 || !hc_mat_is_real(variable)) {
        return hc_mat_entries(variable) > 1 && !saved_is_exact(variable, item->key)
                   ? hc_json_warn(document, NULL, "%s is ignored: a sample time is one number",
                                  variable->name)
                   : HC_JSON_FAIL(document, NULL, "%s: expected " HC_SAMPLE_TIMES, variable->name);
    }
    if (!hc_mat_read(document, variable, &stated.seconds)) {
        return false;
    }
    stated.seconds =
        variable->logical && stated.seconds != 0 ? HC_SOME_SAMPLE_TIME : stated.seconds;
    return hc_sample_time_state(document, NULL, stated, time);
}

bool hc_choose_variables(hc_document *document, hc_saved *saved, hc_subsystem *sizes,
                         hc_sample_time *time) {
    *saved = (hc_saved){0};
    bool done = saved_list(document, saved);
    for (size_t key = 0; done && key < HC_MODE_KEY_COUNT; key++) {
        done = saved_choose(document, saved, key, sizes);
        saved_measure(saved, sizes);
    }
    done = done && saved_check_form(document, saved);
    for (const hc_saved_variable *item = saved->first; done && item; item = item->next) {
        if (item->key >= HC_MODE_KEY_COUNT && item->key != HC_SAVED_OTHER) {
            done = saved_read_time(document, item, time);
        }
    }
    return done;
}
