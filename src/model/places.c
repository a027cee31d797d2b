#include "model/places.h"

#include "base/text.h"

#include <string.h>

enum {
    PLACE_NAME_BYTES = HC_NAME_BYTES - 5, // less the quotes and the dots
    PLACE_GROUP_NAMES = 3
};

static void place_append(char *text, size_t capacity, const char *name, uint32_t number,
                         const char *quote) {
    if (!name) {
        hc_append(text, capacity, "%u", (unsigned)number);
        return;
    }
    char shown[PLACE_NAME_BYTES] = "";
    hc_append(shown, sizeof shown, "%s", name);
    size_t length = 0;
    for (; shown[length]; length++) {
        if ((unsigned char)shown[length] < ' ' || shown[length] == '\x7f') {
            shown[length] = '?'; // a message is one line
        }
    }
    hc_append(text, capacity, "%s%s%s%s", quote, shown, name[length] ? "..." : "", quote);
}

void hc_append_name(char *text, size_t capacity, const hc_model *model, uint32_t subsystem) {
    bool known = subsystem < model->subsystem_count;
    place_append(text, capacity, known ? model->subsystems[subsystem].name : NULL, subsystem, "\"");
}

void hc_append_bare_name(char *text, size_t capacity, const hc_model *model, uint32_t subsystem) {
    bool known = subsystem < model->subsystem_count;
    place_append(text, capacity, known ? model->subsystems[subsystem].name : NULL, subsystem, "");
}

void hc_append_state(char *text, size_t capacity, const hc_machine *machine, uint32_t state) {
    place_append(text, capacity, machine->state_names ? machine->state_names[state] : NULL, state,
                 "\"");
}

void hc_append_group(char *text, size_t capacity, const hc_model *model, hc_group group) {
    hc_append(text, capacity, "subsystem%s", group.count == 1 ? "" : "s");
    for (uint32_t i = 0; i < group.count; i++) {
        hc_append(text, capacity, "%s", i == 0 ? " " : " + ");
        if (i == PLACE_GROUP_NAMES) {
            hc_append(text, capacity, "%u more", (unsigned)(group.count - i));
            return;
        }
        hc_append_name(text, capacity, model, group.members[i]);
    }
}

hc_error hc_blame_subsystem(hc_diagnostic *diagnostic, hc_error error, const hc_model *model,
                            uint32_t subsystem) {
    if (HC_MESSAGES && diagnostic && error != HC_ERROR_WORKSPACE) {
        char text[HC_MESSAGE_BYTES] = "";
        hc_append_group(text, sizeof text, model, (hc_group){1, &subsystem});
        hc_append(text, sizeof text, ": %s", diagnostic->message);
        memcpy(diagnostic->message, text, sizeof text);
    }
    return error;
}
