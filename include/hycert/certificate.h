// What is claimed, and the matrices that prove it, in the model's own coordinates.
// Matrices are full, symmetric and row-major. docs/mathematics.md has the inequalities.
#ifndef HYCERT_CERTIFICATE_H
#define HYCERT_CERTIFICATE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// A claim about the real signals: dissipativity for the supply rate W(d, z).
typedef enum hc_property {
    HC_PROPERTY_NONE = 0,
    HC_L2_GAIN,          // gain^2 d'd - z'z
    HC_STABILITY,        // 0, with d and z removed
    HC_INPUT_PASSIVITY,  // d'z - index d'd
    HC_OUTPUT_PASSIVITY, // d'z - index z'z
    HC_SUPPLY,           // hc_model.supply
    // With d = 0 the state falls as exp(-rate t), with rate > 0; or in discrete time as factor^k,
    // with factor < 1.
    HC_DECAY
} hc_property;

// A claim about the integer signals, for the supply rate W_d(mu, zeta).
typedef enum hc_discrete_property {
    HC_DISCRETE_NONE = 0,
    HC_DISCRETE_GAIN,  // gain^2 mu'mu - zeta'zeta
    HC_DISCRETE_SUPPLY // hc_discrete.supply
} hc_discrete_property;

// Subsystems that share one storage function. Their states, inputs and outputs are stacked
// in this order.
typedef struct hc_group {
    uint32_t count;
    const uint32_t *members; // [count] indices into hc_model.subsystems
} hc_group;

// The proof for one subsystem, or for one merged group.
typedef struct hc_part_proof {
    hc_group group;
    uint32_t states;
    // 1; or in discrete time one for each machine state (for a group, each combination of its
    // switched members' states, the last member's varying fastest); 0 for a contract.
    uint32_t storage_count;
    const double *P;  // [storage_count * states^2]
    uint32_t signals; // inputs + outputs; 0 for a contract
    const double *S;  // [signals^2], on (all inputs, all outputs)
    double scale;     // a contract's S is scale times its supply rate
    // With a dwell time or digital subsystems, P is a polynomial in the time since the last change
    // or tick, on each of this many pieces; otherwise 0. P then holds, for each mode that can occur
    // in rising order, or for each machine state, the degree * segments + 1 control points.
    uint32_t segments;
    uint32_t degree; // 3 for cubic pieces; 0 or 1 for linear ones
} hc_part_proof;

// The proof for one machine.
typedef struct hc_machine_proof {
    uint32_t subsystem;
    uint32_t level_count;
    const double *level; // [level_count], one for each machine state
    uint32_t signals;    // hc_machine.inputs + 1
    const double *R;     // [signals^2], on (u, p)
} hc_machine_proof;

// New coordinates for one subsystem's states: x = T xi. The proof's matrices are then about xi.
typedef struct hc_coordinates {
    uint32_t subsystem, states;
    const double *T; // [states^2]
    const double *L; // [states^2], near the inverse of T. It only helps the verifier to invert T.
} hc_coordinates;

// One term of the storage that subsystems share: 2 x_first' P x_second, or if they are the same
// subsystem x'P x. Unlike the other matrices, a P between two subsystems is not symmetric.
typedef struct hc_storage_block {
    uint32_t first, second; // subsystems
    uint32_t rows, cols;    // their states
    const double *P;        // [rows * cols]
} hc_storage_block;

// A machine of the proof's own, for a subsystem whose modes change at ticks. For each state of the
// subsystem's machine, some node must be able to follow every run of modes from that state.
typedef struct hc_proof_edge {
    uint32_t from, mode, to;
} hc_proof_edge;

typedef struct hc_proof_graph {
    uint32_t subsystem;
    uint32_t node_count, edge_count;
    const hc_proof_edge *edges; // [edge_count], by rising `from`
} hc_proof_graph;

