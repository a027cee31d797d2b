// The port for POSIX systems. Firmware leaves it out, so hycert.h does not bring it in.
#ifndef HYCERT_POSIX_H
#define HYCERT_POSIX_H

#include "hycert/port.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// A monotonic clock, and a log on standard error.
const hc_port *hc_posix_port(void);

// The memory that a port with this many workers takes. The calling thread is one of them.
size_t hc_posix_threads_bytes(uint32_t workers);

// The same port with a parallel_for, in `memory`; NULL if that is too small or misaligned.
// Threads start when work first comes, and if the system refuses some, the others do their share.
// The port serves one caller at a time, and a task must not call it.
const hc_port *hc_posix_threads_open(uint32_t workers, void *memory, size_t bytes);

// Ends the port's threads. Its memory is then free.
void hc_posix_threads_close(const hc_port *port);

#ifdef __cplusplus
}
#endif

#endif
