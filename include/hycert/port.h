// What the library asks of its platform. Any function may be NULL.
#ifndef HYCERT_PORT_H
#define HYCERT_PORT_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hc_port {
    void *context;
    // Seconds on a clock that never runs backwards. Needed for a time limit.
    double (*seconds)(void *context);
    // Takes one line of text, without its line end.
    void (*log)(void *context, const char *line);
} hc_port;

#ifdef __cplusplus
}
#endif

#endif
