// What each property needs of a model.
#include "model/properties.h"

#include "base/text.h"
#include "model/check.h"

// What the model lacks, or NULL.
static const char *property_lack(const hc_model *model, hc_property property) {
    bool has_part = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        has_part = has_part || model->subsystems[i].mode_count > 0 || model->subsystems[i].contract;
    }
    if (!has_part) {
        return "a subsystem with modes or a contract";
    }
    if (property == HC_STABILITY || property == HC_DECAY) {
        return NULL;
    }
    if (property == HC_SUPPLY) {
        return model->supply ? NULL : "the model's \"supply\"";
    }
    if (model->inputs == 0 || model->outputs == 0) {
        return "an outside input and an outside output";
    }
    return property == HC_L2_GAIN || model->inputs == model->outputs
               ? NULL
               : "as many outside inputs as outputs";
}

static const char *property_discrete_lack(const hc_model *model, hc_discrete_property property) {
    const hc_discrete *discrete = model->discrete;
    if (!discrete) {
        return "a \"discrete\" section";
    }
    if (discrete->wiring.cols == discrete->inputs) {
        return "a machine";
    }
    if (property == HC_DISCRETE_SUPPLY) {
        return discrete->supply ? NULL : "a \"supply\" in \"discrete\"";
    }
    return discrete->inputs > 0 && discrete->outputs > 0 ? NULL
                                                         : "an outside input and an outside output";
}

hc_error hc_check_properties(const hc_model *model, hc_property property,
                             hc_discrete_property discrete_property, hc_diagnostic *diagnostic) {
    const char *name = hc_property_name(property);
    const char *discrete_name = hc_discrete_property_name(discrete_property);
    if ((property != HC_PROPERTY_NONE && !name) ||
        (discrete_property != HC_DISCRETE_NONE && !discrete_name)) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "unknown property");
    }
    if (!name && !discrete_name) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "no property is asked for");
    }
    const char *lack = name ? property_lack(model, property) : NULL;
    if (!lack && discrete_name) {
        name = discrete_name;
        lack = property_discrete_lack(model, discrete_property);
    }
    return lack ? hc_fail(diagnostic, HC_ERROR_MODEL, "%s needs %s", name, lack) : HC_OK;
}

hc_outside hc_outside_of(hc_property property) {
    switch (property) {
    case HC_L2_GAIN:
        return HC_OUTSIDE_SINGLY;
    case HC_INPUT_PASSIVITY:
    case HC_OUTPUT_PASSIVITY:
        return HC_OUTSIDE_PAIRED;
    case HC_SUPPLY:
        return HC_OUTSIDE_JOINTLY;
    default:
        return HC_OUTSIDE_REMOVED;
    }
}

hc_outside hc_discrete_outside_of(hc_discrete_property property) {
    if (property == HC_DISCRETE_NONE) {
        return HC_OUTSIDE_REMOVED;
    }
    return property == HC_DISCRETE_GAIN ? HC_OUTSIDE_SINGLY : HC_OUTSIDE_JOINTLY;
}
