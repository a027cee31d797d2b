// Each kernel, its counterparts in BLAS and LAPACK, and the sizes to time them at.
#include "jobs.h"

#include <string.h>

#if HC_FLOAT32
#define BLAS(name) s##name##_
#else
#define BLAS(name) d##name##_
#endif

// Fortran takes everything by address, and the lengths of its strings last.
void BLAS(gemm)(const char *, const char *, const int *, const int *, const int *, const hc_real *,
                const hc_real *, const int *, const hc_real *, const int *, const hc_real *,
                hc_real *, const int *, size_t, size_t);
void BLAS(potrf)(const char *, const int *, hc_real *, const int *, int *, size_t);
void BLAS(syev)(const char *, const char *, const int *, hc_real *, const int *, hc_real *,
                hc_real *, const int *, int *, size_t, size_t);
void BLAS(syevd)(const char *, const char *, const int *, hc_real *, const int *, hc_real *,
                 hc_real *, const int *, int *, const int *, int *, size_t, size_t);

size_t job_room(size_t n) {
    const size_t largest_gram = n <= 64 ? hc_packed_size(2 * hc_packed_size(n)) : 0;
    return 2 * n * n + 64 * n + 64 + largest_gram + hc_cholesky_work(n);
}

static void restore_full(const job *j) {
    memcpy(j->output, j->input, j->n * j->n * sizeof *j->output);
}

static void restore_packed(const job *j) {
    memcpy(j->output, j->packed, hc_packed_size(j->n) * sizeof *j->output);
}

static void restore_vector(const job *j) {
    memcpy(j->output, j->input, j->n * sizeof *j->output);
}

static void restore_rows(const job *j) {
    restore_packed(j);
    memcpy(j->work, j->input, j->k * j->n * sizeof *j->work);
}

static void own_product(const job *j) {
    const size_t n = j->n;
    j->kernels->product(n, n, j->k, 1, &(hc_view){j->input, j->k, 1}, j->input, n, false, j->output,
                        n);
}

static void peer_product(const job *j) {
    const int n = (int)j->n, k = (int)j->k;
    const hc_real one = 1, zero = 0;
    BLAS(gemm)("N", "N", &n, &n, &k, &one, j->input, &n, j->input, &k, &zero, j->output, &n, 1, 1);
}

static void own_cholesky(const job *j) {
    hc_pace pace = hc_unpaced(j->kernels);
    hc_cholesky(&pace, j->n, j->k, NULL, j->output, j->work);
}

static void peer_cholesky(const job *j, const char *triangle) {
    const int n = (int)j->n;
    int info = 0;
    BLAS(potrf)(triangle, &n, j->output, &n, &info, 1);
}

static void peer_lower_cholesky(const job *j) {
    peer_cholesky(j, "L");
}

static void peer_upper_cholesky(const job *j) {
    peer_cholesky(j, "U");
}

static void own_eigen(const job *j) {
    hc_pace pace = hc_unpaced(j->kernels);
    hc_eigen(&pace, j->n, j->output, j->work, j->work + j->n);
}

static void peer_eigen_by_qr(const job *j) {
    const int n = (int)j->n, room = (int)job_room(j->n) - n;
    int info = 0;
    BLAS(syev)("V", "L", &n, j->output, &n, j->work, j->work + n, &room, &info, 1, 1);
}

static void peer_eigen_by_halves(const job *j) {
    int integers[1024];
    const int n = (int)j->n, room = (int)job_room(j->n) - n, integer_room = 1024;
    int info = 0;
    BLAS(syevd)
    ("V", "L", &n, j->output, &n, j->work, j->work + n, &room, integers, &integer_room, &info, 1,
     1);
}

static void own_solve(const job *j) {
    j->kernels->forward(j->n, j->k, j->factor, j->output);
    j->kernels->backward(j->n, j->k, j->factor, j->output);
}

static void own_gram(const job *j) {
    const size_t n = j->n, column = j->k == n ? 0 : hc_packed_size(n);
    const hc_tile tile = {column + hc_packed_size(j->k), 0, column, n, j->k, 0, n};
    const hc_kronecker pairs[] = {{j->input, j->factor}, {j->packed, j->input}};
    j->kernels->gram(&tile, 1, 2, pairs, n, j->output);
}

