// SDPA's problem is to minimise c'x with F_1 x_1 + ... + F_m x_m - F_0 semidefinite. Here x lists
// the variables' upper triangles by rows, or their patterns' places. Solvers refuse an F_i of 0, so
// such unknowns are left out, and a first walk that writes nothing counts the others.
#include "export/sdpa_file.h"

#include "base/text.h"
#include "io/decimal.h"

#include <math.h>

// A variable's terms, as a list through `next` in the order of their blocks.
typedef struct sdpa_use {
    uint32_t next, block;
} sdpa_use;

// Where a program has its nonzeros, and where its variables occur.
typedef struct sdpa_index {
    const hc_sdpa_program *source;
    size_t *first_row; // [lmi_count], in `start`
    size_t *start;     // [all rows + 1], in `columns`
    uint32_t *columns;
    uint32_t *head; // [variable_count]: 1 + a term, or 0
    sdpa_use *uses; // [term_count]
    uint32_t first_block;
    size_t objective; // its number in x, or 0
} sdpa_index;

typedef struct sdpa_writer {
    FILE *file; // NULL while counting
    size_t unknowns;
    bool overflows;
    // One block of one F_i: its packed entries, and a list of those that were touched.
    double *sum;
    bool *is_listed;
    hc_pattern_place *list;
    size_t list_count;
} sdpa_writer;

// Returns the number of nonzeros, and lists them if there is room already.
static size_t sdpa_list_nonzeros(const sdpa_index *index) {
    const hc_program *program = &index->source->program;
    size_t row = 0, count = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        const hc_lmi *lmi = &program->lmis[k];
        const hc_real *entry = program->state + lmi->at;
        index->first_row[k] = row;
        for (uint32_t i = 0; i < lmi->rows; i++) {
            for (uint32_t p = 0; p < lmi->order; p++, entry++) {
                if (*entry != 0 && index->columns) {
                    index->columns[count] = p;
                }
                count += *entry != 0;
            }
            index->start[++row] = count;
        }
    }
    return count;
}

static bool sdpa_open_index(sdpa_index *index, hc_arena *arena) {
    const hc_program *program = &index->source->program;
    size_t rows = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        rows += program->lmis[k].rows;
    }
    index->first_row = HC_TAKE(arena, size_t, program->lmi_count);
    index->start = HC_TAKE(arena, size_t, rows + 1);
    index->head = HC_TAKE(arena, uint32_t, program->variable_count);
    index->uses = HC_TAKE(arena, sdpa_use, program->term_count);
    index->columns = index->uses ? HC_TAKE(arena, uint32_t, sdpa_list_nonzeros(index)) : NULL;
    if (!index->columns) {
        return false;
    }
    sdpa_list_nonzeros(index);
    for (uint32_t k = program->lmi_count; k-- > 0;) {
        const hc_lmi *lmi = &program->lmis[k];
        for (uint32_t t = lmi->first_term; t < lmi->first_term + lmi->term_count; t++) {
            const uint32_t variable = program->terms[t].variable;
            if (variable != HC_NO_INDEX) {
                index->uses[t] = (sdpa_use){index->head[variable], k};
                index->head[variable] = t + 1;
            }
        }
    }
    return true;
}

static size_t sdpa_at(hc_pattern_place place) {
    return hc_size_packed(place.column) + place.row;
}

static void sdpa_add(sdpa_writer *writer, uint32_t p, uint32_t q, double value) {
    const hc_pattern_place place = {p < q ? p : q, p < q ? q : p};
    const size_t at = sdpa_at(place);
    if (!writer->is_listed[at]) {
        writer->is_listed[at] = true;
        writer->list[writer->list_count++] = place;
    }
    writer->sum[at] += value;
}

// Adds weight (a'b + b'a), for two rows of a block.
static void sdpa_add_rows(sdpa_writer *writer, const sdpa_index *index, uint32_t block, size_t a,
                          size_t b, double weight) {
    const hc_program *program = &index->source->program;
    const hc_real *rows = program->state + program->lmis[block].at;
    const size_t n = program->lmis[block].order, *start = index->start + index->first_row[block];
    for (size_t i = start[a]; i < start[a + 1]; i++) {
        for (size_t j = start[b]; j < start[b + 1]; j++) {
            const uint32_t p = index->columns[i], q = index->columns[j];
            const double product = (double)rows[a * n + p] * (double)rows[b * n + q];
            sdpa_add(writer, p, q, (p == q ? 2 : 1) * weight * product);
        }
    }
}

// Adds sign times a term with X = I, or for a matrix variable with ones at a place and its mirror.
static void sdpa_add_term(sdpa_writer *writer, const sdpa_index *index, uint32_t block,
                          const hc_term *term, hc_pattern_place place, double sign) {
    const double weight = sign * (double)term->weight;
    const size_t L = term->left, R = term->right;
    for (size_t k = 0; !term->matrix && k < term->rows; k++) {
        sdpa_add_rows(writer, index, block, L + k, R + k, weight);
    }
    if (term->matrix) {
        sdpa_add_rows(writer, index, block, L + place.row, R + place.column, weight);
    }
    if (term->matrix && place.row != place.column) {
        sdpa_add_rows(writer, index, block, L + place.column, R + place.row, weight);
    }
}

// Writes and clears the sum. Returns whether it had a nonzero.
static bool sdpa_flush(sdpa_writer *writer, size_t number, uint32_t block) {
    bool any = false;
    for (size_t k = 0; k < writer->list_count; k++) {
        const hc_pattern_place place = writer->list[k];
        const size_t at = sdpa_at(place);
        const double value = writer->sum[at];
        if (value != 0 && writer->file) {
            fprintf(writer->file, "%zu %u %u %u %s\n", number, (unsigned)block,
                    (unsigned)place.row + 1, (unsigned)place.column + 1,
                    hc_decimal_exact(value, HC_ROUND_NEAREST).text);
        }
        any = any || value != 0;
        writer->overflows = writer->overflows || !isfinite(value);
        writer->sum[at] = 0;
        writer->is_listed[at] = false;
    }
    writer->list_count = 0;
    return any;
}

