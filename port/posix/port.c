#define _POSIX_C_SOURCE 200809L

#include "hycert/posix.h"

#include <stdio.h>
#include <time.h>

static double posix_seconds(void *context) {
    (void)context;
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void posix_log(void *context, const char *line) {
    (void)context;
    (void)fprintf(stderr, "%s\n", line);
}

const hc_port *hc_posix_port(void) {
    static const hc_port port = {.seconds = posix_seconds, .log = posix_log};
    return &port;
}
