// Dense matrices in long double, for the judge. Each is large, so keep it static.
#ifndef TESTS_SUPPORT_TABLE_H
#define TESTS_SUPPORT_TABLE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    TABLE_ORDER = 200
};

// A matrix, or a list of signals with one row each.
typedef struct table {
    uint32_t rows, cols;
    long double at[TABLE_ORDER][TABLE_ORDER];
} table;

void table_clear(table *cleared, uint32_t rows, uint32_t cols);

// Writes a row-major matrix with its corner at (row, column). NULL writes nothing.
void table_put(table *target, uint32_t row, uint32_t column, const double *values, uint32_t rows,
               uint32_t cols);

// Appends `count` rows of another table, from `first` on.
void table_append(table *target, const table *source, uint32_t first, uint32_t count);

// Appends rows of the identity.
void table_append_units(table *target, uint32_t first, uint32_t count);

// Appends the rows of left right.
void table_append_product(table *target, const table *left, const table *right);

// form <- form + weight R' theta R
void table_add_congruent(table *form, long double weight, const double *theta, const table *R);

// right <- left^-1 right, which spoils left.
void table_solve(table *left, table *right);

// Whether a symmetric matrix is positive definite. This spoils it.
bool table_is_definite(table *form);

#endif