static void sdpa_write_constants(sdpa_writer *writer, const sdpa_index *index) {
    const hc_program *program = &index->source->program;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        const hc_lmi *lmi = &program->lmis[k];
        for (uint32_t p = 0; index->source->homogeneous && p < lmi->order; p++) {
            sdpa_add(writer, p, p, 1);
        }
        for (uint32_t t = lmi->first_term; t < lmi->first_term + lmi->term_count; t++) {
            if (program->terms[t].variable == HC_NO_INDEX) {
                sdpa_add_term(writer, index, k, &program->terms[t], (hc_pattern_place){0}, -1);
            }
        }
        sdpa_flush(writer, 0, index->first_block + k);
    }
}

static void sdpa_write_unknown(sdpa_writer *writer, sdpa_index *index, uint32_t variable,
                               hc_pattern_place place) {
    const hc_program *program = &index->source->program;
    bool occurs = false;
    for (uint32_t t = index->head[variable]; t > 0; t = index->uses[t - 1].next) {
        const uint32_t block = index->uses[t - 1].block;
        sdpa_add_term(writer, index, block, &program->terms[t - 1], place, 1);
        occurs = sdpa_flush(writer, writer->unknowns + 1, index->first_block + block) || occurs;
    }
    writer->unknowns += occurs;
    if (occurs && variable == program->objective) {
        index->objective = writer->unknowns;
    }
}

static void sdpa_write_variable(sdpa_writer *writer, sdpa_index *index, uint32_t variable) {
    const hc_program *program = &index->source->program;
    const hc_pattern *pattern = hc_variable_pattern(program, variable);
    const uint32_t order = program->variables[variable].order;
    for (uint32_t e = 0; pattern && e < pattern->count; e++) {
        sdpa_write_unknown(writer, index, variable, pattern->places[e]);
    }
    for (uint32_t i = 0; !pattern && i < order; i++) {
        for (uint32_t j = i; j < order; j++) {
            sdpa_write_unknown(writer, index, variable, (hc_pattern_place){i, j});
        }
    }
}

// Some solvers want the entries sorted by matrix.
static void sdpa_write_matrices(sdpa_writer *writer, sdpa_index *indices, size_t count) {
    writer->unknowns = 0;
    for (size_t s = 0; s < count; s++) {
        sdpa_write_constants(writer, &indices[s]);
    }
    for (size_t s = 0; s < count; s++) {
        for (uint32_t v = 0; v < indices[s].source->program.variable_count; v++) {
            sdpa_write_variable(writer, &indices[s], v);
        }
    }
}

// The format needs an unknown, so a problem with none gets "minimise x, with x >= 0" beside it.
static void sdpa_write_head(FILE *file, const sdpa_index *indices, size_t count, size_t unknowns,
                            uint32_t blocks) {
    const bool is_padded = unknowns == 0;
    fprintf(file, "%zu\n%u\n", unknowns + is_padded, (unsigned)blocks + is_padded);
    for (size_t s = 0; s < count; s++) {
        const hc_program *program = &indices[s].source->program;
        for (uint32_t k = 0; k < program->lmi_count; k++) {
            fprintf(file, "%u ", (unsigned)program->lmis[k].order);
        }
    }
    fputs(is_padded ? "1 \n1 " : "\n", file);
    for (size_t number = 1; number <= unknowns; number++) {
        double cost = 0;
        for (size_t s = 0; s < count; s++) {
            cost += indices[s].objective == number ? indices[s].source->cost : 0;
        }
        fprintf(file, "%s ", hc_decimal_exact(cost, HC_ROUND_NEAREST).text);
    }
    fputc('\n', file);
}

hc_error hc_sdpa_write_file(FILE *file, const hc_sdpa_program *programs, size_t count,
                            hc_arena *arena, hc_diagnostic *diagnostic) {
    sdpa_index *indices = HC_TAKE(arena, sdpa_index, count);
    sdpa_writer writer = {0};
    uint32_t blocks = 0;
    size_t entries = 0;
    for (size_t s = 0; !arena->exhausted && s < count; s++) {
        const hc_program *program = &programs[s].program;
        indices[s] = (sdpa_index){.source = &programs[s], .first_block = blocks + 1};
        sdpa_open_index(&indices[s], arena);
        blocks += program->lmi_count;
        writer.overflows = writer.overflows || !isnormal(programs[s].cost);
        for (uint32_t k = 0; k < program->lmi_count; k++) {
            entries = hc_size_max(entries, hc_size_packed(program->lmis[k].order));
        }
    }
    writer.sum = HC_TAKE(arena, double, entries);
    writer.is_listed = HC_TAKE(arena, bool, entries);
    writer.list = HC_TAKE(arena, hc_pattern_place, entries);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    sdpa_write_matrices(&writer, indices, count);
    if (writer.overflows) {
        return hc_fail(diagnostic, HC_ERROR_TOO_LARGE,
                       "the program's coefficients are beyond the range of doubles");
    }
    sdpa_write_head(file, indices, count, writer.unknowns, blocks);
    writer.file = file;
    sdpa_write_matrices(&writer, indices, count);
    if (writer.unknowns == 0) {
        fprintf(file, "1 %u 1 1 1\n", (unsigned)blocks + 1);
    }
    return HC_OK;
}
