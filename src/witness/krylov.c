#include "witness/krylov.h"

#include <float.h>

enum {
    KRYLOV_SWEEPS = 60, // for one eigenvalue
    KRYLOV_ODD_SHIFT_PERIOD = 10
};

void hc_krylov_lay_out(hc_krylov *krylov, uint32_t steps, size_t entries, hc_room *room) {
    krylov->basis = HC_ROOM(room, hc_complex, entries);
    krylov->hessenberg = HC_ROOM(room, hc_complex, (size_t)steps * steps);
    krylov->values = HC_ROOM(room, hc_complex, steps);
}

// Makes vector k + 1 of the basis orthonormal to the earlier ones, by two passes of Gram and
// Schmidt, and fills column k of the Hessenberg matrix. False if nothing new is left of it.
static bool krylov_extend(hc_krylov *krylov, size_t n, uint32_t steps, uint32_t k) {
    hc_complex *next = krylov->basis + (k + 1) * n;
    hc_complex *column = krylov->hessenberg + k;
    double length = 1, kept = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i <= k; i++) {
            hc_complex share = hc_cvector_dot(krylov->basis + i * n, next, n);
            hc_cvector_add(next, hc_cscale(share, -1), krylov->basis + i * n, n);
            column[i * steps] = hc_cadd(column[i * steps], hc_cscale(share, length));
        }
        kept = hc_cvector_normalise(next, n);
        length *= kept;
    }
    krylov->kit->work += 16.0 * (double)n * (k + 2);
    if (k + 1 < steps) {
        column[(k + 1) * steps].re = length;
    }
    return kept > 0.5;
}

static hc_complex krylov_root(hc_complex a) {
    double larger = sqrt((hc_cabs(a) + fabs(a.re)) / 2);
    double smaller = larger > 0 ? a.im / (2 * larger) : 0;
    return a.re >= 0 ? (hc_complex){larger, smaller} : (hc_complex){smaller, larger};
}

// The eigenvalue of [a b; c d] that is nearer to d.
static hc_complex krylov_shift(const hc_complex *corner, uint32_t stride) {
    hc_complex d = corner[stride + 1];
    hc_complex half = hc_cscale(hc_csub(corner[0], d), 0.5);
    hc_complex product = hc_cmul(corner[1], corner[stride]);
    hc_complex root = krylov_root(hc_cadd(hc_cmul(half, half), product));
    hc_complex sum = hc_cadd(half, root), difference = hc_csub(half, root);
    hc_complex larger = hc_csize(sum) > hc_csize(difference) ? sum : difference;
    return isnormal(hc_csize(larger)) ? hc_csub(d, hc_cmul(product, hc_cinverse(larger))) : d;
}

// (x, y) <- (c x + s y, conj(c) y - conj(s) x) on `count` pairs.
static void krylov_rotate(hc_complex *x, hc_complex *y, uint32_t count, uint32_t stride,
                          hc_complex c, hc_complex s) {
    for (uint32_t i = 0; i < count * stride; i += stride) {
        hc_complex first = hc_cadd(hc_cmul(c, x[i]), hc_cmul(s, y[i]));
        y[i] = hc_csub(hc_cmul(hc_conj(c), y[i]), hc_cmul(hc_conj(s), x[i]));
        x[i] = first;
    }
}

// One implicit QR step on the block of order n that starts at H.
static void krylov_sweep(hc_complex *H, uint32_t n, uint32_t stride, hc_complex shift) {
    for (uint32_t k = 0; k + 1 < n; k++) {
        uint32_t left = k > 0 ? k - 1 : 0;
        hc_complex *top = &H[k * stride + left];
        hc_complex pair[2] = {k > 0 ? top[0] : hc_csub(top[0], shift), top[stride]};
        if (hc_cvector_normalise(pair, 2) == 0) {
            return;
        }
        krylov_rotate(top, top + stride, n - left, 1, hc_conj(pair[0]), hc_conj(pair[1]));
        if (k > 0) {
            top[stride] = (hc_complex){0, 0};
        }
        krylov_rotate(H + k, H + k + 1, hc_fewer(k + 3, n), stride, pair[0], pair[1]);
    }
}

// Where the unreduced block that ends before row `end` starts, in a matrix of norm 1.
static uint32_t krylov_block_start(const hc_complex *H, uint32_t stride, uint32_t end) {
    uint32_t k = end - 1;
    while (k > 0 && hc_csize(H[k * stride + k - 1]) > DBL_EPSILON / 16) {
        k--;
    }
    return k;
}

// Takes an eigenvalue off the end of the Hessenberg matrix, or makes one sweep towards it.
static void krylov_deflate(hc_krylov *krylov, uint32_t stride) {
    hc_complex *H = krylov->hessenberg;
    const uint32_t end = krylov->qr.end, first = krylov_block_start(H, stride, end);
    if (first + 1 == end || ++krylov->qr.sweeps > KRYLOV_SWEEPS) {
        krylov->values[end - 1] = hc_cscale(H[(end - 1) * (stride + 1)], krylov->qr.norm);
        krylov->qr.end--;
        krylov->qr.sweeps = 0;
        return;
    }
    const hc_complex *corner = &H[(end - 2) * (stride + 1)];
    hc_complex shift = krylov_shift(corner, stride);
    shift.re += krylov->qr.sweeps % KRYLOV_ODD_SHIFT_PERIOD == 0 ? hc_csize(corner[stride]) : 0;
    krylov_sweep(&H[first * (stride + 1)], end - first, stride, shift);
    krylov->kit->work += 16.0 * (end - first + 2) * (end - first + 2);
}

static hc_done krylov_eigenvalues(hc_krylov *krylov, uint32_t stride) {
    HC_BEGIN(krylov->qr.place);
    krylov->qr.norm = hc_cvector_normalise(krylov->hessenberg, (size_t)krylov->count * stride);
    krylov->count = isfinite(krylov->qr.norm) ? krylov->count : 0;
    for (krylov->qr.end = krylov->count; krylov->qr.end > 0;) {
        HC_PAUSE(krylov->kit);
        krylov_deflate(krylov, stride);
    }
    HC_END;
}

hc_done hc_ritz_values(hc_krylov *krylov, const hc_linear_map *map, uint32_t steps) {
    const size_t n = map->order;
    steps = hc_fewer(steps, map->order);
    HC_BEGIN(krylov->arnoldi);
    // The same start every time, so that equal operators get equal values.
    hc_cvector_draw(krylov->basis, n, &(hc_toolkit){.random = 1});
    hc_cvector_normalise(krylov->basis, n);
    hc_cvector_clear(krylov->hessenberg, (size_t)steps * steps);
    for (krylov->count = 0; krylov->count < steps;) {
        HC_PAUSE(krylov->kit);
        const uint32_t k = krylov->count++;
        map->act(map->context, krylov->basis + k * n, krylov->basis + (k + 1) * n);
        if (!krylov_extend(krylov, n, steps, k)) {
            break;
        }
    }
    HC_AWAIT(krylov_eigenvalues(krylov, steps));
    HC_END;
}

double hc_ritz_norm(const hc_krylov *krylov) {
    double largest = 0;
    for (uint32_t i = 0; i < krylov->count; i++) {
        largest = fmax(largest, krylov->values[i].re);
    }
    return sqrt(largest);
}
