// What the verifier's files share. A check that fails writes the message and returns false.
#ifndef HC_VERIFY_STATE_H
#define HC_VERIFY_STATE_H

#include "base/config.h"
#include "base/text.h"
#include "hycert/verifier.h"
#include "model/switching.h"
#include "split/split.h"
#include "verify/form.h"

enum {
    HC_REFUSAL_BYTES = 320
};

typedef struct hc_front_extras hc_front_extras;

// The wiring inequality of the real or the integer side.
typedef struct hc_wiring_check {
    hc_split split;
    const hc_front_extras *extras; // or NULL
    const hc_group *parts;
    double **omega; // [front_count], each [separator_count^2]
    double *usual;  // with several fronts [columns + rows], each signal's weight in its element
    bool *idle;     // on the integer side [columns], those that no term involves; else NULL
} hc_wiring_check;

// What shared storage adds to a wiring inequality.
struct hc_front_extras {
    // Makes a row of R, which is this signal, stand for its enclosures; or NULL, if they are exact.
    bool (*widen)(hc_form *form, const hc_wiring_check *wiring, const hc_front *front,
                  hc_signal signal, hc_tracked *row);
    const hc_matrix *sizes; // of the wiring's entries, for that
    // F <- F + a block's term. The rows of R are its element's signals.
    void (*add_block)(hc_form *form, const hc_storage_block *block, hc_time time);
};

// The clock of digital subsystems, which all parts' storage follows. Its functions stand in for
// those of a dwell time, in fit.c and dissipation.c.
typedef struct hc_clock {
    uint32_t pieces;
    uint32_t first_tick; // the first knot at which a tick may come
    const double *knots; // [pieces + 1]
    const char *(*fit)(const hc_verifier *verifier, const hc_part_proof *part,
                       hc_group_shape *shape);
    uint32_t (*ends)(const hc_verifier *verifier, const hc_part_proof *part);
    void (*form)(hc_verifier *verifier, const hc_part_proof *part, uint32_t index, uint32_t end);
} hc_clock;

typedef enum hc_verifier_stage {
    HC_VERIFY_RECAST,
    HC_VERIFY_PARTS,
    HC_VERIFY_WIRING,
    HC_VERIFY_INTEGER_SIDE,
    HC_VERIFY_DONE
} hc_verifier_stage;

typedef struct hc_integer_check hc_integer_check;
typedef struct hc_recast_check hc_recast_check;

struct hc_verifier {
    const hc_model *given;             // the user's, which the integer side is about
    const hc_model *model;             // the same, or the one that it was recast as
    const hc_certificate *certificate; // with the claim about `model`
    const hc_clock *clock;             // or NULL
    hc_status status;
    uint32_t stage, item, substep; // the next step: a part, machine or front, and its inequality
    uint32_t part_count;           // 0 unless the parts fit the model and have their buffers
    uint32_t failed_part;          // or HC_NONE
    bool storage_falls;            // along every motion with d = 0, if the other inequalities hold
    const hc_moves *moves;
    hc_wiring_check wiring;
    hc_integer_check *integer; // or NULL
    hc_recast_check *recast;   // or NULL
    hc_form form;
    double *guess_scratch;
    uint32_t *exact_scratch;
    char message[HC_REFUSAL_BYTES];
};

// The most that any inequality needs of the shared buffers.
typedef struct hc_check_needs {
    size_t order, row_entries, guess_doubles;
    size_t exact_bytes; // a multiple of HC_ALIGNMENT
} hc_check_needs;

// What the verifier calls for a recast certificate. It is reached through the certificate alone.
typedef struct hc_recast_checks {
    // Replaces the verifier's model and claim, and may add blocks to the request for its split.
    bool (*plan)(hc_verifier *verifier, hc_split_request *request, hc_check_needs *needs,
                 hc_arena *arena);
    // One step of what comes before the parts. Sets `is_done` after the last.
    bool (*step)(hc_verifier *verifier, bool *is_done);
    // The same two, for inequalities that the recasting adds; or NULL.
    bool (*plan_more)(hc_verifier *verifier, hc_split_request *request, hc_check_needs *needs,
                      hc_arena *arena);
    bool (*step_more)(hc_verifier *verifier, bool *is_done);
} hc_recast_checks;

