#include "board_port.h"

#include <stddef.h>

// Only differences between readings matter, but the clock must never run backwards. Widening the
// counter sees to that, and loses no time if it is read at least once between wraps.
static double board_seconds(void *context) {
    board *hardware = context;
    if (hardware->read_ticks) {
        hardware->ticks = hardware->read_ticks();
    } else {
        hardware->ticks += (uint32_t)(hardware->read_counter() - (uint32_t)hardware->ticks);
    }
    return (double)hardware->ticks / (double)hardware->ticks_per_second;
}

// Called from inside a solver step, so the step waits for it. `line` is valid only during the
// call: copy it if you queue it.
static void board_log(void *context, const char *line) {
    const board *hardware = context;
    for (; *line; line++) {
        hardware->put_byte(*line);
    }
    hardware->put_byte('\n');
}

// Name the fields: later versions add some, and zero is always their default.
hc_port board_port(board *hardware) {
    return (hc_port){.context = hardware,
                     .seconds =
                         hardware->read_ticks || hardware->read_counter ? board_seconds : NULL,
                     .log = hardware->put_byte ? board_log : NULL};
}
