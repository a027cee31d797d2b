// Written by hycert 0.1.0. Compile this file, or include it in one source.
// To include it in others too, define PLANT_DECLARATIONS_ONLY there first.
#ifdef __has_include
#if __has_include("hycert.h")
#include "hycert.h" // the amalgamation
#endif
#endif
#ifndef HYCERT_HYCERT_H
#include "hycert/hycert.h"
#endif

// The sizes hold for this version of hycert, and for pointers of up to 64 bits.
#define PLANT_DOUBLE_WORKSPACE_BYTES 235808
#define PLANT_FLOAT32_WORKSPACE_BYTES 170624
#if defined(HC_FLOAT32) && HC_FLOAT32
#define PLANT_WORKSPACE_BYTES PLANT_FLOAT32_WORKSPACE_BYTES
#else
#define PLANT_WORKSPACE_BYTES PLANT_DOUBLE_WORKSPACE_BYTES
#endif
#define PLANT_VERIFIER_BYTES 1752

#ifdef __cplusplus
extern "C" {
#endif
extern const hc_model plant_model;
extern const hc_certificate plant_certificate;
// Sets the options that the workspace was sized for, and leaves the others.
void plant_set_options(hc_options *options);
#ifdef __cplusplus
}
#endif

#ifndef PLANT_DECLARATIONS_ONLY

static const double plant_A_1[] = {
    0x1p+0,
};

static const double plant_B_2[] = {
    0x1p+0,
};

static const double plant_C_3[] = {
    0x1p+0,
};

static const hc_mode plant_modes_0[] = {
    {.A = plant_A_1, .B = plant_B_2, .C = plant_C_3, },
};

static const double plant_A_5[] = {
    -0x1.aaaaaaaaaaaabp+2,
};

static const double plant_B_6[] = {
    0x1p+0,
};

static const double plant_C_7[] = {
    -0x1.faaaaaaaaaaabp+5,
};

static const double plant_D_8[] = {
    0x1.4p+3,
};

static const hc_mode plant_modes_4[] = {
    {.A = plant_A_5, .B = plant_B_6, .C = plant_C_7, .D = plant_D_8, },
};

static const double plant_supply_9[] = {
    -0x0p+0, 0x1.999999999999ap-5, 0x1.999999999999ap-5, -0x1p+0,
};

static const double plant_A_11[] = {
    -0x1p+0,
};

static const double plant_B_12[] = {
    0x1p+0,
};

static const double plant_C_13[] = {
    0x1p+0,
};

static const double plant_D_14[] = {
    0x1p-1,
};

static const double plant_A_15[] = {
    -0x1.8p+1,
};

static const double plant_B_16[] = {
    0x1p+1,
};

static const double plant_C_17[] = {
    0x1p+0,
};

static const double plant_D_18[] = {
    0x1p-1,
};

static const hc_mode plant_modes_10[] = {
    {.A = plant_A_11, .B = plant_B_12, .C = plant_C_13, .D = plant_D_14, },
    {.A = plant_A_15, .B = plant_B_16, .C = plant_C_17, .D = plant_D_18, },
};

static const hc_subsystem plant_subsystems_0[] = {
    {.name = "plant", .states = 1, .inputs = 1, .outputs = 1, .mode_count = 1, 
     .modes = plant_modes_0, },
    {.name = "controller", .states = 1, .inputs = 1, .outputs = 1, .mode_count = 1, 
     .modes = plant_modes_4, },
    {.name = "limiter", .inputs = 1, .outputs = 1, 
     .contract = plant_supply_9, },
    {.name = "filter", .states = 1, .inputs = 1, .outputs = 1, .mode_count = 2, 
     .modes = plant_modes_10, .dwell = 0x1p+1 /* 2 */, },
};

static const double plant_wiring_19[] = {
    -0x1p+0, 0x1p+0, 0x1p+2, 0x1p+0,
    0x1p+0, 0x1p+0, 0x1p+0,
};

static const uint32_t plant_row_start_20[] = {
    0, 2, 3, 4, 5, 7,
};

static const uint32_t plant_columns_21[] = {
    1, 4, 0, 0, 2, 3, 4,
};

static const double plant_supply_22[] = {
    0x1p+2, 0x0p+0, 0x0p+0, -0x1p+0,
};

const hc_model plant_model = {
    .time = HC_CONTINUOUS_TIME, .subsystem_count = 4, .subsystems = plant_subsystems_0, 
    .wiring = {.rows = 5, .cols = 5, .values = plant_wiring_19, .row_start = plant_row_start_20, .columns = plant_columns_21, },
    .inputs = 1, .outputs = 1, .supply = plant_supply_22, 
};

static const uint32_t plant_members_23[] = {
    0, 1,
};

void plant_set_options(hc_options *options) {
    static const hc_group merges[] = {
        {.count = 2, .members = plant_members_23, }, 
    };
    options->merges = merges;
    options->property = HC_L2_GAIN;
    options->discrete_property = HC_DISCRETE_NONE;
    options->merge_count = 1;
    options->merge_automatically = false;
    options->segment_limit = 128;
    options->anytime = true;
}

static const double plant_P_24[] = {
    0x1.0efc1c0f2804fp+3, -0x1.ba62ba433fe0cp+3, -0x1.ba62ba433fe0cp+3, 0x1.9ca09c3c726c9p+4,
};

static const double plant_S_25[] = {
    0x1.71d2e0437dd1fp-4, -0x1.10af69df30adfp+1, 0x1.0d50b90295f95p+3, 0x1.7a00ed406f723p-3,
    -0x1.10af69df30adfp+1, 0x1.065d585a47096p+2, -0x1.33f630bfa87eap+4, 0x1.43f1ab05ee46cp-2,
    0x1.0d50b90295f95p+3, -0x1.33f630bfa87eap+4, 0x1.5e669e850c1e4p+6, -0x1.0294e77aa68c8p+0,
    0x1.7a00ed406f723p-3, 0x1.43f1ab05ee46cp-2, -0x1.0294e77aa68c8p+0, 0x1.a51d3a3cc0ff4p-5,
};

static const uint32_t plant_members_26[] = {
    2,
};

static const uint32_t plant_members_27[] = {
    3,
};

static const double plant_P_28[] = {
    0x1.cfa6e2c9c7edp+3, 0x1.99eb535c6eee8p+3, 0x1.710f2386e492dp+3, 0x1.0f07699fea6f7p+3,
    0x1.7a222787ee3b3p+3, 0x1.e9532c0cb8efcp+3,
};

static const double plant_S_29[] = {
    0x1.2999c7c6ead2bp+4, -0x1.ae84f71df46e7p-1, -0x1.ae84f71df46e7p-1, -0x1.c8b44b763bd62p+2,
};

static const hc_part_proof plant_parts_0[] = {
    {.group = {.count = 2, .members = plant_members_23, }, 
     .states = 2, .storage_count = 1, .P = plant_P_24, .signals = 4, .S = plant_S_25, },
    {.group = {.count = 1, .members = plant_members_26, }, .scale = 0x1.15a018f76365ap+5 /* 34.7032 */, 
     },
    {.group = {.count = 1, .members = plant_members_27, }, .segments = 2, 
     .states = 1, .storage_count = 6, .P = plant_P_28, .signals = 2, .S = plant_S_29, },
};

const hc_certificate plant_certificate = {
    .property = HC_L2_GAIN,
    .discrete_property = HC_DISCRETE_NONE,
    .bound = 0x1.266fc1498c2aep+0 /* 1.15014 */, .part_count = 3, .parts = plant_parts_0, 
};

#endif
