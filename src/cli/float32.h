// --float32 runs the command as a build with HC_FLOAT32=1 and plain kernels would: port/float32.mk
// links such a copy of the whole program into this one.
#ifndef HC_CLI_FLOAT32_H
#define HC_CLI_FLOAT32_H

// Takes main's arguments, before anything else has run. Ends the process with the copy's status,
// or returns if this is a float32 build already.
void cli_continue_in_float32(int count, char **words);

#endif
