// The wiring inequality, front by front. Any symmetric Omega is sound, as long as a front
// subtracts the very matrix that its parent adds.
#include "base/bits.h"
#include "verify/guess.h"
#include "verify/state.h"

#include <math.h>

// The first guess has no margin, and only measures how much the test needs.
static const double fronts_caution[] = {0.0, 3.0, 12.0, 96.0};

void hc_needs_include(hc_check_needs *needs, size_t order, size_t rows) {
    needs->order = hc_size_max(needs->order, order);
    needs->row_entries = hc_size_max(needs->row_entries, hc_size_multiply(order, rows));
}

bool hc_fronts_plan(hc_wiring_check *wiring, const hc_split_request *request, hc_check_needs *needs,
                    hc_arena *arena) {
    wiring->parts = request->parts;
    if (!hc_split_build(&wiring->split, request, arena)) {
        return false;
    }
    const hc_front *fronts = wiring->split.fronts;
    wiring->omega = HC_TAKE(arena, double *, wiring->split.front_count);
    if (HC_SPARSE_WIRING && wiring->split.front_count > 1) {
        const hc_matrix *matrix = wiring->split.wiring;
        wiring->usual = HC_TAKE(arena, double, matrix->cols + matrix->rows);
    }
    for (uint32_t f = 0; wiring->omega && f < wiring->split.front_count; f++) {
        const size_t count = fronts[f].separator_count;
        hc_needs_include(needs, fronts[f].order, count);
        for (uint32_t e = 0; e < fronts[f].element_count; e++) {
            hc_needs_include(needs, fronts[f].order, fronts[f].elements[e].signal_count);
        }
        if (HC_SPARSE_WIRING && count > 0) {
            hc_needs_include(needs, fronts[fronts[f].parent].order, count);
            needs->guess_doubles =
                hc_size_max(needs->guess_doubles, hc_guess_doubles(fronts[f].order, count));
            wiring->omega[f] = HC_TAKE(arena, double, hc_size_multiply(count, count));
        }
    }
    return !arena->exhausted;
}

// The inequality is W - sum of s(S_i) > 0. Products such as gain^2 and scale * supply are left
// as two factors, so that their rounding is accounted for.
void hc_term_of(const hc_verifier *verifier, bool integer_side, const hc_element *element,
                hc_wiring_term *term) {
    const hc_model *model = verifier->model;
    const hc_certificate *certificate = verifier->certificate;
    *term = (hc_wiring_term){.weight = 1.0, .theta = term->own};
    switch (element->kind) {
    case HC_ELEMENT_PART:
        term->weight = -1.0;
        if (integer_side) {
            term->theta = certificate->machines[element->index].R;
        } else {
            const hc_part_proof *part = &certificate->parts[element->index];
            const double *contract = model->subsystems[part->group.members[0]].contract;
            term->weight = contract ? -part->scale : -1.0;
            term->theta = contract ? contract : part->S;
        }
        break;
    case HC_ELEMENT_INPUT:
        term->weight = integer_side ? certificate->discrete_gain : certificate->bound;
        term->own[0] = term->weight;
        break;
    case HC_ELEMENT_OUTPUT:
        term->own[0] = -1.0;
        break;
    case HC_ELEMENT_PAIR:
        term->own[1] = 0.5;
        term->own[2] = 0.5;
        term->own[certificate->property == HC_INPUT_PASSIVITY ? 0 : 3] = -certificate->bound;
        break;
    case HC_ELEMENT_OUTSIDE:
        term->theta = integer_side ? model->discrete->supply : model->supply;
        break;
    case HC_ELEMENT_BLOCK: // not of this shape: see hc_front_extras
        break;
    }
}

// R <- these signals, in the front's coordinates.
static bool fronts_load(hc_form *form, const hc_wiring_check *wiring, const hc_front *front,
                        const hc_signal *signals, uint32_t count) {
    const hc_front_extras *extras = wiring->extras;
    for (uint32_t a = 0; a < count; a++) {
        hc_tracked *row = form->rows + (size_t)a * form->order;
        if (!hc_split_express(&wiring->split, front, signals[a], form->scale)) {
            return false;
        }
        hc_form_load(row, form->scale, form->order);
        if (extras && extras->widen && !extras->widen(form, wiring, front, signals[a], row)) {
            return false;
        }
    }
    return true;
}

// A coordinate whose row is zero in the whole inequality has no say in whether that is
// semidefinite. A 1 on its diagonal takes it out of the strict test.
static void fronts_drop_idle(hc_form *form, const hc_wiring_check *wiring, const hc_front *front) {
    static const double one = 1.0;
    for (uint32_t i = 0; i < front->order; i++) {
        hc_signal signal = front->coordinates[i];
        if (signal < wiring->split.wiring->cols && wiring->idle[signal]) {
            hc_form_load(hc_form_row(form, 0) + i, &one, 1);
            hc_form_add(form, 1.0, &one, 1);
        }
    }
}

