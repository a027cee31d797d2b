// What the images that search have in common.
#ifndef PORT_IMAGES_SEARCH_H
#define PORT_IMAGES_SEARCH_H

#include "bare/bare.h"
#include "report.h"
#include "template/board_port.h"

#define PLANT_DECLARATIONS_ONLY
#include "plant.c" // NOLINT(bugprone-suspicious-include): it serves as its own header

// The options that the workspace was sized for, with this board's clock and log.
static inline hc_options search_options(void) {
    static board hardware = {
        .read_ticks = bare_ticks, .ticks_per_second = BARE_CLOCK_HZ, .put_byte = bare_put_byte};
    static hc_port port;
    port = board_port(&hardware);
    hc_options options = hc_default_options();
    plant_set_options(&options);
    options.port = &port;
    options.tolerance = HC_FLOAT32 ? 1e-2 : 1e-3;
    return options;
}

#endif
