// Coupled storage as a block program: the network of recast/coupled.h, with the shared storage's
// growth in its fronts.
#ifndef HC_LMI_COUPLED_H
#define HC_LMI_COUPLED_H

#include "lmi/network.h"
#include "recast/coupled.h"

typedef struct hc_coupled_shape {
    uint32_t reach;        // at least 1
    bool own_storage;      // parts keep storage for their machines' states and their dwell times
    bool single_front;     // do not split
    const hc_model *ticks; // or NULL. Every subsystem then keeps a part: see lmi/sampled.h
} hc_coupled_shape;

// The blocks of one front, as one matrix on the states of their subsystems.
typedef struct hc_shared_front {
    hc_pattern pattern; // each block's places in turn, by rows
    uint32_t subsystem_count;
    uint32_t *subsystems;
    uint32_t variable;
    uint32_t omega; // on the states in its separator, for the storage's positivity
} hc_shared_front;

// It must not move once it is open. The caller sets network.scope's segments and margin.
typedef struct hc_coupled {
    const hc_scales *original; // of the model before it was recast
    hc_coupled_model recast;
    hc_scales scales;
    hc_network network;
    uint32_t block_count;
    hc_storage_block *blocks; // [block_count], with no numbers
    hc_shared_front *fronts;  // [network.side.split.front_count]
    double *rate;             // [recast.state_count], as in hc_scales
    bool *is_state;           // [recast.model.wiring.cols]
    double decay;             // at which the storage can be expected to fall
    bool has_own_storage;
    bool is_complete; // no greater reach adds a block
} hc_coupled;

// `scales` need not be balanced yet. Of the partition, only the groups count that keep storage of
// their own. An exhausted arena gives HC_ERROR_WORKSPACE, with no diagnostic.
hc_error hc_coupled_open(hc_coupled *coupled, const hc_scales *scales,
                         const hc_partition *partition, hc_coupled_shape shape, hc_arena *arena,
                         hc_diagnostic *diagnostic);

// Takes its units from the original's, once those are balanced.
void hc_coupled_set_units(hc_coupled *coupled);

// The hc_emitter. Where hc_network_implies_positivity, that is left to the verifier: if it refuses
// one point's storage (hc_verifier_failed_recast), then every point's is indefinite.
void hc_coupled_emit(hc_builder *builder, void *context);

// Two of its pieces: the variables of the fronts with the objective, and their inequalities.
void hc_coupled_add_variables(hc_coupled *coupled, hc_builder *builder);
void hc_coupled_add_fronts(hc_coupled *coupled, hc_builder *builder);

// As hc_proofs_lay_out, with blocks[block_count] too.
size_t hc_coupled_lay_out(const hc_coupled *coupled, hc_part_proof *proofs,
                          hc_storage_block *blocks, const double *numbers);

// As hc_proofs_read. The bound is hc_proof_bound's, of coupled->network.
void hc_coupled_read(const hc_coupled *coupled, const hc_program *program, hc_part_proof *proofs,
                     hc_storage_block *blocks, double *numbers);

#endif
