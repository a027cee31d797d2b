// Solve on a workstation, check at boot: verifies the certificate that is in flash.
#include "bare/bare.h"
#include "report.h"

#define PLANT_DECLARATIONS_ONLY
#include "plant.c" // NOLINT(bugprone-suspicious-include): it serves as its own header

static _Alignas(HC_ALIGNMENT) unsigned char memory[PLANT_VERIFIER_BYTES];

int main(void) {
    static hc_diagnostic diagnostic;
    hc_verifier *verifier = NULL;
    stopwatch watch = {0};
    uint32_t start = bare_counter();
    const hc_error error = hc_verifier_create(&verifier, &plant_model, &plant_certificate, memory,
                                              sizeof memory, &diagnostic);
    stopwatch_add(&watch, start);
    if (!report_error(error, &diagnostic)) {
        return 1;
    }
    hc_status status = HC_RUNNING;
    while (status == HC_RUNNING) {
        start = bare_counter();
        status = hc_verifier_step(verifier);
        stopwatch_add(&watch, start);
    }
    report_steps(&watch);
    return report_end(status, hc_verifier_message(verifier));
}
