// What the library asks of its platform. Any function may be NULL.
#ifndef HYCERT_PORT_H
#define HYCERT_PORT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// One of several independent pieces of work. No two run at once with the same `worker`.
typedef void hc_task(void *argument, uint32_t index, uint32_t worker);

typedef struct hc_port {
    void *context;
    // Seconds on a clock that never runs backwards. Needed for a time limit.
    double (*seconds)(void *context);
    // Takes one line of text, without its line end.
    void (*log)(void *context, const char *line);
    // Runs task(argument, index, worker) for each index below `count`, in any order, with each
    // worker below `workers`, and returns when all are done.
    void (*parallel_for)(void *context, uint32_t count, hc_task *task, void *argument);
    uint32_t workers;
} hc_port;

#ifdef __cplusplus
}
#endif

#endif
