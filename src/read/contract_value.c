// A contract: a supply rate in full, or a shorthand for one. Where a shorthand's rate is not exact
// in doubles, it is rounded so that all that obeys the stated contract obeys the stored one.
#include "read/model_parts.h"

#include <math.h>

enum {
    CONTRACT_INPUTS,
    CONTRACT_OUTPUTS,
    CONTRACT_ODD,
    CONTRACT_INSTANT,
    CONTRACT_SUPPLY,
    CONTRACT_SECTOR,
    CONTRACT_SLOPE,
    CONTRACT_GAIN,
    CONTRACT_PASSIVE,
    CONTRACT_KEY_COUNT
};

// input w'w + 2 cross w'y + output y'y
typedef struct contract_rate {
    double input, cross, output;
} contract_rate;

static double contract_sum_up(double a, double b) {
    double sum = a + b;
    double error = fabs(a) >= fabs(b) ? b - (sum - a) : a - (sum - b);
    return error > 0 ? nextafter(sum, HUGE_VAL) : sum;
}

static double contract_product_up(double a, double b) {
    double product = a * b;
    bool error_may_underflow = a != 0 && b != 0 && fabs(product) < 0x1p-900;
    return error_may_underflow || fma(a, b, -product) > 0 ? nextafter(product, HUGE_VAL) : product;
}

// At least k (k - 2 centre): the weight on w'w with which the rate is not negative on y = k w.
static double contract_weight_to_admit(double k, double centre) {
    double sign = copysign(1, k);
    return contract_product_up(fabs(k), contract_sum_up(fabs(k), -2 * sign * centre));
}

// (y - a w)'(b w - y). The centre (a + b) / 2 may be rounded; the weight keeps both edges inside.
static bool contract_read_sector(hc_document *document, const hc_json *list, contract_rate *rate) {
    if (list->type != HC_JSON_LIST || list->count != 2) {
        return hc_json_unexpected(document, list, "[a, b], the least and the greatest slope");
    }
    double a = 0;
    double b = 0;
    if (!hc_json_number(document, hc_json_first(list), &a) ||
        !hc_json_number(document, hc_json_next(hc_json_first(list)), &b)) {
        return false;
    }
    double centre = (a + b) / 2;
    *rate = (contract_rate){
        fmax(contract_weight_to_admit(a, centre), contract_weight_to_admit(b, centre)), centre, -1};
    return a <= b || HC_JSON_FAIL(document, list, "expected [a, b] with a <= b");
}

// gain^2 w'w - y'y
static bool contract_read_gain(hc_document *document, const hc_json *gain, contract_rate *rate) {
    if (gain->type != HC_JSON_NUMBER || gain->number < 0) {
        return hc_json_unexpected(document, gain, "a gain of 0 or more");
    }
    *rate = (contract_rate){contract_product_up(gain->number, gain->number), 0, -1};
    return true;
}

// w'y - input_index w'w - output_index y'y
static bool contract_read_passive(hc_document *document, const hc_json *value,
                                  contract_rate *rate) {
    static const char *const keys[] = {"input_index", "output_index", NULL};
    const hc_json *fields[2];
    double indices[2] = {0, 0};
    if (value->type != HC_JSON_TRUE &&
        !(hc_json_expect(document, value, HC_JSON_OBJECT,
                         "true, or an object with \"input_index\" or \"output_index\"") &&
          hc_json_fields(document, value, keys, 0, fields) &&
          hc_json_number(document, fields[0], &indices[0]) &&
          hc_json_number(document, fields[1], &indices[1]))) {
        return false;
    }
    *rate = (contract_rate){0 - indices[0], 0.5, 0 - indices[1]};
    return true;
}

static bool contract_expand(hc_document *document, const hc_json *value, contract_rate rate,
                            hc_subsystem *subsystem) {
    if (!isfinite(rate.input) || !isfinite(rate.cross)) {
        return HC_JSON_FAIL(document, value, "the supply rate overflows; rescale the signals");
    }
    uint32_t inputs = subsystem->inputs;
    uint32_t order = inputs + subsystem->outputs;
    double *supply = hc_matrix_take(document, value, (hc_shape){order, order}, 1);
    for (size_t i = 0; supply && i < order; i++) {
        supply[i * order + i] = i < inputs ? rate.input : rate.output;
        if (rate.cross != 0) {
            supply[i * order + (i + inputs) % order] = rate.cross;
        }
    }
    subsystem->contract = supply;
    return supply != NULL;
}

