// Networks as model files, so that the command can replay a failed test.
#ifndef TESTS_SUPPORT_NETWORK_JSON_H
#define TESTS_SUPPORT_NETWORK_JSON_H

#include "network.h"

// Prints the name, and writes NAME.json in the folder that HYCERT_FAILED_MODELS names, if it is
// set.
void network_keep_failure(const network *net, const char *name);

#endif
