// The reader of model files. docs/model-format.md has the format.
#ifndef HC_READ_MODEL_FILE_H
#define HC_READ_MODEL_FILE_H

#include "hycert/model.h"
#include "json/json.h"

// Reads a JSON or MAT file's model into lasting memory from `arena`, and gives back all that it
// borrows. Every subsystem gets a name, and wirings are in compressed rows. This checks the file's
// syntax, names and shapes; hc_model_check does the rest. Returns HC_ERROR_ARGUMENT if the file is
// unreadable.
hc_error hc_read_model(const char *path, hc_arena *arena, hc_model *model,
                       hc_diagnostic *diagnostic);

// The same, and tells `reading` the named files, the warnings and whether the time was stated.
hc_error hc_read_model_with(const char *path, hc_arena *arena, hc_model *model, hc_reading *reading,
                            hc_diagnostic *diagnostic);

// hc_read_model for a file's bytes, which need no terminator. `name` is for messages. This opens no
// file, so a subsystem that names one is an error.
hc_error hc_parse_model(const char *name, const char *text, size_t length, hc_arena *arena,
                        hc_model *model, hc_diagnostic *diagnostic);

#endif
