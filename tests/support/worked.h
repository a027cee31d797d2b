// The model of editable.h with a certificate worked out on paper, for tests that break one thing.
#ifndef TESTS_SUPPORT_WORKED_H
#define TESTS_SUPPORT_WORKED_H

#include "editable.h"
#include "verdict.h"

// Each lag has P = p and S = p diag(5/4, -1), with p = 4 and 2, and the contract has scale 2. The
// wiring then holds for any gain above sqrt(5). Each machine copies its input, so it has level 0
// and R = diag(1, -1), and the discrete gain is exactly 1.
typedef struct worked {
    editable edit;
    hc_certificate certificate;
    hc_part_proof parts[3];
    uint32_t members[3];
    double P[2], S[2][4];
    hc_machine_proof machines[2];
    double level[2][2], R[2][4];
} worked;

void worked_reset(worked *example);

// Fails the test unless the certificate is refused with these words, or for NULL accepted. Then
// resets the example.
void worked_expect(worked *example, const char *words);

#define ASSERT_VERDICT(example, change, words) ((change), worked_expect(example, words))

#endif
