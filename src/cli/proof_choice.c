#include "cli/proof_choice.h"

#include "cli/arguments.h"

const hc_proof *const cli_proofs[CLI_PROOF_COUNT] = {&hc_proof_any, NULL, &hc_proof_whole_loop,
                                                     &hc_proof_coupled, &hc_proof_sampled};

// With digital subsystems, the sampled proof is the nearest to a separable one. Decay is a
// bisection around another proof, which the model and the reach choose.
void cli_choose_proof(const cli_run *run, const hc_proof *named, hc_options *options) {
    const bool is_digital = run->model.tick.most > 0;
    const hc_proof *plain = is_digital ? &hc_proof_sampled : NULL;
    options->proof = named ? named : plain;
    if (is_digital && named == &hc_proof_coupled) {
        options->proof = &hc_proof_sampled_coupled;
    }
    if (is_digital && named != &hc_proof_any && cli_last(run, "--max-segments")) {
        const uint32_t cubics = options->segment_limit / HC_SEGMENTS_A_CUBIC;
        options->pieces = cubics > 0 ? cubics : 1;
    }
    if (options->property != HC_DECAY) {
        return;
    }
    if (options->proof == plain) {
        options->proof = &hc_proof_decay;
        options->reach = 0;
    } else if (named == &hc_proof_coupled) {
        options->proof = &hc_proof_decay;
        options->reach = options->reach > 0 ? options->reach : 1;
    }
}

// The consensus method is the paper's, and so is its proof.
bool cli_read_proof(cli_run *run, const hc_proof *usual, hc_options *options) {
    const char *names[CLI_PROOF_COUNT + 1] = {0};
    for (size_t i = 0; i < CLI_PROOF_COUNT; i++) {
        names[i] = hc_proof_name(cli_proofs[i]);
    }
    unsigned named = CLI_PROOF_COUNT;
    if (!cli_word(run, cli_last(run, "--proof"), names, &named) ||
        !cli_count(run, "--reach", 1, UINT32_MAX, &options->reach)) {
        return false;
    }
    if (named < CLI_PROOF_COUNT) {
        cli_choose_proof(run, cli_proofs[named], options);
    } else if (options->method != HC_METHOD_CONSENSUS) {
        options->proof = usual;
    }
    options->tighten = options->proof == &hc_proof_any && cli_last(run, "--tighten");
    return true;
}
