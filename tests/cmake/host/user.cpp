// Searches in the exported workspace, and prints the switches that it sees and both gains.
#include "lag.h"

#include <cstdio>
#include <hycert/posix.h>

#ifndef HC_CONSENSUS
#define HC_CONSENSUS 1
#endif

alignas(HC_ALIGNMENT) static unsigned char memory[LAG_WORKSPACE_BYTES];

int main(void) {
    hc_options options = hc_default_options();
    hc_solver *solver = nullptr;
    lag_set_options(&options);
    options.port = hc_posix_port();
    options.tolerance = 0.01;
    if (hc_solver_create(&solver, &lag_model, &options, memory, sizeof memory, nullptr) != HC_OK ||
        hc_solver_solve(solver) != HC_CERTIFIED) {
        return 1;
    }
    std::printf("float32 %d, consensus %d, gains %.1f %.1f\n", HC_FLOAT32, HC_CONSENSUS,
                hc_solver_certificate(solver)->bound, lag_certificate.bound);
    return 0;
}
