// The wiring inequality of one side of a model, real or integer, as one inequality for each front.
#ifndef HC_LMI_SIDE_H
#define HC_LMI_SIDE_H

#include "admm/program.h"
#include "split/split.h"

// What stands for a part's supply rate.
typedef struct hc_supply {
    const hc_element *element; // its signals
    uint32_t variable;
    const double *contract; // if not NULL, the rate is this, times the variable, over `size`
    double size;
    bool idle; // the rate is 0, and nothing reads the part's outputs
} hc_supply;

typedef struct hc_side {
    hc_split split;
    hc_property property; // the integer side borrows HC_L2_GAIN and HC_SUPPLY
    const double *claim;  // the supply rate of HC_SUPPLY
    const double *unit;   // of each row and column of the wiring, or NULL for 1
    uint32_t part_count;
    hc_supply *supplies; // [part_count]
    uint32_t *omega;     // [front_count] the variable on each separator
    uint32_t objective;  // gain^2 or -index, or HC_NO_INDEX
    bool relaxed;        // with HC_SUPPLY: every inequality gets t I, and t is the objective
    double *row;         // scratch, as long as the largest front
} hc_side;

// Splits the wiring. The caller then sets the property, the claim, the units and the supplies'
// contracts. Returns false if the arena is exhausted.
bool hc_side_open(hc_side *side, const hc_split_request *request, hc_arena *arena);

// Adds the supply rates, the separators' matrices and the objective, after the parts' own
// variables and in the order in which the fronts eliminate them.
void hc_side_add_variables(hc_side *side, hc_builder *builder);

// Adds the fronts, tagged with HC_NO_INDEX.
void hc_side_add_fronts(const hc_side *side, hc_builder *builder);

// The same two, for one front; and the objective, which must be the last variable.
void hc_side_add_front_variables(hc_side *side, uint32_t index, hc_builder *builder);
void hc_side_add_front(const hc_side *side, uint32_t index, hc_builder *builder);

void hc_side_add_objective(hc_side *side, hc_builder *builder);

// Adds weight s(variable, signals) to the front that was just added.
void hc_side_add_square(const hc_side *side, uint32_t index, uint32_t variable,
                        const hc_signal *signals, uint32_t count, float weight,
                        hc_builder *builder);

// Adds t I to the current inequality, if the side is relaxed.
void hc_side_add_slack(const hc_side *side, uint32_t order, hc_builder *builder);

double hc_side_unit(const hc_side *side, hc_signal signal);

// right <- factor X left, where X is a supply rate on the element's signals, taken to their units.
// The rows have `order` entries, and `right` starts as 0.
void hc_side_apply_supply(const hc_side *side, const hc_element *element, const double *X,
                          double factor, size_t order, hc_rows rows);

// X <- a part's supply rate, full and in the model's units.
void hc_side_read_supply(const hc_side *side, const hc_program *program, uint32_t part, double *X);

#endif
