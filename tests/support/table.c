#include "table.h"

#include "harness.h"

#include <math.h>
#include <string.h>

static long double *append_row(table *target) {
    assert_true(target->rows < TABLE_ORDER && target->cols <= TABLE_ORDER);
    return memset(target->at[target->rows++], 0, target->cols * sizeof(long double));
}

void table_clear(table *cleared, uint32_t rows, uint32_t cols) {
    cleared->rows = 0;
    cleared->cols = cols;
    while (cleared->rows < rows) {
        append_row(cleared);
    }
}

void table_put(table *target, uint32_t row, uint32_t column, const double *values, uint32_t rows,
               uint32_t cols) {
    for (uint32_t i = 0; values && i < rows * cols; i++) {
        target->at[row + i / cols][column + i % cols] = (long double)values[i];
    }
}

void table_append(table *target, const table *source, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        memcpy(append_row(target), source->at[first + i], target->cols * sizeof(long double));
    }
}

void table_append_units(table *target, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        append_row(target)[first + i] = 1;
    }
}

static void add_row(long double *sum, long double factor, const long double *row, uint32_t cols) {
    for (uint32_t j = 0; factor != 0 && j < cols; j++) {
        sum[j] += factor * row[j];
    }
}

void table_append_product(table *target, const table *left, const table *right) {
    for (uint32_t i = 0; i < left->rows; i++) {
        long double *sum = append_row(target);
        for (uint32_t k = 0; k < left->cols; k++) {
            add_row(sum, left->at[i][k], right->at[k], right->cols);
        }
    }
}

static void exchange_rows(table *matrix, uint32_t a, uint32_t b) {
    for (uint32_t j = 0; j < matrix->cols; j++) {
        const long double kept = matrix->at[a][j];
        matrix->at[a][j] = matrix->at[b][j];
        matrix->at[b][j] = kept;
    }
}

// Gauss and Jordan.
void table_solve(table *left, table *right) {
    for (uint32_t k = 0; k < left->rows; k++) {
        uint32_t best = k;
        for (uint32_t i = k + 1; i < left->rows; i++) {
            best = fabsl(left->at[i][k]) > fabsl(left->at[best][k]) ? i : best;
        }
        exchange_rows(left, k, best);
        exchange_rows(right, k, best);
        for (uint32_t i = 0; i < left->rows; i++) {
            const long double factor = i == k ? 0 : -left->at[i][k] / left->at[k][k];
            add_row(left->at[i], factor, left->at[k], left->cols);
            add_row(right->at[i], factor, right->at[k], right->cols);
        }
    }
    for (uint32_t k = 0; k < left->rows * right->cols; k++) {
        right->at[k / right->cols][k % right->cols] /= left->at[k / right->cols][k / right->cols];
    }
}

bool table_is_definite(table *form) {
    for (uint32_t k = 0; k < form->rows; k++) {
        if (!(form->at[k][k] > 0)) {
            return false;
        }
        for (uint32_t i = k + 1; i < form->rows; i++) {
            const long double factor = form->at[i][k] / form->at[k][k];
            for (uint32_t j = k + 1; factor != 0 && j <= i; j++) {
                form->at[i][j] -= factor * form->at[j][k];
            }
        }
    }
    return true;
}

void table_add_congruent(table *form, long double weight, const double *theta, const table *R) {
    for (uint32_t ab = 0; ab < R->rows * R->rows; ab++) {
        for (uint32_t i = 0; i < R->cols; i++) {
            const long double left = weight * (long double)theta[ab] * R->at[ab / R->rows][i];
            for (uint32_t j = 0; left != 0 && j < R->cols; j++) {
                form->at[i][j] += left * R->at[ab % R->rows][j];
            }
        }
    }
}