static void own_append_rows(const job *j) {
    j->kernels->append_rows(j->n, 0, j->n, j->k, j->work, j->output);
}

static void own_pack(const job *j) {
    j->kernels->pack(j->n, 1, j->input, false, j->output);
}

static void own_unpack(const job *j) {
    j->kernels->unpack(j->n, j->packed, 1, j->output);
}

static void own_transpose(const job *j) {
    j->kernels->transpose(j->n, j->k, j->input, j->k, j->output, j->n);
}

static double product_flops(double n, double k) {
    return 2 * n * n * k;
}

static double cholesky_flops(double n, double k) {
    return (n * n * n - (n - k) * (n - k) * (n - k)) / 3;
}

static double eigen_flops(double n, double k) {
    return 9 * n * n * k;
}

static double solve_flops(double n, double k) {
    return 2 * k * (2 * n - k);
}

// Eight multiply-adds an entry.
static double gram_flops(double n, double k) {
    const double rows = n * (n + 1) / 2;
    return 8 * rows * (k < n ? k * (k + 1) : rows + 1);
}

// clang-format off
#define ORDERS {4, 4}, {8, 8}, {10, 10}, {14, 14}, {16, 16}, {24, 24}, {28, 28}, {32, 32}, \
               {48, 48}, {64, 64}, {96, 96}, {128, 128}
#define SIZES(...) (const unsigned short[][2]){__VA_ARGS__, {0, 0}}
// clang-format on

const subject subjects[] = {
    {"product", "n x k times k x n, beside gemm", product_flops, .own = {own_product, NULL},
     .peers = {{peer_product, NULL}}, SIZES(ORDERS)},
    {"cholesky", "order n, beside the faster triangle of potrf", cholesky_flops,
     .own = {own_cholesky, restore_packed},
     .peers = {{peer_lower_cholesky, restore_full}, {peer_upper_cholesky, restore_full}},
     SIZES(ORDERS)},
    {"eigen", "values and vectors, beside the faster of syev and syevd", eigen_flops,
     .own = {own_eigen, restore_full},
     .peers = {{peer_eigen_by_qr, restore_full}, {peer_eigen_by_halves, restore_full}},
     SIZES(ORDERS)},
    {"large", "as cholesky", cholesky_flops, .own = {own_cholesky, restore_packed},
     .peers = {{peer_lower_cholesky, restore_full}, {peer_upper_cholesky, restore_full}},
     SIZES({250, 250}, {500, 500}, {1500, 1500}, {4000, 4000})},
    {"partial", "k pivots of a Cholesky factor of order n", cholesky_flops,
     .own = {own_cholesky, restore_packed}, .sizes = SIZES({56, 56}, {62, 62}, {65, 55})},
    {"solve", "forward and backward with k pivots of order n", solve_flops,
     .own = {own_solve, restore_vector},
     .sizes = SIZES({10, 10}, {14, 14}, {56, 56}, {62, 62}, {65, 55}, {1500, 1500})},
    {"gram", "two Kronecker pairs of size n x k", gram_flops, .own = {own_gram, NULL},
     .sizes = SIZES({4, 4}, {10, 4}, {10, 10}, {16, 16}, {20, 20}, {48, 48}, {55, 55})},
    {"append", "k rows into a QR factor of order n", product_flops,
     .own = {own_append_rows, restore_rows}, .sizes = SIZES({14, 8}, {65, 8}, {250, 8}, {1500, 8})},
    {"pack", "order n", NULL, .own = {own_pack, NULL},
     .sizes = SIZES({4, 4}, {10, 10}, {14, 14}, {28, 28})},
    {"unpack", "order n", NULL, .own = {own_unpack, NULL},
     .sizes = SIZES({4, 4}, {10, 10}, {14, 14}, {28, 28})},
    {"transpose", "n x k", NULL, .own = {own_transpose, NULL},
     .sizes = SIZES({4, 4}, {14, 14}, {28, 14})},
    {0},
};
