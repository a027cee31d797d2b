// Tries a board's start-up and clock. It times busy loops of known lengths through the port, and
// reads no clock while they run. Then it polls the clock, which must never jump.
#include "bare/bare.h"
#include "report.h"
#include "template/board_port.h"

enum {
    SHORT_SPINS = 100000,
    LONG_REPEATS = 500,
    POLLED_SECONDS = 5,
    POLLS_A_STRETCH = 50
};

static volatile uint32_t initialised = 42, zeroed;

static void spin(uint32_t count) {
    for (volatile uint32_t i = 0; i < count; i++) {
    }
}

static double time_spins(const hc_port *port, uint32_t count) {
    const double start = port->seconds(port->context);
    spin(count);
    return port->seconds(port->context) - start;
}

// Only the Cortex-M's clock has an interrupt.
static void mask_interrupts(bool masked) {
#ifdef __arm__
    __asm__ volatile("msr primask, %0" : : "r"((uint32_t)masked) : "memory");
#else
    (void)masked;
#endif
}

// A step backwards counts as a very long one.
static uint64_t longest_step(bool masked) {
    uint64_t last = bare_ticks(), longest = 0;
    const uint64_t end = last + (uint64_t)POLLED_SECONDS * BARE_CLOCK_HZ;
    while (last < end) {
        mask_interrupts(masked);
        for (uint32_t i = 0; i < POLLS_A_STRETCH; i++) {
            const uint64_t now = bare_ticks();
            longest = now - last > longest ? now - last : longest;
            last = now;
        }
        mask_interrupts(false);
    }
    return longest;
}

int main(void) {
    static board hardware = {.read_ticks = bare_ticks, .ticks_per_second = BARE_CLOCK_HZ};
    const hc_port port = board_port(&hardware);
    report_gain("short_seconds", time_spins(&port, SHORT_SPINS));
    report_gain("long_seconds", time_spins(&port, SHORT_SPINS * LONG_REPEATS));
    report_count("long_repeats", LONG_REPEATS);
    const bool is_smooth =
        longest_step(false) < BARE_CLOCK_HZ / 1000 && longest_step(true) < BARE_CLOCK_HZ / 1000;
    report_text("polled", is_smooth ? "smooth" : "jumps");
    report_count("ticks_per_second", BARE_CLOCK_HZ);
    report_count("stack_bytes", bare_stack_used());
    return !(is_smooth && initialised == 42 && zeroed == 0);
}
