#include "admm/compact.h"

#include <string.h>

enum {
    COMPACT_HALVES_A_REAL = sizeof(hc_real) / sizeof(uint16_t)
};

static void compact_place_lmi(hc_program *program, hc_lmi *lmi) {
    const size_t halves = HC_LMI_ITERATES * hc_packed_size(lmi->order);
    lmi->at = program->state_reals;
    program->state_reals += (size_t)lmi->rows * lmi->order +
                            (halves + COMPACT_HALVES_A_REAL - 1) / COMPACT_HALVES_A_REAL;
}

// Nodes are factored in order. So a leaf is built on into the memory of the later ones.
void hc_program_compact(hc_program *program) {
    if (HC_FLOAT32 || hc_size_add(program->state_reals, program->factor_reals) > SIZE_MAX / 8) {
        return;
    }
    program->is_compact = true;
    program->state_reals = program->factor_reals = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        compact_place_lmi(program, &program->lmis[k]);
    }
    size_t next = 0;
    for (hc_node *node = program->nodes; node < program->nodes + program->node_count; node++) {
        node->vectors = program->state_reals;
        node->factor = next;
        program->state_reals += (size_t)HC_NODE_VECTORS * node->order;
        program->factor_reals = hc_size_max(program->factor_reals, next + hc_factor_reals(node));
        next += hc_factor_reals(node) - hc_factor_spared(program, node);
    }
}

void hc_factor_narrow(const hc_node *node, hc_real *factor) {
    const size_t head = hc_factor_head(node);
    unsigned char *to = (unsigned char *)factor;
    for (const hc_real *from = factor; from != factor + head; from++, to += sizeof(float)) {
        const float entry = (float)*from;
        memcpy(to, &entry, sizeof entry);
    }
    memmove(factor + head - head / 2, factor + head,
            (hc_factor_reals(node) - head) * sizeof *factor);
}

// A row starts with the reciprocal of its pivot, and every row has an entry after that.
void hc_narrow_forward(const hc_node *node, const void *factor, hc_real *b) {
    const float *entry = factor;
    const hc_real *const end = b + node->order;
    for (const hc_real *const last = b + node->pivots; b != last; b++) {
        const hc_real solved = *b *= (hc_real)*entry++;
        hc_real *later = b + 1;
        do {
            *later -= solved * (hc_real)*entry++;
        } while (++later != end);
    }
}

void hc_narrow_backward(const hc_node *node, const void *factor, hc_real *b) {
    const float *row = (const float *)factor + hc_factor_head(node);
    const hc_real *const end = b + node->order;
    for (size_t i = node->pivots; i-- > 0;) {
        row -= node->order - i;
        const float *entry = row + 1;
        const hc_real *later = b + i + 1;
        hc_real sum = b[i];
        do {
            sum -= *later * (hc_real)*entry++;
        } while (++later != end);
        b[i] = (hc_real)row[0] * sum;
    }
}

static inline hc_real compact_real_of(uint32_t bits) {
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return (hc_real)value;
}

void hc_halves_load(size_t count, const void *halves, hc_real *reals) {
    const uint16_t *half = halves;
    for (const hc_real *const end = reals + count; reals != end; reals++) {
        *reals = compact_real_of((uint32_t)*half++ << 16);
    }
}

void hc_halves_store(size_t count, hc_real *reals, void *halves) {
    uint16_t *half = halves;
    for (const hc_real *const end = reals + count; reals != end; reals++) {
        const float value = (float)*reals;
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        bits = (bits + 0x8000) & 0xFFFF0000; // to the nearest
        *half++ = (uint16_t)(bits >> 16);
        *reals = compact_real_of(bits);
    }
}