// F <- the front's elements + sum over its children of s(Omega, separator)
static bool fronts_assemble(hc_verifier *verifier, const hc_wiring_check *wiring,
                            const hc_front *front) {
    const hc_split *split = &wiring->split;
    hc_form *form = &verifier->form;
    hc_form_begin(form, front->order);
    for (uint32_t e = 0; e < front->element_count; e++) {
        const hc_element *element = &front->elements[e];
        hc_wiring_term term;
        hc_term_of(verifier, wiring->idle != NULL, element, &term);
        if (!fronts_load(form, wiring, front, element->signals, element->signal_count)) {
            return false;
        }
        if (element->kind == HC_ELEMENT_BLOCK) {
            wiring->extras->add_block(form, &verifier->certificate->recast->blocks[element->index],
                                      verifier->model->time);
        } else {
            hc_form_add(form, term.weight, term.theta, element->signal_count);
        }
    }
    for (uint32_t c = front->first_child; c != HC_NONE; c = split->fronts[c].next_sibling) {
        const hc_front *child = &split->fronts[c];
        if (!fronts_load(form, wiring, front, child->separator, child->separator_count)) {
            return false;
        }
        hc_form_add(form, 1.0, wiring->omega[c], child->separator_count);
    }
    if (HC_INTEGER_SIDE && wiring->idle) {
        fronts_drop_idle(form, wiring, front);
    }
    return true;
}

// A signal that only passes through a front has no size there. It takes the one from its own
// element, which changes with the signal's unit as it should.
static void fronts_find_usual(const hc_verifier *verifier, const hc_wiring_check *wiring) {
    for (uint32_t f = 0; f < wiring->split.front_count; f++) {
        const hc_front *front = &wiring->split.fronts[f];
        for (uint32_t e = 0; e < front->element_count; e++) {
            const hc_element *element = &front->elements[e];
            hc_wiring_term term;
            hc_term_of(verifier, wiring->idle != NULL, element, &term);
            for (size_t a = 0; element->kind != HC_ELEMENT_BLOCK && a < element->signal_count;
                 a++) {
                const double diagonal = term.theta[a * element->signal_count + a];
                wiring->usual[element->signals[a]] = fabs(term.weight * diagonal);
            }
        }
    }
}

// Raises the sizes on the diagonal, for the guess to scale by. Larger sizes are always sound.
static void fronts_pad(hc_form *form, const hc_wiring_check *wiring, const hc_front *front) {
    for (uint32_t i = 0; i < front->order; i++) {
        const hc_signal signal = front->coordinates[i];
        const uint32_t row = hc_signal_row(&wiring->split, signal);
        const double usual =
            wiring->usual[row == HC_NONE ? signal : wiring->split.wiring->cols + row];
        double *size = &hc_form_entries(form, i)[i].size;
        *size = usual > *size ? usual : *size;
    }
    hc_form_pad_diagonal(form);
}

// F <- F - s(Omega, separator), for a new guess that is made symmetric and finite here.
static void fronts_subtract_guess(hc_verifier *verifier, double *omega, uint32_t count,
                                  double caution) {
    hc_guess_omega(&verifier->form, count, caution, verifier->guess_scratch, omega);
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b <= a; b++) {
            double entry = hc_bits_finite(omega[a * count + b]) ? omega[a * count + b] : 0.0;
            omega[a * count + b] = entry;
            omega[b * count + a] = entry;
        }
    }
    hc_form_add(&verifier->form, -1.0, omega, count);
}

bool hc_front_holds(hc_verifier *verifier, const hc_wiring_check *wiring, uint32_t index) {
    const hc_front *front = &wiring->split.fronts[index];
    const uint32_t count = front->separator_count;
    hc_form *form = &verifier->form;
    if (HC_SPARSE_WIRING && wiring->usual && index == 0) {
        fronts_find_usual(verifier, wiring);
    }
    if (!HC_SPARSE_WIRING || count == 0) {
        return fronts_assemble(verifier, wiring, front) && hc_form_is_definite(form);
    }
    form->slice.is_open = false; // a guess needs the whole form
    for (size_t i = 0; i < sizeof fronts_caution / sizeof *fronts_caution; i++) {
        if (!fronts_assemble(verifier, wiring, front) ||
            !fronts_load(form, wiring, front, front->separator, count)) {
            return false;
        }
        fronts_pad(form, wiring, front);
        fronts_subtract_guess(verifier, wiring->omega[index], count, fronts_caution[i]);
        if (hc_form_is_definite(form)) {
            return true;
        }
    }
    return false;
}

// The front's part that has `signal`, or else its last part, or else HC_NONE.
static uint32_t fronts_part_near(const hc_front *front, hc_signal signal) {
    uint32_t part = HC_NONE;
    for (uint32_t e = 0; e < front->element_count; e++) {
        const hc_element *element = &front->elements[e];
        for (uint32_t a = 0; element->kind == HC_ELEMENT_PART && a < element->signal_count; a++) {
            part = element->index;
            if (element->signals[a] == signal) {
                return part;
            }
        }
    }
    return part;
}

void hc_say_front(hc_verifier *verifier, const hc_wiring_check *wiring, uint32_t index) {
    const hc_front *fronts = wiring->split.fronts;
    const uint32_t count = wiring->split.front_count;
    const uint32_t failed = verifier->form.failed;
    hc_signal signal = failed < fronts[index].order ? fronts[index].coordinates[failed] : HC_NONE;
    HC_SAY(verifier, wiring->idle ? "the integer wiring" : "the wiring");
    // A front's subtree comes just before it.
    for (uint32_t back = 0; HC_MESSAGES && back < count; back++) {
        uint32_t part = fronts_part_near(&fronts[back <= index ? index - back : back], signal);
        if (part != HC_NONE) {
            HC_SAY(verifier, ", near ");
            hc_say_group(verifier, wiring->parts[part]);
            return;
        }
    }
}
