// The list of subsystems: their names, and what each takes from another by "like".
#include "read/model_parts.h"

#include "model/machine.h"
#include "read/idle_keys.h"
#include "read/mode_value.h"
#include "read/name_index.h"
#include "read/wiring_value.h"

#include <string.h>

typedef struct subsystem_entry {
    const hc_json *object;
    const hc_json *fields[HC_SUBSYSTEM_KEY_COUNT];
    hc_written_mode written; // its mode, if it has just one
    hc_timing *timing;
    uint32_t original; // the subsystem that "like" names
    uint32_t waiting;  // the subsystem that waits for this one to be read
    bool visited, done;
} subsystem_entry;

// MATLAB writes [] for a field that only other subsystems set, and Python writes null. A null in
// place of numbers stays an error, since it may have been a NaN.
static void subsystem_drop_blanks(subsystem_entry *entry) {
    for (size_t i = 0; i < HC_KEY_MODE; i++) {
        const hc_json *value = entry->fields[i];
        if (hc_json_is_blank(value) ||
            (value->type == HC_JSON_NULL && i != HC_KEY_DWELL && i != HC_KEY_DELAY)) {
            entry->fields[i] = NULL;
        }
    }
}

static bool subsystem_read_dynamics(hc_document *document, subsystem_entry *entry,
                                    hc_model_context *context, hc_subsystem *subsystem) {
    const hc_json *const *fields = entry->fields;
    bool sole = false;
    for (size_t i = HC_KEY_MODE; i < HC_KEY_SAMPLE_TIME; i++) {
        sole = sole || !hc_json_is_blank(fields[i]);
    }
    if (sole + (fields[HC_KEY_MODES] != NULL) + (fields[HC_KEY_FILE] != NULL) > 1) {
        return HC_JSON_FAIL(document, entry->object,
                            "expected only one of \"modes\", \"file\" and the keys of a single "
                            "mode, such as \"A\"");
    }
    if (sole && subsystem->mode_count > 1) {
        return HC_JSON_FAIL(document, entry->object,
                            "expected \"modes\", as several come here by \"like\", found the keys "
                            "of a single mode");
    }
    if (sole) {
        return hc_read_sole_mode(document, entry->object, fields + HC_KEY_MODE, subsystem,
                                 &entry->written);
    }
    if (fields[HC_KEY_FILE]) {
        entry->timing->file_place = fields[HC_KEY_FILE];
        return hc_read_named_file(document, fields[HC_KEY_FILE], context, subsystem,
                                  &entry->written, &entry->timing->of_file);
    }
    return !fields[HC_KEY_MODES] ||
           hc_read_modes(document, fields[HC_KEY_MODES], subsystem, &entry->written);
}

// The library checks this too, but cannot give the place in the file.
static bool subsystem_check_machine(hc_document *document, const subsystem_entry *entry,
                                    const hc_subsystem *subsystem) {
    const hc_json *const *fields = entry->fields;
    const hc_json *own = fields[HC_KEY_MACHINE];
    bool changed = own || fields[HC_KEY_MODES] || fields[HC_KEY_FILE] || fields[HC_KEY_SWITCHING];
    if (!subsystem->machine || !changed) {
        return true;
    }
    size_t borrowed = document->arena->borrowed;
    hc_error error = hc_check_machine(subsystem, document->arena, document->diagnostic);
    document->arena->borrowed = borrowed;
    return hc_json_adopt(document, own ? own : entry->object, error);
}

