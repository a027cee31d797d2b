#include "certificate/claim.h"

#include "base/text.h"

#include <string.h>

// In the order of hc_property, then of hc_discrete_property.
const char *const hc_property_words[] = {"l2-gain",          "stability",       "input-passivity",
                                         "output-passivity", "supply",          "decay",
                                         "discrete-gain",    "discrete-supply", NULL};

bool hc_add_property(size_t word, hc_property *property, hc_discrete_property *discrete) {
    const unsigned number = (unsigned)word + 1;
    if (number <= HC_DECAY) {
        bool vacant = *property == HC_PROPERTY_NONE || *property == number;
        *property = (hc_property)number;
        return vacant;
    }
    bool vacant = *discrete == HC_DISCRETE_NONE || *discrete == number - HC_DECAY;
    *discrete = (hc_discrete_property)(number - HC_DECAY);
    return vacant;
}

static hc_claim claim_of_real_side(const hc_certificate *certificate, hc_time time) {
    const hc_property property = certificate->property;
    hc_claim claim = {"property", hc_property_words[property - 1], NULL, certificate->bound,
                      HC_ROUND_UP};
    if (property == HC_L2_GAIN) {
        claim.bound_key = "gain";
    } else if (property == HC_INPUT_PASSIVITY || property == HC_OUTPUT_PASSIVITY) {
        claim.bound_key = "index";
        claim.safe_side = HC_ROUND_DOWN;
    } else if (property == HC_DECAY) {
        claim.bound_key = time == HC_DISCRETE_TIME ? "factor" : "rate";
        claim.safe_side = time == HC_DISCRETE_TIME ? HC_ROUND_UP : HC_ROUND_DOWN;
    }
    return claim;
}

static hc_claim claim_of_integer_side(const hc_certificate *certificate, bool alone) {
    const char *gain = alone ? "gain" : "discrete_gain";
    return (hc_claim){alone ? "property" : "discrete_property",
                      hc_discrete_property_name(certificate->discrete_property),
                      certificate->discrete_property == HC_DISCRETE_GAIN ? gain : NULL,
                      certificate->discrete_gain, HC_ROUND_UP};
}

size_t hc_list_claims(const hc_certificate *certificate, hc_time time,
                      hc_claim claims[HC_MAX_CLAIMS]) {
    size_t count = 0;
    if (certificate->property != HC_PROPERTY_NONE) {
        claims[count++] = claim_of_real_side(certificate, time);
    }
    if (certificate->discrete_property != HC_DISCRETE_NONE) {
        claims[count] = claim_of_integer_side(certificate, count == 0);
        count++;
    }
    return count;
}

void hc_json_claims(FILE *file, const hc_certificate *certificate, hc_time time, bool bounds) {
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_list_claims(certificate, time, claims);
    for (const hc_claim *claim = claims; claim < claims + count; claim++) {
        fprintf(file, ", \"%s\": \"%s\"", claim->property_key, claim->property);
        if (bounds && claim->bound_key) {
            fprintf(file, ", \"%s\": %s", claim->bound_key,
                    hc_decimal_exact(claim->bound, claim->safe_side).text);
        }
    }
}

void hc_append_claim(char *text, size_t capacity, const hc_claim *claim, int digits) {
    hc_append(text, capacity, "%s", claim->property);
    if (!claim->bound_key) {
        return;
    }
    const hc_decimal bound = hc_decimal_rounded(claim->bound, digits, claim->safe_side);
    const bool is_gain = strstr(claim->bound_key, "gain");
    hc_append(text, capacity, "%s%s %s %s", is_gain ? "" : " ", is_gain ? "" : claim->bound_key,
              claim->safe_side == HC_ROUND_UP ? "<=" : ">=", bound.text);
    if (hc_is_index(claim)) {
        hc_append(text, capacity, " (%s)",
                  claim->bound >= 0 ? "passive" : "below zero, so this does not prove passivity");
    }
}

bool hc_is_index(const hc_claim *claim) {
    return claim->bound_key && strcmp(claim->bound_key, "index") == 0;
}
