// A port to copy. The library asks its platform for a clock and a log, and works without either.
//
//     static board board = {.read_ticks = ..., .ticks_per_second = ..., .put_byte = ...};
//     static hc_port port;
//     port = board_port(&board);
//     options.port = &port; // the port and the board must outlive the solver
//
// Memory is not part of a port: give the solver a static array aligned to HC_ALIGNMENT.
//
// An RTOS owns SysTick, so take its tick as the clock. A time limit then counts the time in which
// the solver's task was not running, too. With FreeRTOS, at configTICK_RATE_HZ:
//
//     static uint64_t read_ticks(void) {
//         TimeOut_t now; // the tick count, and how often it has wrapped
//         vTaskSetTimeOutState(&now);
//         const uint64_t wrap = (uint64_t)portMAX_DELAY + 1;
//         return (uint64_t)now.xOverflowCount * wrap + now.xTimeOnEntering;
//     }
//
// With Zephyr it returns k_uptime_ticks(), at CONFIG_SYS_CLOCK_TICKS_PER_SEC.
#ifndef BOARD_PORT_H
#define BOARD_PORT_H

#include "hycert/port.h" // with the amalgamation, "hycert.h"

#include <stdint.h>

// What a typical microcontroller offers. Replace it with what yours does. With neither way to read
// the time, there is no clock.
typedef struct board {
    // Counts up and wraps at 2^32. A gap between two steps loses each whole wrap that it holds.
    uint32_t (*read_counter)(void);
    uint32_t ticks_per_second;
    void (*put_byte)(char byte);  // a UART, say; NULL for no log
    uint64_t ticks;               // the counter, widened; starts at 0
    uint64_t (*read_ticks)(void); // in place of the counter: never wraps, so any gap is right
} board;

hc_port board_port(board *hardware);

#endif
