#include "read/idle_keys.h"

#include "model/machine.h"

static bool idle_warn_of_modes(hc_document *document, const hc_json *place,
                               const hc_subsystem *subsystem) {
    const size_t borrowed = document->arena->borrowed;
    bool *occurs = HC_JSON_BORROW(document, bool, subsystem->mode_count);
    if (!occurs) {
        return false;
    }
    for (uint32_t t = 0; t < subsystem->machine->transition_count; t++) {
        occurs[subsystem->machine->transitions[t].output] = true;
    }
    uint32_t mode = 0;
    while (mode < subsystem->mode_count && occurs[mode]) {
        mode++;
    }
    document->arena->borrowed = borrowed;
    return mode == subsystem->mode_count ||
           hc_json_warn(
               document, place,
               "no transition outputs %u, so no claim covers that mode (they count from 0)", mode);
}

bool hc_warn_of_idle_keys(hc_document *document, hc_switching_keys keys,
                          const hc_subsystem *subsystem, bool has_integer_side) {
    const bool switches = subsystem->mode_count > 1;
    const hc_json *change = keys.machine ? keys.machine : keys.modes;
    change = change ? change : keys.switching;
    if (keys.dwell && subsystem->dwell > 0 && !switches &&
        !hc_json_warn(document, keys.dwell, "this has no effect without several modes")) {
        return false;
    }
    if (keys.machine && !switches && !has_integer_side) {
        return hc_json_warn(document, keys.machine,
                            "this has no effect without several modes or a \"discrete\" section");
    }
    if (keys.switching && switches && !subsystem->machine &&
        subsystem->switching == HC_SWITCHING_BY_MACHINE) {
        return hc_json_warn(document, keys.switching,
                            "there is no machine, so the modes switch arbitrarily");
    }
    return !change || !hc_is_switched_by_machine(subsystem) ||
           idle_warn_of_modes(document, change, subsystem);
}

bool hc_warn_of_idle_dwell(hc_document *document, const hc_json *dwell,
                           const hc_subsystem *subsystem, hc_tick tick) {
    return !dwell || subsystem->dwell == 0 || subsystem->mode_count < 2 || tick.most == 0 ||
           hc_json_warn(document, dwell,
                        "this has no effect beside software: the proof covers switching at any "
                        "time");
}

bool hc_warn_of_software_alone(hc_document *document, const hc_model *model) {
    bool flows = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        flows = flows || (model->subsystems[i].states > 0 && !model->subsystems[i].is_digital);
    }
    return flows || model->tick.most == 0 ||
           hc_json_warn(document, NULL,
                        "a subsystem's Ts makes it software in continuous time, and there is no "
                        "continuous plant; for discrete time, give the model \"time\": "
                        "\"discrete\"");
}

bool hc_warn_of_idle_side(hc_document *document, const hc_json *place, const hc_model *model) {
    return model->discrete->wiring.cols > model->discrete->inputs ||
           hc_json_warn(document, place,
                        "this wires machines, and there are none; \"time\" sets the kind of time");
}
