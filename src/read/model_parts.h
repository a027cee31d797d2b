// The parts of a model file, each read from its JSON value.
#ifndef HC_READ_MODEL_PARTS_H
#define HC_READ_MODEL_PARTS_H

#include "read/timing_value.h"
#include "read/written_mode.h"

// A file of one system holds these beside its own keys.
#define HC_SUBSYSTEM_KEYS                                                                          \
    "name", "like", "modes", "file", "machine", "switching", "contract", "dwell", "delay",         \
        "misses", HC_MODE_KEYS, HC_SAMPLE_TIME_KEYS

enum {
    HC_KEY_NAME,
    HC_KEY_LIKE,
    HC_KEY_MODES,
    HC_KEY_FILE,
    HC_KEY_MACHINE,
    HC_KEY_SWITCHING,
    HC_KEY_CONTRACT,
    HC_KEY_DWELL,
    HC_KEY_DELAY,
    HC_KEY_MISSES,
    HC_KEY_MODE,                                          // the first of HC_MODE_KEYS
    HC_KEY_SAMPLE_TIME = HC_KEY_MODE + HC_MODE_KEY_COUNT, // the first of HC_SAMPLE_TIME_KEYS
    HC_SUBSYSTEM_KEY_COUNT = HC_KEY_SAMPLE_TIME + HC_SAMPLE_TIME_KEY_COUNT
};

// What the subsystems of one model share while they are read.
typedef struct hc_model_context {
    hc_model_clock clock;
    hc_timing *timings; // of each subsystem, in borrowed memory
    bool has_integer_side;
    bool may_name_files;  // the document's name is its path
    uint64_t named_bytes; // of the files that were read so far
} hc_model_context;

// Sets the model's subsystems from the list "subsystems".
bool hc_read_subsystems(hc_document *document, const hc_json *list, hc_model_context *context,
                        hc_model *model);

// The same for a file of one system, from the values of HC_SUBSYSTEM_KEYS. The sample time
// among them is the model's.
bool hc_read_sole_subsystem(hc_document *document, const hc_json *const *fields,
                            hc_model_context *context, hc_model *model);

// Sets the subsystem's modes and sizes from the MAT file that `value` names, `written` to the last
// of them, and `time` to the file's.
bool hc_read_named_file(hc_document *document, const hc_json *value, hc_model_context *context,
                        hc_subsystem *subsystem, hc_written_mode *written, hc_sample_time *time);

// Sets the subsystem's contract, what more is known of it, and its sizes.
bool hc_read_contract(hc_document *document, const hc_json *object, hc_time time,
                      hc_subsystem *subsystem);

bool hc_read_machine(hc_document *document, const hc_json *object, const hc_machine **machine);

// An integer, or a list of them.
bool hc_read_letters(hc_document *document, const hc_json *value, hc_alphabet *letters);

#endif