// A way to write a model anew, such that the claim about the new one proves that about the old. An
// image links only those that it names. docs/proofs.md defines each.
typedef struct hc_recasting hc_recasting;

// Some subsystems' machines are replaced by `graphs`.
extern const hc_recasting hc_recast_graphs;

// Each slope contract becomes a delay line of `taps` ticks, and contracts on that. They are added
// after the model's subsystems, and have no names.
extern const hc_recasting hc_recast_slopes;

// Each slope contract that reads digital subsystems alone is worked out at a tick, and held. That
// adds two subsystems for each, after the model's.
extern const hc_recasting hc_recast_holds;

// Each of the wiring's `rows` passes through a state that follows it exactly, and is a subsystem
// after the model's.
extern const hc_recasting hc_recast_mirrors;

// Digital subsystems: the model becomes one between ticks, whose parts have cubic pieces on the
// `knots`, and one at a tick, whose supply rates are in `tick_parts`.
extern const hc_recasting hc_recast_sampled;

// Decay becomes the stability of a model that is slowed by the bound.
extern const hc_recasting hc_recast_decay;

// Each of `groups` becomes its first member, with the wires inside it substituted.
extern const hc_recasting hc_recast_groups;

// There is no contract, and all wires are substituted. There is one part, of all subsystems with
// modes, and its S is on (d, z). Its first member has all the states.
extern const hc_recasting hc_recast_whole_loop;

// Passivity with no feedthrough, after hc_recast_whole_loop: the states `pivots` give way to z.
extern const hc_recasting hc_recast_inverse;

// Nothing changes but the coordinates.
extern const hc_recasting hc_recast_coordinates;

// The storage is the sum of the `blocks`, and of the parts' own matrices where they have any. A
// subsystem without a part is substituted. A part's S is on what its modes do not share. After
// hc_recast_sampled, the blocks are on each subsystem's first states that no tick changes.
extern const hc_recasting hc_recast_coupled;

// What a proof needs beyond the paper's: its parts are then those of the recast model. Each
// recasting reads only the fields that it names above, and any may have coordinates.
typedef struct hc_recast {
    const hc_recasting *recasting;
    uint32_t coordinates_count;
    // [coordinates_count], by rising subsystem. They act after the recasting, but before
    // hc_recast_coupled.
    const hc_coordinates *coordinates;
    uint32_t reach; // within how many wires the search joined subsystems; it proves nothing
    uint32_t block_count;
    const hc_storage_block *blocks;  // [block_count]
    const struct hc_recast *earlier; // a recast that acts before this one, or NULL
    uint32_t graph_count;
    const hc_proof_graph *graphs; // [graph_count]
    uint32_t group_count;
    const hc_group *groups; // [group_count]
    uint32_t pivot_count;
    const uint32_t *pivots; // [pivot_count]
    uint32_t row_count;
    const uint32_t *rows; // [row_count], rising
    uint32_t taps;
    uint32_t knot_count;
    const double *knots; // [knot_count] times since the last tick, rising from 0 to the longest
    const hc_part_proof *tick_parts; // [hc_certificate.part_count]: only signals, S and scale count
} hc_recast;

typedef struct hc_certificate {
    hc_property property;
    double bound; // the gain, the passivity index, or the decay's rate or factor; otherwise unused
    uint32_t part_count;
    const hc_part_proof *parts; // [part_count]: each subsystem with modes or a contract, once
    hc_discrete_property discrete_property;
    double discrete_gain;
    uint32_t machine_count;
    const hc_machine_proof *machines; // [machine_count]: each machine, once
    const hc_recast *recast;          // or NULL, for a separable proof of the model as it is
} hc_certificate;

// The names used by files and the command line, such as "l2-gain"; NULL for none or unknown.
const char *hc_property_name(hc_property property);
const char *hc_discrete_property_name(hc_discrete_property property);

#ifdef __cplusplus
}
#endif

#endif
