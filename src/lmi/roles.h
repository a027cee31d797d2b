// Which subsystems get a part in a coupled proof, beside those that switch.
#ifndef HC_LMI_ROLES_H
#define HC_LMI_ROLES_H

#include "lmi/partition.h"
#include "recast/difference.h"

// Sets roles[subsystem_count], which start as HC_ROLE_SUBSTITUTED. A group of `partition` keeps
// storage of its own if it has a use for it; `partition` may be NULL for none. Returns false if the
// arena is exhausted. The arena's counts stay as they are.
bool hc_choose_roles(hc_role *roles, const hc_model *model, const hc_partition *partition,
                     hc_arena *arena);

#endif
