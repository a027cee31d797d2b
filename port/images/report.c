#include "report.h"

#include "bare/bare.h"

#define BILLION 1000000000U

void stopwatch_add(stopwatch *watch, uint32_t start) {
    const uint32_t ticks = bare_counter() - start;
    watch->steps++;
    watch->total += ticks;
    watch->longest = ticks > watch->longest ? ticks : watch->longest;
}

// Leading zeros are printed from the place `least` down.
static void print_digits(uint32_t number, uint32_t least) {
    for (uint32_t place = BILLION; place > 0; place /= 10) {
        if (number >= place || place <= least) {
            bare_put_byte((char)('0' + number / place % 10));
        }
    }
}

static void print_key(const char *key) {
    bare_print(key);
    bare_put_byte(' ');
}

void report_text(const char *key, const char *text) {
    print_key(key);
    bare_print(text);
    bare_put_byte('\n');
}

void report_count(const char *key, uint32_t count) {
    print_key(key);
    print_digits(count, 1);
    bare_put_byte('\n');
}

void report_gain(const char *key, double gain) {
    const uint32_t whole = (uint32_t)gain;
    const uint32_t billionths = (uint32_t)((gain - whole) * BILLION) + 1;
    print_key(key);
    print_digits(whole + billionths / BILLION, 1);
    bare_put_byte('.');
    print_digits(billionths % BILLION, BILLION / 10);
    bare_put_byte('\n');
}

void report_steps(const stopwatch *watch) {
    report_count("steps", watch->steps);
    report_count("ticks", watch->total);
    report_count("longest_step_ticks", watch->longest);
}

bool report_error(hc_error error, const hc_diagnostic *diagnostic) {
    if (error != HC_OK) {
        report_text("error", diagnostic->message);
    }
    return error == HC_OK;
}

int report_end(hc_status status, const char *message) {
    report_text("status", hc_status_name(status));
    if (*message) {
        report_text("message", message);
    }
    report_count("ticks_per_second", BARE_CLOCK_HZ);
    report_count("stack_bytes", bare_stack_used());
    return status != HC_CERTIFIED;
}
