// The judge's inequalities about a whole network.
#ifndef TESTS_SUPPORT_JUDGE_SUM_H
#define TESTS_SUPPORT_JUDGE_SUM_H

#include "judged.h"

// Whether the parts' supplies and the growth of the shared storage add up to less than the claim.
bool judge_sum(const hc_model *model, const hc_certificate *certificate,
               const judged_model *judged);

// Whether the shared storage, if there is any, is positive definite.
bool judge_shared_storage(const hc_certificate *certificate, const judged_model *judged);

#endif