// Reads the keys that the entry has. The rest of `subsystem` stays as it is.
static bool subsystem_read(hc_document *document, subsystem_entry *entry, hc_model_context *context,
                           hc_subsystem *subsystem) {
    static const char *const switchings[] = {"machine", "arbitrary", NULL};
    const hc_json *const *fields = entry->fields;
    unsigned switching = subsystem->switching;
    if (!subsystem_read_dynamics(document, entry, context, subsystem) ||
        (fields[HC_KEY_CONTRACT] &&
         !hc_read_contract(document, fields[HC_KEY_CONTRACT], context->clock.time, subsystem)) ||
        (fields[HC_KEY_MACHINE] &&
         !hc_read_machine(document, fields[HC_KEY_MACHINE], &subsystem->machine)) ||
        !hc_json_word(document, fields[HC_KEY_SWITCHING], switchings, &switching) ||
        !hc_json_number(document, fields[HC_KEY_DWELL], &subsystem->dwell)) {
        return false;
    }
    subsystem->switching = (hc_switching)switching;
    if (subsystem->dwell < 0) {
        return hc_json_unexpected(document, fields[HC_KEY_DWELL], "a time of 0 or more");
    }
    if (subsystem->dwell > 0 && context->clock.time != HC_CONTINUOUS_TIME) {
        return HC_JSON_FAIL(document, fields[HC_KEY_DWELL], "a dwell time needs continuous time");
    }
    if (subsystem->modes && subsystem->contract) {
        return HC_JSON_FAIL(document, entry->object,
                            "expected either linear modes or a contract, found both");
    }
    if (!subsystem->modes && !subsystem->contract && !subsystem->machine) {
        return HC_JSON_FAIL(document, entry->object,
                            "expected a system: \"A\", \"B\" and \"C\", or \"num\" and \"den\", or "
                            "\"D\", \"modes\", \"file\", \"contract\" or \"machine\"");
    }
    const hc_switching_keys keys = {fields[fields[HC_KEY_FILE] ? HC_KEY_FILE : HC_KEY_MODES],
                                    fields[HC_KEY_MACHINE], fields[HC_KEY_SWITCHING],
                                    fields[HC_KEY_DWELL]};
    return subsystem_check_machine(document, entry, subsystem) &&
           hc_read_sample_time(document, fields + HC_KEY_SAMPLE_TIME, entry->timing) &&
           hc_read_delay(document, fields[HC_KEY_DELAY], entry->timing) &&
           hc_read_misses(document, fields[HC_KEY_MISSES], entry->timing) &&
           hc_settle_timing(document, entry->timing, &context->clock, subsystem) &&
           hc_warn_of_idle_keys(document, keys, subsystem, context->has_integer_side);
}

// Follows "like" from `first` to a subsystem that needs no other, and reads them on the way back.
static bool subsystem_read_chain(hc_document *document, subsystem_entry *entries,
                                 hc_model_context *context, hc_subsystem *subsystems,
                                 uint32_t first) {
    uint32_t at = first;
    while (entries[at].fields[HC_KEY_LIKE] && !entries[entries[at].original].done) {
        entries[at].visited = true;
        subsystem_entry *original = &entries[entries[at].original];
        if (original->visited) {
            return HC_JSON_FAIL(document, entries[at].fields[HC_KEY_LIKE],
                                "\"like\" goes round in a cycle, back to \"%.60s\"",
                                subsystems[entries[at].original].name);
        }
        original->waiting = at;
        at = entries[at].original;
    }
    for (; !entries[first].done; at = entries[at].waiting) {
        subsystem_entry *entry = &entries[at];
        if (entry->fields[HC_KEY_LIKE]) {
            const char *name = subsystems[at].name;
            subsystems[at] = subsystems[entry->original];
            subsystems[at].name = name;
            entry->written = entries[entry->original].written;
            *entry->timing = *entries[entry->original].timing;
        }
        if (!subsystem_read(document, entry, context, &subsystems[at])) {
            return false;
        }
        entry->done = true;
    }
    return true;
}

// The subsystem's position, with underscores after it if another subsystem has that name.
static const char *subsystem_default_name(hc_document *document, const hc_name_index *index,
                                          uint32_t position) {
    for (size_t underscores = 0;; underscores++) {
        size_t capacity = sizeof "4294967295" + underscores;
        char *name = HC_JSON_TAKE(document, char, capacity);
        if (!name) {
            return NULL;
        }
        hc_append(name, capacity, "%u", position);
        memset(name + strlen(name), '_', underscores);
        if (!hc_names_slot(index, name)->name) {
            return name;
        }
    }
}

