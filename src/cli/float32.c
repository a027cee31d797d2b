#include "cli/float32.h"

#include "cli/command.h"
#include "linalg/real.h"

#include <stdlib.h>

// The copy's main. A toolchain that cannot rename symbols links no copy.
int cli_float32_main(int count, char **words);

void cli_continue_in_float32(int count, char **words) {
#if HC_FLOAT32
    (void)count;
    (void)words;
#elif defined(CLI_HAS_FLOAT32_COPY)
    exit(cli_float32_main(count, words));
#else
    (void)count;
    (void)words;
    fputs("hycert: this build has no --float32; make one with FLOAT32=1\n", stderr);
    exit(CLI_EXIT_ERROR);
#endif
}
