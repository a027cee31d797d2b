// The closed loop x' = A x + B d, z = C x + D d while every subsystem holds a mode. Its matrices
// are never formed: each subsystem is handled alone, and the wiring by sparse factors.
#ifndef HC_WITNESS_LOOP_H
#define HC_WITNESS_LOOP_H

#include "hycert/witness.h"
#include "witness/dense.h"
#include "witness/sparse.h"
#include "witness/stand_in.h"

typedef struct hc_loop_part {
    const hc_subsystem *subsystem;
    // Its motion follows from the model alone. Other parts are left out, states and all, and so
    // are the outside outputs that read them.
    bool known;
    uint32_t x, w, y;      // where its states start, and its inputs and outputs among the signals
    uint32_t mode;         // that the fields below are for, or HC_NO_MODE
    hc_complex *resolvent; // [states^2] the factors of s - A
    uint32_t *swaps;       // [states]
    hc_complex *transfer;  // [outputs * inputs] C (s - A)^-1 B + D
} hc_loop_part;

typedef struct hc_loop {
    hc_toolkit *kit;
    const hc_model *model;
    hc_loop_part *parts; // [subsystem_count]
    uint32_t states, w_count, y_count;
    double product_work; // of one product with every part's matrices
    bool *known;         // [y_count + outputs] for y, then z
    double *scale;       // [states] the model's states are these times the loop's
    hc_complex s;
    bool direct;
    bool factored; // the last hc_loop_hold or hc_loop_tune succeeded
    hc_sparse sparse;
    hc_complex *signals; // [w_count + y_count]
    hc_complex *local;   // [the most states of a part]
    struct {
        hc_bookmark place;
        uint32_t index;
    } all_parts;
    struct {
        hc_bookmark place;
        uint32_t column;
    } one_part;
} hc_loop;

// Counts every part's states; hc_loop_keep_known lowers that.
void hc_loop_lay_out(hc_loop *loop, const hc_model *model, const hc_fill *fill, hc_room *room);

// Given the parts that are known in themselves, leaves out those that an unknown one feeds.
void hc_loop_keep_known(hc_loop *loop);

// modes[subsystem_count] <- this mode for every known part, modulo its number of modes.
void hc_loop_like_modes(const hc_loop *loop, uint32_t mode, uint32_t *modes);

// Drops the factors, as is needed after a change of scale.
void hc_loop_forget(hc_loop *loop);

// Prepares hc_loop_apply for modes[subsystem_count]. Fails if the loop is not well posed.
hc_done hc_loop_hold(hc_loop *loop, const uint32_t *modes);

// (rate, z) <- [A B; C D] (x, d). NULL stands for a zero input, or an output that is not wanted.
void hc_loop_apply(hc_loop *loop, const hc_complex *x, const hc_complex *d, hc_complex *rate,
                   hc_complex *z);

// rate <- A x, with one part's own A and states.
void hc_loop_apply_part(hc_loop *loop, const hc_loop_part *part, const hc_complex *x,
                        hc_complex *rate);

// rate <- A' x
void hc_loop_apply_transposed(hc_loop *loop, const hc_complex *x, hc_complex *rate);

// Clears the entries of the digital subsystems' states, or else those of all the others.
void hc_loop_clear_states(const hc_loop *loop, bool digital, hc_complex *x);

// Prepares the functions below for the point s. Fails at a pole.
hc_done hc_loop_tune(hc_loop *loop, const uint32_t *modes, hc_complex s);

// x <- (s - A)^-1 v
void hc_loop_resolve(hc_loop *loop, const hc_complex *v, hc_complex *x);

// z <- G(s) d, or d <- G(s)' z with no conjugation. The signals are left in loop->signals.
void hc_loop_respond(hc_loop *loop, bool transposed, const hc_complex *in, hc_complex *out);

// log |det(s - A)|, less a constant.
double hc_loop_log_determinant(const hc_loop *loop);

#endif