static bool subsystem_read_names(hc_document *document, subsystem_entry *entries,
                                 hc_subsystem *subsystems, uint32_t count) {
    hc_name_index index;
    if (!hc_names_open(&index, count, document->arena)) {
        return hc_json_out_of_memory(document);
    }
    for (uint32_t i = 0; i < count && document->error == HC_OK; i++) {
        const hc_json *name = entries[i].fields[HC_KEY_NAME];
        if (name) {
            subsystems[i].name = hc_names_define(document, &index, name, "subsystem", i);
        }
    }
    for (uint32_t i = 0; i < count && document->error == HC_OK; i++) {
        const hc_json *like = entries[i].fields[HC_KEY_LIKE];
        if (like && !hc_names_resolve(document, &index, like, "subsystem", &entries[i].original)) {
            return false;
        }
        if (!subsystems[i].name) {
            subsystems[i].name = subsystem_default_name(document, &index, i);
        }
    }
    return document->error == HC_OK;
}

static bool subsystem_read_all(hc_document *document, subsystem_entry *entries, uint32_t count,
                               const char *first_name, hc_model_context *context, hc_model *model) {
    hc_subsystem *subsystems = HC_JSON_TAKE(document, hc_subsystem, count);
    if (!subsystems) {
        return false;
    }
    model->subsystem_count = count;
    model->subsystems = subsystems;
    subsystems[0].name = first_name;
    for (uint32_t i = 0; i < count; i++) {
        subsystem_drop_blanks(&entries[i]);
        entries[i].timing = &context->timings[i];
    }
    bool done = subsystem_read_names(document, entries, subsystems, count);
    for (uint32_t i = 0; done && i < count; i++) {
        done = entries[i].done || subsystem_read_chain(document, entries, context, subsystems, i);
    }
    model->tick = context->clock.tick;
    for (uint32_t i = 0; done && i < count; i++) {
        done = hc_warn_of_idle_dwell(document, entries[i].fields[HC_KEY_DWELL], &subsystems[i],
                                     model->tick);
    }
    return done && (context->clock.is_stated || hc_warn_of_software_alone(document, model));
}

bool hc_read_subsystems(hc_document *document, const hc_json *list, hc_model_context *context,
                        hc_model *model) {
    static const char *const keys[] = {HC_SUBSYSTEM_KEYS, NULL};
    uint32_t count = 0;
    const hc_json *object = hc_json_some(document, list, HC_MAX_SUBSYSTEMS, "subsystems", &count);
    context->timings = object ? HC_JSON_BORROW(document, hc_timing, count) : NULL;
    size_t borrowed = document->arena->borrowed;
    subsystem_entry *entries =
        context->timings ? HC_JSON_BORROW(document, subsystem_entry, count) : NULL;
    for (uint32_t i = 0; entries && i < count; i++, object = hc_json_next(object)) {
        entries[i].object = object;
        if (!hc_json_fields(document, object, keys, 0, entries[i].fields)) {
            return false;
        }
    }
    bool done = entries && subsystem_read_all(document, entries, count, NULL, context, model);
    document->arena->borrowed = borrowed;
    return done;
}

bool hc_read_sole_subsystem(hc_document *document, const hc_json *const *fields,
                            hc_model_context *context, hc_model *model) {
    subsystem_entry entry = {.object = document->root};
    for (size_t i = 0; i < HC_KEY_SAMPLE_TIME; i++) {
        entry.fields[i] = fields[i];
    }
    context->timings = HC_JSON_BORROW(document, hc_timing, 1);
    return context->timings &&
           subsystem_read_all(document, &entry, 1, HC_SOLE_NAME, context, model);
}
