// Eigenvalues of an operator that is known only by its action, by Arnoldi's method.
#ifndef HC_WITNESS_KRYLOV_H
#define HC_WITNESS_KRYLOV_H

#include "witness/dense.h"
#include "witness/pause.h"

typedef struct hc_linear_map {
    void (*act)(void *context, const hc_complex *in, hc_complex *out);
    void *context;
    uint32_t order;
} hc_linear_map;

typedef struct hc_krylov {
    hc_toolkit *kit;
    hc_complex *basis;      // [(steps + 1) * order]
    hc_complex *hessenberg; // [steps^2]
    uint32_t count;
    hc_complex *values; // [count] the result
    hc_bookmark arnoldi;
    struct {
        hc_bookmark place;
        uint32_t end, sweeps;
        double norm;
    } qr;
} hc_krylov;

// Room for this many steps, and this many entries in the basis.
void hc_krylov_lay_out(hc_krylov *krylov, uint32_t steps, size_t entries, hc_room *room);

// Writes up to `steps` Ritz values; none after an overflow. With as many steps as the order they
// are the distinct eigenvalues; with fewer, the outermost come out best.
hc_done hc_ritz_values(hc_krylov *krylov, const hc_linear_map *map, uint32_t steps);

// After that, for the operator G^H G: the norm of G, from below.
double hc_ritz_norm(const hc_krylov *krylov);

#endif
