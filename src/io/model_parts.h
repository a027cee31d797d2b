// The parts of a model file, each read from its JSON value.
#ifndef HC_IO_MODEL_PARTS_H
#define HC_IO_MODEL_PARTS_H

#include "io/json.h"
#include "model/check.h"

// A file of one system holds these beside its own keys.
#define HC_SUBSYSTEM_KEYS                                                                          \
    "name", "like", "modes", "A", "B", "C", "D", "machine", "switching", "contract", "dwell"

enum {
    HC_KEY_NAME,
    HC_KEY_LIKE,
    HC_KEY_MODES,
    HC_KEY_A,
    HC_KEY_B,
    HC_KEY_C,
    HC_KEY_D,
    HC_KEY_MACHINE,
    HC_KEY_SWITCHING,
    HC_KEY_CONTRACT,
    HC_KEY_DWELL,
    HC_SUBSYSTEM_KEY_COUNT
};

// Sets the model's subsystems from the list "subsystems".
bool hc_read_subsystems(hc_document *document, const hc_json *list, hc_model *model);

// The same for a file of one system, from the values of HC_SUBSYSTEM_KEYS.
bool hc_read_sole_subsystem(hc_document *document, const hc_json *const *fields, hc_model *model);

// These set the subsystem's modes and sizes. The second reads one mode from the values of A, B, C
// and D in `object`; if the subsystem has a mode already, that supplies those that are NULL.
bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem);
bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *matrices,
                       hc_subsystem *subsystem);

// Sets the subsystem's contract and sizes.
bool hc_read_contract(hc_document *document, const hc_json *object, hc_subsystem *subsystem);

bool hc_read_machine(hc_document *document, const hc_json *object, const hc_machine **machine);

// An integer, or a list of them.
bool hc_read_letters(hc_document *document, const hc_json *value, hc_alphabet *letters);

#endif