static bool contract_read_shorthand(hc_document *document, size_t kind, const hc_json *value,
                                    hc_subsystem *subsystem) {
    contract_rate rate = {0};
    if (kind == CONTRACT_GAIN) {
        return contract_read_gain(document, value, &rate) &&
               contract_expand(document, value, rate, subsystem);
    }
    if (subsystem->inputs != subsystem->outputs) {
        return HC_JSON_FAIL(document, value, "this needs as many outputs as inputs, not %u and %u",
                            subsystem->outputs, subsystem->inputs);
    }
    return (kind != CONTRACT_PASSIVE ? contract_read_sector(document, value, &rate)
                                     : contract_read_passive(document, value, &rate)) &&
           contract_expand(document, value, rate, subsystem);
}

// A size that is not given equals the other, or 1.
static bool contract_read_sizes(hc_document *document, const hc_json *object, const hc_json *inputs,
                                const hc_json *outputs, hc_subsystem *subsystem) {
    subsystem->inputs = subsystem->outputs = 1;
    return hc_json_count(document, inputs ? inputs : outputs, &subsystem->inputs) &&
           hc_json_count(document, outputs ? outputs : inputs, &subsystem->outputs) &&
           hc_json_within(document, object, (uint64_t)subsystem->inputs + subsystem->outputs,
                          HC_MAX_ORDER, "signals");
}

static bool contract_read_flag(hc_document *document, const hc_json *value, bool *flag) {
    *flag = value ? value->type == HC_JSON_TRUE : *flag;
    return !value || *flag || hc_json_expect(document, value, HC_JSON_FALSE, "true or false");
}

// What is known beyond the supply rate, for a contract of this kind that has been read.
static bool contract_read_more(hc_document *document, const hc_json *const *fields, size_t kind,
                               hc_time time, hc_subsystem *subsystem) {
    subsystem->slope = NULL;
    subsystem->is_instant = kind == CONTRACT_SECTOR || kind == CONTRACT_SLOPE;
    if (!contract_read_flag(document, fields[CONTRACT_INSTANT], &subsystem->is_instant)) {
        return false;
    }
    if (kind != CONTRACT_SLOPE) {
        return !fields[CONTRACT_ODD] ||
               HC_JSON_FAIL(document, fields[CONTRACT_ODD], "this needs \"slope\"");
    }
    if (!subsystem->is_instant) {
        return HC_JSON_FAIL(document, fields[CONTRACT_INSTANT], "a slope holds at each instant");
    }
    const hc_json *least = hc_json_first(fields[kind]);
    hc_slope *slope = HC_JSON_TAKE(document, hc_slope, 1);
    if (slope) {
        *slope = (hc_slope){least->number, hc_json_next(least)->number, false};
    }
    subsystem->slope = slope;
    return slope && contract_read_flag(document, fields[CONTRACT_ODD], &slope->is_odd) &&
           (!slope->is_odd || time == HC_DISCRETE_TIME ||
            hc_json_warn(document, fields[CONTRACT_ODD], "this has no effect in continuous time"));
}

bool hc_read_contract(hc_document *document, const hc_json *object, hc_time time,
                      hc_subsystem *subsystem) {
    static const char *const keys[] = {"inputs", "outputs", "odd",  "instant", "supply",
                                       "sector", "slope",   "gain", "passive", NULL};
    const hc_json *fields[CONTRACT_KEY_COUNT];
    if (!hc_json_fields(document, object, keys, 0, fields) ||
        !contract_read_sizes(document, object, fields[CONTRACT_INPUTS], fields[CONTRACT_OUTPUTS],
                             subsystem)) {
        return false;
    }
    size_t kind = 0;
    size_t kinds = 0;
    for (size_t i = CONTRACT_SUPPLY; i < CONTRACT_KEY_COUNT; i++) {
        kind = fields[i] ? i : kind;
        kinds += fields[i] != NULL;
    }
    if (kinds != 1) {
        return HC_JSON_FAIL(
            document, object,
            "expected exactly one of \"supply\", \"sector\", \"slope\", \"gain\" and "
            "\"passive\"");
    }
    uint32_t order = subsystem->inputs + subsystem->outputs;
    return (kind == CONTRACT_SUPPLY
                ? hc_matrix_read_symmetric(document, fields[kind], order,
                                           "on the inputs, then the outputs", &subsystem->contract)
                : contract_read_shorthand(document, kind, fields[kind], subsystem)) &&
           contract_read_more(document, fields, kind, time, subsystem);
}
