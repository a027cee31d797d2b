// Bounds the gain of a lag that switches at any time between 1/(s + 1) and 1/(s + 3).
#include <hycert/hycert.h>

#include <stdio.h>

static const double slow[] = {-1}, fast[] = {-3}, one[] = {1};
static const hc_mode modes[] = {{.A = slow, .B = one, .C = one}, {.A = fast, .B = one, .C = one}};
static const hc_subsystem lag = {
    .name = "lag", .states = 1, .inputs = 1, .outputs = 1, .mode_count = 2, .modes = modes};
static const double wiring[] = {0, 1, 1, 0}; // w = d and z = y
static const hc_model model = {.subsystem_count = 1,
                               .subsystems = &lag,
                               .inputs = 1,
                               .outputs = 1,
                               .wiring = {.rows = 2, .cols = 2, .values = wiring}};

int main(void) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[64 * 1024];
    hc_options options = hc_default_options();
    hc_diagnostic error;
    hc_solver *solver = NULL;
    if (hc_solver_create(&solver, &model, &options, memory, sizeof memory, &error) != HC_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    if (hc_solver_solve(solver) != HC_CERTIFIED) {
        fprintf(stderr, "%s\n", hc_solver_message(solver));
        return 1;
    }
    printf("gain <= %.17g\n", hc_solver_certificate(solver)->bound);
    return 0;
}
