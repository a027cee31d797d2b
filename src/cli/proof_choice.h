// From --proof to the library's proof, which also depends on the model and the property.
#ifndef HC_CLI_PROOF_CHOICE_H
#define HC_CLI_PROOF_CHOICE_H

#include "cli/command.h"
#include "hycert/solver.h"

enum {
    CLI_PROOF_COUNT = 5
};

// What --proof can name: auto first, and then each single proof.
extern const hc_proof *const cli_proofs[CLI_PROOF_COUNT];

// Reads --proof, --reach and --tighten, once the model and the other options are known. `usual` is
// the proof if no flag chooses one.
bool cli_read_proof(cli_run *run, const hc_proof *usual, hc_options *options);

// Sets the options to search by one of cli_proofs. Where that does not apply, the library says so.
void cli_choose_proof(const cli_run *run, const hc_proof *named, hc_options *options);

#endif