// One element of a wiring inequality: weight * s(theta, its signals).
typedef struct hc_wiring_term {
    double weight;
    const double *theta;
    double own[4]; // where a theta that is not in the model or the certificate is kept
} hc_wiring_term;

static inline hc_group_shape hc_part_shape(const hc_verifier *verifier, const hc_part_proof *part) {
    return hc_group_measure(verifier->model, verifier->moves, part->group);
}

static inline const double *hc_part_storage(const hc_part_proof *part, uint32_t index) {
    return part->P ? part->P + (size_t)index * part->states * part->states : NULL;
}

static inline uint32_t hc_part_degree(const hc_part_proof *part) {
    return part->degree > 0 ? part->degree : 1;
}

// The control points of one mode or machine state.
static inline uint32_t hc_part_points(const hc_part_proof *part) {
    return hc_part_degree(part) * part->segments + 1;
}

#define HC_WRONG_ROUNDING "the processor's rounding mode must be to nearest"

#define HC_SAY(verifier, ...) hc_append((verifier)->message, HC_REFUSAL_BYTES, __VA_ARGS__)

// fit.c: whether the certificate has the shapes and the kind of numbers that the model asks for.
bool hc_refuse(hc_verifier *verifier, const char *cause);
void hc_say_group(hc_verifier *verifier, hc_group group);
bool hc_fit_count(hc_verifier *verifier, hc_group group, const char *what, uint32_t given,
                  uint32_t needed);
bool hc_fit_cover(hc_verifier *verifier, const hc_group *groups, uint32_t count, bool machines,
                  hc_arena *arena);
bool hc_fit_part(hc_verifier *verifier, const hc_part_proof *part);
bool hc_fit_matrix(hc_verifier *verifier, hc_group group, const char *name, const double *matrix,
                   uint32_t order);
bool hc_fit_gain(hc_verifier *verifier, double gain);

// real.c: the parts and the wiring of the verifier's model. The steps end in the stage after them.
bool hc_real_plan(hc_verifier *verifier, hc_split_request request, hc_check_needs *needs,
                  hc_arena *arena);
bool hc_real_step(hc_verifier *verifier);

// dissipation.c: each move of a part has this many inequalities, and whether number `end` holds.
uint32_t hc_part_ends(const hc_verifier *verifier, const hc_part_proof *part);
bool hc_part_dissipates(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                        uint32_t end);

// Two of their forms: a tick from the control point `point`, and control point j of a piece of
// length span / count.
void hc_part_form_jump(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                       uint32_t point);
void hc_part_form_piece(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                        uint32_t first, uint32_t j, double span, uint32_t count);

// parts.c: each part's own inequalities.
void hc_part_needs(const hc_verifier *verifier, const hc_part_proof *part, hc_check_needs *needs);
uint32_t hc_part_steps(const hc_verifier *verifier, const hc_part_proof *part);
bool hc_part_check(hc_verifier *verifier, const hc_part_proof *part, uint32_t step);

// fronts.c: the wiring inequality, front by front.
void hc_needs_include(hc_check_needs *needs, size_t order, size_t rows);
bool hc_fronts_plan(hc_wiring_check *wiring, const hc_split_request *request, hc_check_needs *needs,
                    hc_arena *arena);
void hc_term_of(const hc_verifier *verifier, bool integer_side, const hc_element *element,
                hc_wiring_term *term);
bool hc_front_holds(hc_verifier *verifier, const hc_wiring_check *wiring, uint32_t index);
void hc_say_front(hc_verifier *verifier, const hc_wiring_check *wiring, uint32_t index);

#endif
