#include "certificate/claim_contract.h"

#include "base/text.h"
#include "io/decimal.h"

#include <math.h>
#include <string.h>

enum {
    PROMISE_DIGITS = 6,
    PROMISE_NUMBER_BYTES = 64 // with what stands around it, and the end of the text
};

// input w'w + 2 cross w'y + output y'y
typedef struct promise_rate {
    double input, cross, output;
} promise_rate;

// False unless the contract treats all entries of w alike, and all of y.
static bool promise_scalar_rate(const hc_subsystem *subsystem, promise_rate *rate) {
    const size_t inputs = subsystem->inputs, order = inputs + subsystem->outputs;
    const double *S = subsystem->contract;
    if (inputs == 0 || inputs == order) {
        return false;
    }
    *rate = (promise_rate){S[0], 2 * inputs == order ? S[inputs] : 0, S[order * order - 1]};
    for (size_t i = 0; i < order; i++) {
        for (size_t j = i; j < order; j++) {
            const double diagonal = i < inputs ? rate->input : rate->output;
            if (S[i * order + j] != (j == i ? diagonal : j == i + inputs ? rate->cross : 0)) {
                return false;
            }
        }
    }
    return isfinite(rate->cross * rate->cross + rate->input);
}

static hc_decimal promise_number(double value) {
    return hc_decimal_rounded(value == 0 ? 0 : value, PROMISE_DIGITS, HC_ROUND_NEAREST);
}

// The shorthand of the model file that stands for this rate, if there is one.
static void promise_append_shorthand(char *text, size_t capacity, promise_rate rate) {
    const double square = rate.cross * rate.cross + rate.input;
    if (rate.output == -1 && rate.cross == 0 && square >= 0) {
        hc_append(text, capacity, "gain %s, ", promise_number(sqrt(square)).text);
    } else if (rate.output == -1 && square >= 0) {
        // The slopes add up to 2 cross, and their product is -input.
        const double outer = rate.cross + copysign(sqrt(square), rate.cross);
        const double inner = -rate.input / outer;
        hc_append(text, capacity, "sector [%s, %s], ", promise_number(fmin(inner, outer)).text,
                  promise_number(fmax(inner, outer)).text);
    } else if (rate.cross == 0.5) {
        hc_append(text, capacity, "input index %s and output index %s, ",
                  promise_number(-rate.input).text, promise_number(-rate.output).text);
    }
}

static void promise_append_sum(char *text, size_t capacity, promise_rate rate) {
    static const char *const products[] = {"w'w", "w'y", "y'y"};
    const double weights[] = {rate.input, 2 * rate.cross, rate.output};
    bool any = false;
    for (size_t k = 0; k < 3; k++) {
        if (weights[k] != 0) {
            const bool is_unit = fabs(weights[k]) == 1;
            const char *sign = weights[k] < 0 ? (any ? " - " : "-") : (any ? " + " : "");
            hc_append(text, capacity, "%s%s%s%s", sign,
                      is_unit ? "" : promise_number(fabs(weights[k])).text, is_unit ? "" : " ",
                      products[k]);
            any = true;
        }
    }
    hc_append(text, capacity, "%s", any ? "" : "0");
}

static void promise_append_matrix(char *text, size_t capacity, const double *S, size_t order) {
    for (size_t k = 0; k < order * order; k++) {
        if (strlen(text) + PROMISE_NUMBER_BYTES > capacity) {
            hc_append(text, capacity, ", ...");
            break;
        }
        const char *lead = k % order ? ", " : "; ";
        hc_append(text, capacity, "%s%s", k ? lead : "[", promise_number(S[k]).text);
    }
    hc_append(text, capacity, "] on (w, y)");
}

void hc_append_contract(char *text, size_t capacity, const hc_subsystem *subsystem) {
    const hc_slope *slope = subsystem->slope;
    promise_rate rate;
    if (slope) {
        hc_append(text, capacity,
                  "a fixed%s function of each entry, 0 at 0, with slopes in [%s, %s]",
                  slope->is_odd ? " odd" : "", promise_number(slope->least).text,
                  promise_number(slope->most).text);
        return;
    }
    if (promise_scalar_rate(subsystem, &rate)) {
        promise_append_shorthand(text, capacity, rate);
        hc_append(text, capacity, "the supply rate ");
        promise_append_sum(text, capacity, rate);
    } else {
        hc_append(text, capacity, "the supply rate ");
        promise_append_matrix(text, capacity, subsystem->contract,
                              (size_t)subsystem->inputs + subsystem->outputs);
    }
    hc_append(text, capacity, "%s", subsystem->is_instant ? ", at each instant" : ", over time");
}
