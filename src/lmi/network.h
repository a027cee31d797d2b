// The real side of a model as a block program, and the way back from its unknowns to a proof.
#ifndef HC_LMI_NETWORK_H
#define HC_LMI_NETWORK_H

#include "lmi/partition.h"
#include "lmi/scales.h"
#include "lmi/side.h"
#include "model/switching.h"

// A subsystem or a merged group.
typedef struct hc_part {
    hc_group group;
    hc_group_shape shape;  // all 0 for a contract
    double dwell;          // that a proof can use, or 0
    uint32_t storage;      // its first variable
    float weight;          // after a failure, of its multipliers against the largest
    float inflow, outflow; // see hc_network_partner
    bool blamed;           // it has no storage function even by itself
} hc_part;

// Which inequalities a program has.
typedef enum hc_scope_kind {
    HC_SCOPE_NETWORK, // all; a part's are tagged with its number
    HC_SCOPE_ALONE,   // one part's, with w = 0 and S = 0; they are tagged with their moves
    HC_SCOPE_MODE,    // the same, for one move under one storage matrix
    HC_SCOPE_FIXED,   // one part's, under a known S
    HC_SCOPE_PART,    // one part's, with S unknown
    HC_SCOPE_WIRING   // the fronts and the contracts
} hc_scope_kind;

typedef struct hc_scope {
    hc_scope_kind kind;
    uint32_t part, move;
    const double *supply;     // the known S
    uint32_t segments;        // of each dwell time, or 0 for one common storage matrix
    uint32_t degree;          // of those pieces: 3, or 0 for linear ones
    double margin;            // see hc_options
    bool explicit_positivity; // state P > 0 even where hc_network_implies_positivity
} hc_scope;

typedef struct hc_network {
    const hc_model *model;
    const hc_moves *moves;
    const hc_scales *scales;
    uint32_t part_count;
    hc_part *parts;
    hc_side side;
    bool has_contracts, has_dwell;
    bool has_clock; // see lmi/sampled.h
    hc_scope scope;
} hc_network;

// An exhausted arena gives HC_ERROR_WORKSPACE, with no diagnostic.
hc_error hc_network_open(hc_network *network, const hc_scales *scales,
                         const hc_partition *partition, bool single_front, hc_arena *arena,
                         hc_diagnostic *diagnostic);

// The same, with the request's blocks and its choice of a single front.
hc_error hc_network_open_with(hc_network *network, const hc_scales *scales,
                              const hc_partition *partition, hc_split_request request,
                              hc_arena *arena, hc_diagnostic *diagnostic);

// The hc_emitter of a network's scope.
void hc_network_emit(hc_builder *builder, void *context);

// Two of its pieces: a part's storage variables, and every part's inequalities but for those that
// follow a clock.
void hc_network_add_storage(hc_network *network, uint32_t index, hc_builder *builder);
void hc_network_add_parts(hc_network *network, hc_builder *builder);

// Whether the scope's other inequalities make the storage fall along every motion with d = 0.
// Then either all their solutions have P > 0 or none has, and P > 0 is left out.
bool hc_network_implies_positivity(const hc_network *network);

// A part's segments, and its storage matrices, in the current scope.
uint32_t hc_part_segments(const hc_network *network, const hc_part *part);
uint32_t hc_part_storage_count(const hc_network *network, const hc_part *part);

// The control points of one of its modes or machine states.
uint32_t hc_part_point_count(const hc_network *network, const hc_part *part);

// Where positivity is implied, whether the verifier still tests this storage matrix.
bool hc_part_tests_storage(const hc_network *network, const hc_part *part, uint32_t storage);

// The variable of a storage matrix, numbered as in hc_part_proof.
uint32_t hc_part_variable(const hc_network *network, const hc_part *part, uint32_t storage);

// The unit of a part's state in its storage matrices: P_ij is the variable's over q_i q_j.
double hc_part_storage_unit(const hc_network *network, const hc_part *part, uint32_t state);

// Adds the inequalities of a part with modes.
void hc_part_emit(const hc_network *network, uint32_t index, hc_builder *builder);

// Some of them, for a part whose storage follows a clock: P > 0, unless that is implied; the flow
// of a move on the piece from control point `first`; and a tick between two control points.
void hc_part_add_positivity(const hc_network *network, uint32_t index, hc_builder *builder);
void hc_part_add_piece(const hc_network *network, uint32_t index, uint32_t move, uint32_t first,
                       double length, hc_builder *builder);
void hc_part_add_tick(const hc_network *network, uint32_t index, uint32_t move, uint32_t before,
                      uint32_t after, hc_builder *builder);

#endif
