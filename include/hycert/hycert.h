// hycert: proofs of stability, gain and passivity for networks of switched linear systems.
// This header brings in the whole interface. No function allocates: each works in the
// caller's memory, after saying how much it needs.
#ifndef HYCERT_HYCERT_H
#define HYCERT_HYCERT_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "hycert/node.h"
#include "hycert/port.h"
#include "hycert/solver.h"
#include "hycert/status.h"
#include "hycert/verifier.h"
#include "hycert/witness.h"

#endif
