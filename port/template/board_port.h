// A port to copy. The library asks its platform for a clock and a log, and works without either.
//
//     static board board = {.read_counter = ..., .ticks_per_second = ..., .put_byte = ...};
//     static hc_port port;
//     port = board_port(&board);
//     options.port = &port; // the port and the board must outlive the solver
//
// Memory is not part of a port: give the solver a static array aligned to HC_ALIGNMENT.
#ifndef BOARD_PORT_H
#define BOARD_PORT_H

#include "hycert/port.h" // with the amalgamation, "hycert.h"

#include <stdint.h>

// What a typical microcontroller offers. Replace it with what yours does.
typedef struct board {
    uint32_t (*read_counter)(void); // counts up and wraps at 2^32; NULL for no clock
    uint32_t ticks_per_second;
    void (*put_byte)(char byte); // a UART, say; NULL for no log
    uint64_t ticks;              // the counter, widened; starts at 0
} board;

hc_port board_port(board *hardware);

#endif
