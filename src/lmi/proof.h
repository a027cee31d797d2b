// Between the unknowns of a network's program and the numbers of a certificate.
#ifndef HC_LMI_PROOF_H
#define HC_LMI_PROOF_H

#include "lmi/network.h"

// Gives proofs[part_count] the shapes of the current scope, and returns how many numbers they
// take. Those go in `numbers`, unless it is NULL.
size_t hc_proofs_lay_out(const hc_network *network, hc_part_proof *proofs, const double *numbers);

// Writes a part's storage matrices to P, in the model's units.
void hc_proof_read_storage(const hc_network *network, const hc_program *program, uint32_t index,
                           double *P);

// Lays out the proofs in `numbers`, and fills them from a program of the whole network.
void hc_proofs_read(const hc_network *network, const hc_program *program, hc_part_proof *proofs,
                    double *numbers);

// The gain or the index that an objective stands for.
double hc_proof_bound(const hc_network *network, double objective);

// The reverse of hc_proof_read_storage.
void hc_proof_write_storage(const hc_network *network, const hc_program *program, uint32_t index,
                            const double *P);

// Sets the unknowns from a certificate of the same shapes, but for the separators' matrices.
void hc_proofs_write(const hc_network *network, const hc_program *program,
                     const hc_certificate *certificate);

#endif
