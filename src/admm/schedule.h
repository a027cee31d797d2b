// The decisions between epochs: the next mu, the kind of factor, and when to stop.
#ifndef HC_ADMM_SCHEDULE_H
#define HC_ADMM_SCHEDULE_H

#include "admm/admm.h"

void hc_schedule_start(hc_admm *admm);

// Whether the factor that was just made has lost too much, and must be made again.
bool hc_schedule_rejects_factor(hc_admm *admm);

// Judges an epoch by its measure. Sets the next sweep, and returns HC_ADMM_EPOCH, HC_ADMM_POINT or
// HC_ADMM_REFILL.
hc_admm_event hc_schedule_next(hc_admm *admm);

#endif
