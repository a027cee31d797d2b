// Each block of a column has the controllable form that tf2ss gives, and each block of a row its
// transpose. With a = den / den[0] and b = num / den[0], both of length n + 1:
//     A = [-a[1..n]; I 0]    B = [1; 0]    C = b[1..n] - b[0] a[1..n]    D = b[0]
#include "read/transfer.h"

#include "read/transfer_plan.h"

static bool transfer_open_entry(hc_document *document, const hc_written_mode *written,
                                uint32_t index, hc_transfer_entry *entry) {
    const hc_shape shape = written->num.shape;
    const bool sole = shape.rows * shape.cols == 1;
    const bool shared = written->den.shape.rows * written->den.shape.cols == 1;
    const hc_polynomial num = written->num.entries[index];
    const hc_polynomial den = written->den.entries[shared ? 0 : index];
    char where[HC_NAME_BYTES] = "";
    if (!sole && (den.count == 0 || num.count > den.count)) {
        hc_append(where, sizeof where, " in row %u, column %u (from 0)", index / shape.cols,
                  index % shape.cols);
    }
    if (den.count == 0) {
        return HC_JSON_FAIL(document, written->den.place,
                            "expected a denominator that is not zero%s", where);
    }
    if (num.count > den.count) {
        return HC_JSON_FAIL(document, written->num.place,
                            "expected a proper transfer function%s, found a numerator of degree %u "
                            "over a denominator of degree %u",
                            where, num.count - 1, den.count - 1);
    }
    entry->open = den.count > 1 && (sole || num.count > 0);
    return (!entry->open && num.count == 0) ||
           hc_fraction_open(document, written->den.place, num, den, &entry->fraction);
}

static bool transfer_open(hc_document *document, const hc_written_mode *written,
                          hc_transfer_plan *plan) {
    const hc_shape shape = written->num.shape, below = written->den.shape;
    const uint32_t count = shape.rows * shape.cols;
    if (below.rows * below.cols > 1 && (below.rows != shape.rows || below.cols != shape.cols)) {
        return HC_JSON_FAIL(
            document, written->den.place,
            "expected one denominator, or %u x %u like the numerators, found %u x %u", shape.rows,
            shape.cols, below.rows, below.cols);
    }
    *plan = (hc_transfer_plan){.shape = shape};
    plan->entries = HC_JSON_BORROW(document, hc_transfer_entry, count);
    plan->blocks = HC_JSON_BORROW(document, hc_transfer_block, count);
    size_t degree = 0;
    for (uint32_t i = 0; plan->entries && plan->blocks && i < count; i++) {
        if (!transfer_open_entry(document, written, i, &plan->entries[i])) {
            return false;
        }
        degree = hc_size_max(degree, plan->entries[i].fraction.degree);
    }
    plan->scratch = HC_JSON_BORROW(document, hc_enclosure, degree + 1);
    return plan->entries && plan->blocks && plan->scratch;
}

// Writes block `number`, whose states start at `first`, into [A B; C D]. Returns their count.
static uint32_t transfer_write_block(const hc_transfer_plan *plan, uint32_t number, size_t first,
                                     hc_enclosure *enclosed) {
    const hc_transfer_block block = plan->blocks[number - 1];
    const hc_shape lines = hc_transfer_lines(plan, block);
    const hc_fraction *own = &hc_transfer_at(plan, block, block.line, block.position)->fraction;
    const size_t n = plan->states, width = n + plan->shape.cols;
    const size_t down = block.is_row ? 1 : width, right = block.is_row ? width : 1;
    for (size_t i = 0; i < own->degree; i++) {
        enclosed[first * down + (first + i) * right] =
            hc_fraction_over_lead(own, hc_exactly(-own->den[i + 1]));
        if (i > 0) {
            enclosed[(first + i) * down + (first + i - 1) * right] = hc_exactly(1);
        }
    }
    for (uint32_t line = 0; line < lines.rows; line++) {
        const hc_transfer_entry *entry = hc_transfer_at(plan, block, line, block.position);
        if (entry->block == number) {
            enclosed[first * down + (n + line) * right] =
                line == block.line ? hc_exactly(1)
                                   : hc_enclose_quotient(hc_enclose(entry->ratio.above),
                                                         hc_enclose(entry->ratio.below));
        }
    }
    for (uint32_t position = 0; position < lines.cols; position++) {
        const hc_transfer_entry *entry = hc_transfer_at(plan, block, block.line, position);
        const bool served =
            entry->block == number && hc_fraction_divides(&entry->fraction, own, plan->scratch);
        for (uint32_t i = 0; served && i < own->degree; i++) {
            enclosed[(n + position) * down + (first + i) * right] =
                hc_fraction_numerator(&entry->fraction, own, plan->scratch, i);
        }
    }
    return own->degree;
}

static bool transfer_write(hc_document *document, const hc_json *place,
                           const hc_transfer_plan *plan, hc_transfer_layout *layout,
                           hc_mode *mode) {
    const size_t n = plan->states, m = plan->shape.cols;
    const hc_subsystem sizes = {
        .states = plan->states, .inputs = plan->shape.cols, .outputs = plan->shape.rows};
    hc_enclosure *enclosed = hc_borrow_enclosed_mode(document, place, &sizes);
    uint32_t *roles = enclosed ? HC_JSON_TAKE(document, uint32_t, n) : NULL;
    if (!roles) {
        return false;
    }
    for (uint32_t i = 0, first = 0; i < plan->block_count; i++) {
        roles[first] = 1 + 2 * plan->blocks[i].line + plan->blocks[i].is_row;
        first += transfer_write_block(plan, i + 1, first, enclosed);
    }
    for (size_t i = 0; i < sizes.outputs * m; i++) {
        enclosed[(n + i / m) * (n + m) + n + i % m] = plan->entries[i].fraction.feedthrough;
    }
    *layout = (hc_transfer_layout){sizes.states, sizes.inputs, sizes.outputs, roles};
    return hc_round_enclosed_mode(document, place, &sizes, enclosed, mode);
}

bool hc_realise_transfer(hc_document *document, const hc_written_mode *written,
                         hc_transfer_layout *layout, hc_mode *mode) {
    const size_t borrowed = document->arena->borrowed;
    hc_transfer_plan plan;
    const bool done = transfer_open(document, written, &plan) &&
                      hc_plan_transfer(document, &plan) &&
                      transfer_write(document, written->den.place, &plan, layout, mode);
    document->arena->borrowed = borrowed;
    return done;
}
