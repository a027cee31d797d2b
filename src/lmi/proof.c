#include "lmi/proof.h"

#include <math.h>

static size_t proof_storage_numbers(const hc_part_proof *proof) {
    return hc_size_multiply(proof->storage_count, hc_size_multiply(proof->states, proof->states));
}

size_t hc_proofs_lay_out(const hc_network *network, hc_part_proof *proofs, const double *numbers) {
    size_t count = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        const hc_part *part = &network->parts[i];
        hc_part_proof *proof = &proofs[i];
        *proof = (hc_part_proof){.group = part->group,
                                 .states = part->shape.states,
                                 .storage_count = hc_part_storage_count(network, part),
                                 .signals = part->shape.inputs + part->shape.outputs,
                                 .segments = hc_part_segments(network, part)};
        proof->degree = proof->segments > 0 ? network->scope.degree : 0;
        if (numbers && !network->side.supplies[i].contract) {
            proof->P = numbers + count;
            proof->S = proof->P + proof_storage_numbers(proof);
        }
        count = hc_size_add(hc_size_add(count, proof_storage_numbers(proof)),
                            hc_size_multiply(proof->signals, proof->signals));
    }
    return count;
}

void hc_proof_read_storage(const hc_network *network, const hc_program *program, uint32_t index,
                           double *P) {
    const hc_part *part = &network->parts[index];
    const size_t n = part->shape.states;
    for (uint32_t k = 0; k < hc_part_storage_count(network, part); k++, P += n * n) {
        const uint32_t variable = hc_part_variable(network, part, k);
        for (size_t i = n; i-- > 0;) { // the first column holds the units until it is reached
            P[i * n] = 1 / hc_part_storage_unit(network, part, (uint32_t)i);
        }
        for (size_t i = n; i-- > 0;) {
            const double unit = P[i * n];
            for (size_t j = n; j-- > i;) {
                P[i * n + j] = hc_variable_value(program, variable, i, j) * unit * P[j * n];
                P[j * n + i] = P[i * n + j];
            }
        }
    }
}

void hc_proofs_read(const hc_network *network, const hc_program *program, hc_part_proof *proofs,
                    double *numbers) {
    hc_proofs_lay_out(network, proofs, numbers);
    for (uint32_t i = 0; i < network->part_count; i++) {
        const hc_supply *supply = &network->side.supplies[i];
        if (supply->contract) {
            proofs[i].scale = hc_variable_value(program, supply->variable, 0, 0) / supply->size;
        } else {
            hc_proof_read_storage(network, program, i, numbers + (proofs[i].P - numbers));
            hc_side_read_supply(&network->side, program, i, numbers + (proofs[i].S - numbers));
        }
    }
}

double hc_proof_bound(const hc_network *network, double objective) {
    switch (network->side.property) {
    case HC_L2_GAIN:
        return sqrt(fabs(objective)) * hc_scales_gain(network->scales);
    case HC_INPUT_PASSIVITY:
        return -objective * hc_scales_gain(network->scales);
    case HC_OUTPUT_PASSIVITY:
        return -objective / hc_scales_gain(network->scales);
    default:
        return 0;
    }
}

static void proof_set(const hc_program *program, uint32_t variable, size_t i, size_t j,
                      double value) {
    const size_t at = hc_packed_row(program->variables[variable].order, i) + j;
    hc_variable_entries(program, variable)[at] = (hc_real)(i == j ? value / 2 : value);
}

void hc_proof_write_storage(const hc_network *network, const hc_program *program, uint32_t index,
                            const double *P) {
    const hc_part *part = &network->parts[index];
    const uint32_t n = part->shape.states;
    for (uint32_t k = 0; k < hc_part_storage_count(network, part) * n; k++) {
        const uint32_t variable = hc_part_variable(network, part, k / n), i = k % n;
        const double unit = hc_part_storage_unit(network, part, i);
        for (uint32_t j = i; j < n; j++) {
            proof_set(program, variable, i, j,
                      P[(size_t)k * n + j] * unit * hc_part_storage_unit(network, part, j));
        }
    }
}

static void proof_write_supply(const hc_network *network, const hc_program *program, uint32_t index,
                               const hc_part_proof *proof) {
    const hc_supply *supply = &network->side.supplies[index];
    const uint32_t count = proof->signals;
    for (uint32_t a = 0; a < count; a++) {
        const double unit = hc_side_unit(&network->side, supply->element->signals[a]);
        for (uint32_t b = a; b < count; b++) {
            proof_set(program, supply->variable, a, b,
                      proof->S[a * count + b] * unit *
                          hc_side_unit(&network->side, supply->element->signals[b]));
        }
    }
    if (supply->contract) {
        proof_set(program, supply->variable, 0, 0, proof->scale * supply->size);
    }
}

void hc_proofs_write(const hc_network *network, const hc_program *program,
                     const hc_certificate *certificate) {
    for (uint32_t i = 0; i < network->part_count; i++) {
        hc_proof_write_storage(network, program, i, certificate->parts[i].P);
        proof_write_supply(network, program, i, &certificate->parts[i]);
    }
    if (program->objective != HC_NO_INDEX) {
        const double ratio = certificate->bound / hc_proof_bound(network, 1);
        proof_set(program, program->objective, 0, 0,
                  network->side.property == HC_L2_GAIN ? ratio * ratio : ratio);
    }
}
