// Outcomes. An hc_error says whether a call could do its work; an hc_status is the verdict.
#ifndef HYCERT_STATUS_H
#define HYCERT_STATUS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HC_VERSION "0.2.0"

// Every workspace and scratch area starts at a multiple of this.
#define HC_ALIGNMENT 8

#define HC_MESSAGE_BYTES 384

typedef enum hc_error {
    HC_OK = 0,
    HC_ERROR_ARGUMENT,  // a null pointer, or an option out of range
    HC_ERROR_MODEL,     // the model is malformed, or lacks what the property needs
    HC_ERROR_ALIGNMENT, // the memory does not start at a multiple of HC_ALIGNMENT
    HC_ERROR_WORKSPACE, // the memory is too small: see hc_diagnostic.needed_bytes
    HC_ERROR_TOO_LARGE  // the problem is past one of the library's size limits
} hc_error;

typedef enum hc_status {
    HC_RUNNING = 0,
    HC_CERTIFIED,     // the verifier accepted a certificate
    HC_NOT_CERTIFIED, // no certificate was found, or the given one is wrong
    HC_LIMIT          // a limit or a cancel came before any certificate
} hc_status;

// The details of an error or a refusal. Every function accepts NULL in its place.
typedef struct hc_diagnostic {
    size_t needed_bytes;            // after HC_ERROR_WORKSPACE, the size to give
    char message[HC_MESSAGE_BYTES]; // the place and the cause, in one line
} hc_diagnostic;

// "running", "certified", "not-certified" or "limit".
const char *hc_status_name(hc_status status);

// The HC_VERSION that the library was built with.
const char *hc_version(void);

#ifdef __cplusplus
}
#endif

#endif
