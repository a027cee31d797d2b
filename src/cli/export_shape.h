// The options with which a target repeats the search that found a certificate, and no other.
#ifndef HC_CLI_EXPORT_SHAPE_H
#define HC_CLI_EXPORT_SHAPE_H

#include "cli/command.h"
#include "hycert/solver.h"

// Both set *shaping to the certificate whose shape the options get, if there is one.

// Takes from the certificate what the command line leaves open.
bool cli_adopt_shape(cli_run *run, const hc_certificate *certificate, hc_options *options,
                     const hc_certificate **shaping);

// Where the command line leaves the proof or the merges to a search, runs that and adopts what it
// finds. If it finds nothing, a warning says so.
bool cli_find_shape(cli_run *run, hc_options *options, const hc_certificate **shaping);

#endif
