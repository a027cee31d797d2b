// Written by hycert 0.1.0. Compile this file, or include it in one source.
// To include it in others too, define MACHINES_DECLARATIONS_ONLY there first.
#ifdef __has_include
#if __has_include("hycert.h")
#include "hycert.h" // the amalgamation
#endif
#endif
#ifndef HYCERT_HYCERT_H
#include "hycert/hycert.h"
#endif

// The sizes hold for this version of hycert, and for pointers of up to 64 bits.
#define MACHINES_DOUBLE_WORKSPACE_BYTES 9968
#define MACHINES_FLOAT32_WORKSPACE_BYTES 9440
#if defined(HC_FLOAT32) && HC_FLOAT32
#define MACHINES_WORKSPACE_BYTES MACHINES_FLOAT32_WORKSPACE_BYTES
#else
#define MACHINES_WORKSPACE_BYTES MACHINES_DOUBLE_WORKSPACE_BYTES
#endif
#define MACHINES_VERIFIER_BYTES 3832

#ifdef __cplusplus
extern "C" {
#endif
extern const hc_model machines_model;
extern const hc_certificate machines_certificate;
// Sets the options that the workspace was sized for, and leaves the others.
void machines_set_options(hc_options *options);
#ifdef __cplusplus
}
#endif

#ifndef MACHINES_DECLARATIONS_ONLY

static const hc_machine machines_machine_0[] = {{
    .state_count = 2, .inputs = 1, .transition_count = 4, 
    .state_names = (const char *const[]){"left0", "left1"},
    .transitions = (const hc_transition[]){
        {.from = 0, .to = 1, .input = (const int32_t[]){1}, .output = 1},
        {.from = 1, .to = 1, .input = (const int32_t[]){1}, .output = 1},
        {.from = 0, .to = 0, .input = (const int32_t[]){0}, .output = 0},
        {.from = 1, .to = 0, .input = (const int32_t[]){0}, .output = 1},
    },
}};

static const hc_machine machines_machine_1[] = {{
    .state_count = 3, .inputs = 1, .transition_count = 6, 
    .state_names = (const char *const[]){"left0", "left1", "left2"},
    .transitions = (const hc_transition[]){
        {.from = 0, .to = 2, .input = (const int32_t[]){1}, .output = 1},
        {.from = 1, .to = 2, .input = (const int32_t[]){1}, .output = 1},
        {.from = 2, .to = 2, .input = (const int32_t[]){1}, .output = 1},
        {.from = 0, .to = 0, .input = (const int32_t[]){0}, .output = 0},
        {.from = 1, .to = 0, .input = (const int32_t[]){0}, .output = 1},
        {.from = 2, .to = 1, .input = (const int32_t[]){0}, .output = 1},
    },
}};

static const hc_subsystem machines_subsystems_0[] = {
    {.name = "hold0", 
     .machine = machines_machine_0, },
    {.name = "hold1", 
     .machine = machines_machine_1, },
};

static const uint32_t machines_row_start_2[] = {
    0,
};

static const double machines_wiring_3[] = {
    0x1p+0, 0x1p+0, 0x1p+0,
};

static const uint32_t machines_row_start_4[] = {
    0, 1, 2, 3,
};

static const uint32_t machines_columns_5[] = {
    2, 0, 1,
};

static const hc_discrete machines_discrete_0[] = {{
    .wiring = {.rows = 3, .cols = 3, .values = machines_wiring_3, .row_start = machines_row_start_4, .columns = machines_columns_5, },
    .inputs = 1, .outputs = 1, 
    .alphabets = (const hc_alphabet[]){
        {.count = 2, .letters = (const int32_t[]){0, 1}, },
    },
}};

const hc_model machines_model = {
    .time = HC_CONTINUOUS_TIME, .subsystem_count = 2, .subsystems = machines_subsystems_0, 
    .wiring = {.rows = 0, .cols = 0, .row_start = machines_row_start_2, },
    .discrete = machines_discrete_0, 
};

void machines_set_options(hc_options *options) {
    options->property = HC_PROPERTY_NONE;
    options->discrete_property = HC_DISCRETE_GAIN;
    options->merge_count = 0;
    options->merge_automatically = false;
    options->segment_limit = 128;
    options->anytime = true;
}

static const double machines_level_6[] = {
    0x0p+0, 0x1.80652c2daf411p+1,
};

static const double machines_R_7[] = {
    0x1.802b3ba5f38bfp+2, 0x1.cf843ddda8766p-10, 0x1.cf843ddda8766p-10, -0x1.80607b3b3d9f5p+1,
};

static const double machines_level_8[] = {
    0x0p+0, 0x1.0021b451fd18cp+0, 0x1.00242b6feffd4p+1,
};

static const double machines_R_9[] = {
    0x1.8018071b945ebp+1, 0x1.cfe7d5a2af788p-12, 0x1.cfe7d5a2af788p-12, -0x1.001d01a5536f5p+0,
};

static const hc_machine_proof machines_machine_proofs_0[] = {
    {.subsystem = 0, .level_count = 2, .level = machines_level_6, .signals = 2, .R = machines_R_7, },
    {.subsystem = 1, .level_count = 3, .level = machines_level_8, .signals = 2, .R = machines_R_9, },
};

const hc_certificate machines_certificate = {
    .property = HC_PROPERTY_NONE,
    .discrete_property = HC_DISCRETE_GAIN,
    .discrete_gain = 0x1.39b22cf53ebc7p+1 /* 2.45075 */, .machine_count = 2, .machines = machines_machine_proofs_0, 
};

#endif
