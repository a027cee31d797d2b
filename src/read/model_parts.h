// The parts of a model file, each read from its JSON value.
#ifndef HC_READ_MODEL_PARTS_H
#define HC_READ_MODEL_PARTS_H

#include "read/matrix_value.h"

#define HC_MODE_KEYS "A", "B", "C", "D", "num", "den"

enum {
    HC_MODE_A,
    HC_MODE_B,
    HC_MODE_C,
    HC_MODE_D,
    HC_MODE_NUM,
    HC_MODE_DEN,
    HC_MODE_KEY_COUNT
};

// The shape of A, B, C or D, and the same in words.
hc_shape hc_mode_shape(const hc_subsystem *subsystem, size_t matrix);
extern const char *const hc_mode_meanings[];

// A file of one system holds these beside its own keys.
#define HC_SUBSYSTEM_KEYS                                                                          \
    "name", "like", "modes", "file", "machine", "switching", "contract", "dwell", HC_MODE_KEYS

enum {
    HC_KEY_NAME,
    HC_KEY_LIKE,
    HC_KEY_MODES,
    HC_KEY_FILE,
    HC_KEY_MACHINE,
    HC_KEY_SWITCHING,
    HC_KEY_CONTRACT,
    HC_KEY_DWELL,
    HC_KEY_MODE, // the first of HC_MODE_KEYS
    HC_SUBSYSTEM_KEY_COUNT = HC_KEY_MODE + HC_MODE_KEY_COUNT
};

#define HC_SOLE_NAME "system" // of the subsystem in a file of one system

// What the subsystems of one model share while they are read.
typedef struct hc_model_context {
    hc_time time;
    double sample_time;   // the first positive Ts that was met, or 0
    bool may_name_files;  // the document's name is its path
    uint64_t named_bytes; // of the files that were read so far
} hc_model_context;

// Sets the model's subsystems from the list "subsystems".
bool hc_read_subsystems(hc_document *document, const hc_json *list, hc_model_context *context,
                        hc_model *model);

// The same for a file of one system, from the values of HC_SUBSYSTEM_KEYS.
bool hc_read_sole_subsystem(hc_document *document, const hc_json *const *fields,
                            hc_model_context *context, hc_model *model);

// These set the subsystem's modes and sizes. The second reads one mode from the values of
// HC_MODE_KEYS in `object`; if the subsystem has a mode already, that supplies the matrices that
// are blank. The third reads the MAT file that `value` names.
bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem);
bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *fields,
                       hc_subsystem *subsystem);
bool hc_read_named_file(hc_document *document, const hc_json *value, hc_model_context *context,
                        hc_subsystem *subsystem);

// Realises num / den with one input, one output and `states` states.
bool hc_read_transfer_function(hc_document *document, const hc_json *num, const hc_json *den,
                               hc_mode *mode, uint32_t *states);

// Sets the subsystem's contract and sizes.
bool hc_read_contract(hc_document *document, const hc_json *object, hc_subsystem *subsystem);

bool hc_read_machine(hc_document *document, const hc_json *object, const hc_machine **machine);

// An integer, or a list of them.
bool hc_read_letters(hc_document *document, const hc_json *value, hc_alphabet *letters);

#endif
