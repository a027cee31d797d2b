#include "admm/operator.h"

#include "admm/pattern.h"

hc_operator hc_operator_of(const hc_program *program, const hc_lmi *lmi, hc_pace *pace,
                           hc_real *work) {
    const hc_term *terms = program->terms + lmi->first_term;
    return (hc_operator){pace,
                         lmi->order,
                         lmi->left_rows,
                         lmi->rows,
                         program->state + lmi->at,
                         terms,
                         terms + lmi->term_count,
                         program->patterns,
                         work,
                         program->constant,
                         (hc_real)lmi->weight};
}

size_t hc_operator_work(const hc_program *program, const hc_lmi *lmi) {
    const size_t n = lmi->order;
    size_t widest = n;
    for (uint32_t t = lmi->first_term; t < lmi->first_term + lmi->term_count; t++) {
        widest = hc_size_max(widest, program->terms[t].matrix ? program->terms[t].rows : 0);
    }
    return hc_size_add(hc_size_multiply(widest, widest), hc_size_multiply(lmi->left_rows, 2 * n));
}

// The multiple of the identity that X is, in a term that has no matrix variable.
static hc_real operator_multiple(const hc_operator *map, const hc_term *term, const hc_real *x) {
    return term->variable == HC_NO_INDEX ? map->constant : 2 * x[term->at];
}

// F = L'T + T'L, where T stacks weight X R for all terms.
void hc_operator_apply(const hc_operator *map, const hc_real *x, hc_real *packed) {
    hc_pace *pace = map->pace;
    const size_t n = map->n;
    hc_real *T = map->work, *square = T + map->left_rows * n;
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        const size_t k = term->rows;
        const hc_real *R = map->rows + term->right * n;
        const hc_real weight = (hc_real)term->weight;
        hc_real *own = T + term->left * n;
        if (hc_term_pattern(map, term)) {
            map->patterns->steps->multiply(map, term, x, square, own);
        } else if (term->matrix) {
            if (hc_due(pace, hc_move_flops(k, k))) {
                pace->kernels->unpack(k, x + term->at, 2, square);
            }
            hc_multiply_dense(pace, k, n, k, weight, square, R, own, 0);
        } else if (hc_due(pace, hc_move_flops(k, n))) {
            pace->kernels->combine(k * n, weight * operator_multiple(map, term, x), R, 0, R, 0, R,
                                   own);
        }
    }
    hc_multiply_dense(pace, n, n, map->left_rows, 1, map->rows, T, square, HC_TRANSPOSED);
    if (hc_due(pace, hc_move_flops(n, n))) {
        pace->kernels->pack(n, 1, square, false, packed);
    }
}

// Each term gets 2 weight (R M L' + L M R').
void hc_operator_adjoint(const hc_operator *map, const hc_real *packed, hc_real *gradient) {
    hc_pace *pace = map->pace;
    const size_t n = map->n, left = map->left_rows;
    hc_real *LM = map->work, *ML = LM + left * n, *square = ML + left * n;
    if (hc_due(pace, hc_move_flops(n, n))) {
        pace->kernels->unpack(n, packed, 1, square);
    }
    hc_multiply_dense(pace, left, n, n, 1, map->rows, square, LM, 0);
    if (hc_due(pace, hc_move_flops(left, n))) {
        pace->kernels->transpose(left, n, LM, n, ML, left);
    }
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        const size_t k = term->rows;
        const hc_real *R = map->rows + term->right * n;
        const hc_real weight = 2 * (hc_real)term->weight * map->weight;
        if (hc_term_pattern(map, term)) {
            map->patterns->steps->gather(map, term, LM, ML, square, gradient);
        } else if (term->matrix) {
            hc_multiply(pace,
                        &(hc_product){
                            k, k, n, 1, {R, n, 1}, ML + term->left, left, square, k, false, false});
            if (hc_due(pace, hc_move_flops(k, k))) {
                pace->kernels->pack(k, weight, square, true, gradient + term->at);
            }
        } else if (term->variable != HC_NO_INDEX && hc_due(pace, hc_move_flops(k, n))) {
            gradient[term->at] += 2 * weight * pace->kernels->dot(k * n, LM + term->left * n, R);
        }
    }
}

void hc_operator_derivative(const hc_operator *map, size_t p, size_t q, hc_real weight,
                            hc_real *row) {
    const size_t n = map->n;
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        const hc_real *L = map->rows + term->left * n, *R = map->rows + term->right * n;
        const hc_real scale = weight * (hc_real)term->weight;
        hc_real *entry = row + term->at;
        if (hc_term_pattern(map, term)) {
            map->patterns->steps->derivative(map, term, p, q, scale, entry);
            continue;
        }
        for (size_t i = 0; term->variable != HC_NO_INDEX && i < term->rows; i++) {
            const hc_real Lp = scale * L[i * n + p], Lq = scale * L[i * n + q];
            const hc_real Rp = scale * R[i * n + p], Rq = scale * R[i * n + q];
            for (size_t j = i; j < (term->matrix ? term->rows : i + 1); j++) {
                *entry +=
                    Lp * R[j * n + q] + Rq * L[j * n + p] + Rp * L[j * n + q] + Lq * R[j * n + p];
                entry += term->matrix;
            }
        }
    }
}

// The largest of `least` and each |X_ii| |L_i| |R_i|.
static hc_real operator_largest_part(const hc_operator *map, const hc_term *term, const hc_real *x,
                                     hc_real least) {
    const hc_kernels *kernels = map->pace->kernels;
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n;
    for (size_t e = 0; e < (pattern ? pattern->count : term->rows); e++) {
        const size_t i = pattern ? pattern->places[e].row : e;
        if (pattern && pattern->places[e].column != i) {
            continue;
        }
        const size_t at = term->at + (pattern ? e : hc_packed_row(term->rows, i) + i);
        const hc_real entry = hc_abs(term->matrix ? 2 * x[at] : operator_multiple(map, term, x));
        const hc_real *L = map->rows + (term->left + i) * n, *R = map->rows + (term->right + i) * n;
        const hc_real size = entry * kernels->dot(n, L, L);
        least = hc_max(least, L == R ? size : hc_sqrt(size * entry * kernels->dot(n, R, R)));
    }
    return least;
}

hc_strain hc_operator_strain(const hc_operator *map, const hc_real *x) {
    const size_t n = map->n;
    hc_strain strain = {0, 0, 0};
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        const hc_real *L = map->rows + term->left * n, *R = map->rows + term->right * n;
        const hc_real left = map->pace->kernels->dot(term->rows * n, L, L);
        const hc_real right = L == R ? left : map->pace->kernels->dot(term->rows * n, R, R);
        strain.growth = hc_max(strain.growth, hc_sqrt(left) * hc_sqrt(right) / (hc_real)term->rows);
        strain.constant += term->variable == HC_NO_INDEX ? hc_sqrt(left) * hc_sqrt(right) : 0;
        strain.cancellation = operator_largest_part(map, term, x, strain.cancellation);
    }
    return strain;
}

hc_strain hc_strain_max(hc_strain a, hc_strain b) {
    return (hc_strain){hc_max(a.growth, b.growth), hc_max(a.cancellation, b.cancellation),
                       hc_max(a.constant, b.constant)};
}
