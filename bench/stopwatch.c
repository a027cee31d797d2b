// Usage: stopwatch COMMAND [ARGUMENT...]
// Runs the command, then prints a last line with its seconds and its peak resident KiB.
// A child inherits its parent's peak across exec, so the parent has to be this small.
#define _POSIX_C_SOURCE 200809L

#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

extern char **environ;

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int count, char **arguments) {
    if (count < 2) {
        fputs("usage: stopwatch COMMAND [ARGUMENT...]\n", stderr);
        return 2;
    }
    pid_t child = 0;
    double start = seconds();
    int error = posix_spawn(&child, arguments[1], NULL, NULL, &arguments[1], environ);
    if (error != 0) {
        fprintf(stderr, "stopwatch: %s: %s\n", arguments[1], strerror(error));
        return 2;
    }
    int status = 0;
    waitpid(child, &status, 0);
    double elapsed = seconds() - start;

    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("\n%.9f %ld\n", elapsed, usage.ru_maxrss);
    return WIFEXITED(status) ? 0 : 1;
}
