// A model in new coordinates: with x = T xi, each mode becomes [T^-1 A T, T^-1 B; C T, D].
#ifndef HC_RECAST_COORDINATES_H
#define HC_RECAST_COORDINATES_H

#include "hycert/certificate.h"
#include "recast/modes.h"

// The enclosures of work that a subsystem's change takes.
size_t hc_change_work(const hc_subsystem *subsystem);

// The steps that the change of one mode takes. Each has about (states + inputs)^2 products.
static inline uint32_t hc_change_steps(const hc_subsystem *subsystem) {
    return 4 * subsystem->states + 2 * subsystem->outputs;
}

// Does step number `step` of the change of one mode, which it writes to the same mode of
// `changed`. The steps come in order, with the same work. False if T may be singular, or if L is
// too far from its inverse.
bool hc_change_coordinates(const hc_subsystem *subsystem, uint32_t mode,
                           const hc_coordinates *coordinates, uint32_t step, hc_enclosure *work,
                           const hc_new_modes *changed);

// The same for a whole model.
typedef struct hc_change {
    hc_model model; // complete once no step is left
    const hc_model *original;
    const hc_coordinates *coordinates; // [count]
    hc_new_modes *modes;               // [count]
    hc_enclosure *work;
    uint32_t count, done; // of the coordinates
    uint32_t mode, step;
} hc_change;

// Whether the coordinates have the shapes of the model's subsystems, in rising order.
bool hc_coordinates_fit(const hc_model *model, const hc_coordinates *coordinates, uint32_t count);

// Takes all memory, for coordinates that fit, and reads neither T nor L. Returns false if the
// arena is exhausted.
bool hc_change_open(hc_change *change, const hc_model *model, const hc_coordinates *coordinates,
                    uint32_t count, hc_arena *arena);

// Does a slice of the work, while done < count. If it fails, coordinates[done] are at fault.
bool hc_change_step(hc_change *change);

#endif
