// Uses the amalgamation and an exported model from C++.
#include "hycert.h"

#define PLANT_DECLARATIONS_ONLY
#include "plant.c"

#include <cmath>
#include <cstdio>

alignas(HC_ALIGNMENT) static unsigned char memory[PLANT_WORKSPACE_BYTES];

int main() {
    hc_options options = hc_default_options();
    plant_set_options(&options);
    hc_solver *solver = nullptr;
    if (hc_solver_create(&solver, &plant_model, &options, memory, sizeof memory, nullptr) !=
            HC_OK ||
        hc_solver_solve(solver) != HC_CERTIFIED) {
        std::puts("the amalgamation found no certificate");
        return 1;
    }
    const double gain = hc_solver_certificate(solver)->bound;
    std::printf("gain %g, and %g from the command\n", gain, plant_certificate.bound);
    return std::fabs(gain / plant_certificate.bound - 1) < 0.01 ? 0 : 1;
}
