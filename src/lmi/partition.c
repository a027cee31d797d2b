#include "lmi/partition.h"

#include "base/text.h"
#include "model/check.h"

void hc_partition_join(const hc_partition *partition, uint32_t first, uint32_t second) {
    while (partition->next[first] != HC_NONE) {
        first = partition->next[first];
    }
    partition->next[first] = second;
    partition->follows[second] = true;
}

hc_error hc_partition_merge(const hc_partition *partition, const hc_model *model, hc_group group,
                            hc_diagnostic *diagnostic) {
    if (group.count < 2 || !group.members) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "a merge needs two subsystems or more");
    }
    for (uint32_t i = 0; i < group.count; i++) {
        const uint32_t member = group.members[i];
        const char *fault = NULL;
        if (member >= model->subsystem_count) {
            fault = "it is in a merge, and not in the model";
        } else if (model->subsystems[member].mode_count == 0) {
            fault = "only subsystems with linear modes can be merged";
        } else if (partition->follows[member] || partition->next[member] != HC_NONE ||
                   (i > 0 && member == group.members[0])) {
            fault = "it is merged twice";
        }
        if (fault) {
            hc_fail(diagnostic, HC_ERROR_ARGUMENT, "%s", fault);
            return hc_blame_subsystem(diagnostic, HC_ERROR_ARGUMENT, model, member);
        }
        if (i > 0) {
            hc_partition_join(partition, group.members[i - 1], member);
        }
    }
    return HC_OK;
}

bool hc_partition_open(hc_partition *partition, const hc_model *model, hc_arena *arena) {
    partition->next = HC_TAKE(arena, uint32_t, model->subsystem_count);
    partition->follows = HC_TAKE(arena, bool, model->subsystem_count);
    for (uint32_t i = 0; partition->next && i < model->subsystem_count; i++) {
        partition->next[i] = HC_NONE;
    }
    return !arena->exhausted;
}

static bool partition_leads(const hc_partition *partition, const hc_model *model, uint32_t index) {
    const hc_subsystem *subsystem = &model->subsystems[index];
    return !partition->follows[index] && (subsystem->mode_count > 0 || subsystem->contract);
}

hc_group *hc_partition_groups(const hc_partition *partition, const hc_model *model, uint32_t *count,
                              hc_arena *arena) {
    *count = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        *count += partition_leads(partition, model, i);
    }
    uint32_t *members = HC_TAKE(arena, uint32_t, model->subsystem_count);
    hc_group *groups = HC_TAKE(arena, hc_group, *count), *group = groups;
    for (uint32_t i = 0; groups && i < model->subsystem_count; i++) {
        if (partition_leads(partition, model, i)) {
            group->members = members;
            for (uint32_t member = i; member != HC_NONE; member = partition->next[member]) {
                members[group->count++] = member;
            }
            members += group->count;
            group++;
        }
    }
    return groups;
}
