// Witnesses for models that a test writes as text.
#ifndef TESTS_SUPPORT_WITNESSED_H
#define TESTS_SUPPORT_WITNESSED_H

#include "base/text.h"
#include "hycert/witness.h"

// How the text of a model with subsystems starts.
#define MODEL_HEAD "{'format': 'hycert-model/1', "

// cmocka's set-up and tear-down for a group. Whatever is returned below lasts until the next model.
int witnessed_open(void **state);
int witnessed_close(void **state);

// Adds to a model's text, as printf would. Single quotes stand for double ones.
void witnessed_write(const char *format, ...) HC_PRINTF(1);

// Reads the text written so far, and starts anew.
const hc_model *witnessed_model(void);

const hc_model *witnessed_file(const char *path);

size_t witnessed_bytes(const hc_model *model, const hc_witness_options *options);

// Searches in a workspace of exactly the size asked for, and fails unless the kind is this.
const hc_witness *witnessed(const hc_model *model, hc_witness_kind kind);
const hc_witness *witnessed_with(const hc_model *model, const hc_witness_options *options,
                                 hc_witness_kind kind);

// The same, of whatever kind.
const hc_witness *witnessed_any(const hc_model *model, const hc_witness_options *options);

// Fails unless `value` is at most `truth`, and within the relative `slack` of it.
void assert_just_below(double value, double truth, double slack);

// Each is stable, and they grow when they take turns for a quarter of a cycle.
#define TWISTING_MODES                                                                             \
    "'modes': [{'A': [[-0.1, 1], [-10, -0.1]], 'B': [[1], [0]], 'C': [[1, 0]]},"                   \
    "          {'A': [[-0.1, 10], [-1, -0.1]], 'B': [[1], [0]], 'C': [[1, 0]]}]"

#endif
