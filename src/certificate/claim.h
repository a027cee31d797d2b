// What a certificate claims, under the names that files and reports give it.
#ifndef HC_CERTIFICATE_CLAIM_H
#define HC_CERTIFICATE_CLAIM_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "io/decimal.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum {
    HC_MAX_CLAIMS = 2 // one on the real signals, and one on the integer ones
};

typedef struct hc_claim {
    const char *property_key; // "property", or "discrete_property" for the second of two
    const char *property;
    const char *bound_key; // such as "gain", "index", "rate" or "factor"; NULL for a yes or no
    double bound;
    hc_rounding safe_side;
} hc_claim;

// The names of all properties, ending with NULL.
extern const char *const hc_property_words[];

// Adds the property hc_property_words[word]. False if that side has another one already.
bool hc_add_property(size_t word, hc_property *property, hc_discrete_property *discrete);

// Lists the certificate's claims, the real side's first, and returns their number.
size_t hc_list_claims(const hc_certificate *certificate, hc_time time,
                      hc_claim claims[HC_MAX_CLAIMS]);

// Writes `, "property": "l2-gain"` for each claim, and with `bounds` `, "gain": 0.21` too.
void hc_json_claims(FILE *file, const hc_certificate *certificate, hc_time time, bool bounds);

// Appends the claim in words, with its bound rounded to `digits` on the safe side.
void hc_append_claim(char *text, size_t capacity, const hc_claim *claim, int digits);

// Whether the bound is a passivity index.
bool hc_is_index(const hc_claim *claim);

#endif
