// What the images print: lines of `key value`.
#ifndef PORT_IMAGES_REPORT_H
#define PORT_IMAGES_REPORT_H

#include "hycert/hycert.h"

// The time of a run of steps, in ticks of bare_counter.
typedef struct stopwatch {
    uint32_t steps, total, longest;
} stopwatch;

// Counts a step that began at `start` and has just ended.
void stopwatch_add(stopwatch *watch, uint32_t start);

void report_text(const char *key, const char *text);
void report_count(const char *key, uint32_t count);

// With nine decimals, for a value from 0 to 4e9. It is rounded up, as a gain must be.
void report_gain(const char *key, double gain);

void report_steps(const stopwatch *watch);

// Prints the message of a call that failed. Returns whether it succeeded.
bool report_error(hc_error error, const hc_diagnostic *diagnostic);

// Prints the verdict and the stack that was used. Returns main's result.
int report_end(hc_status status, const char *message);

#endif
