#include "solve/options.h"

#include "base/bits.h"
#include "base/text.h"
#include "lmi/coupling.h"
#include "model/check.h"

#include <float.h>

enum {
    OPTIONS_MOST_SEGMENTS = 4096
};

hc_options hc_default_options(void) {
    return (hc_options){.property = HC_L2_GAIN,
                        .tolerance = 1e-3,
                        .iteration_limit = 100000,
                        .restart_period = 20,
                        .anytime = true,
                        .segment_limit = 128};
}

// Doubles of one sign are ordered as their bits are, which takes no library call in soft float.
static bool options_up_to(double value, double most) {
    return hc_bits_zero(value) || hc_bits_of(value) <= hc_bits_of(most);
}

static const char *options_search_fault(const hc_options *options) {
    if ((unsigned)options->acceleration > HC_NO_ACCELERATION) {
        return "unknown acceleration";
    }
    if (options->acceleration == HC_RESTART_PERIODIC && options->restart_period == 0) {
        return "the acceleration's restart period must be at least 1";
    }
    if ((unsigned)options->method > HC_METHOD_CONSENSUS) {
        return "unknown method";
    }
    if (!HC_CONSENSUS && options->method == HC_METHOD_CONSENSUS) {
        return "this build leaves out the consensus method (HC_CONSENSUS is 0)";
    }
    if (HC_CONSENSUS && (!options_up_to(options->smoothing, (double)FLT_MAX) ||
                         !options_up_to(options->penalty, (double)FLT_MAX))) {
        return "the smoothing and the penalty must be finite and not negative";
    }
    if (HC_CONSENSUS && options->method == HC_METHOD_CONSENSUS && options->proof &&
        options->proof->recasting) {
        return "the consensus method searches only for the separable proof";
    }
    if (HC_CONSENSUS && options->method == HC_METHOD_CONSENSUS && options->compact) {
        return "the consensus method has no compact form";
    }
    if (options->recast && (!options->proof || options->proof->step)) {
        return "a recast needs a named proof";
    }
    if (options->segment_limit > OPTIONS_MOST_SEGMENTS) {
        return "the segment limit must be at most 4096";
    }
    if (options->merge_automatically && !HC_MERGE_ADVICE) {
        return "this build has no automatic merging";
    }
    return options->merge_count > 0 && !options->merges ? "the list of merges is NULL" : NULL;
}

static const char *options_fault(const hc_options *options) {
    if (!options_up_to(options->tolerance, 1) || hc_biased_exponent(options->tolerance) == 0) {
        return "the tolerance must be above 0 and at most 1";
    }
    if (!options_up_to(options->time_limit, DBL_MAX)) {
        return "the time limit must be finite and not negative";
    }
    if (options->time_limit > 0 && !(options->port && options->port->seconds)) {
        return "a time limit needs a port with a clock";
    }
    if (!options_up_to(options->margin, 0.5)) {
        return "the margin must be from 0 to 0.5";
    }
    if (options->stop_at_target && !hc_bits_finite(options->target)) {
        return "the target must be finite";
    }
    return options_search_fault(options);
}

hc_error hc_check_options(const hc_options *options, hc_diagnostic *diagnostic) {
    const char *fault = options_fault(options);
    return fault ? hc_fail(diagnostic, HC_ERROR_ARGUMENT, "%s", fault) : HC_OK;
}

hc_error hc_check_problem(const hc_model *model, const hc_options *options, hc_arena *arena,
                          hc_diagnostic *diagnostic) {
    if (!model || !options) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the model or the options are NULL");
    }
    hc_error error = hc_check_options(options, diagnostic);
    error = error == HC_OK ? hc_check_model(model, arena, diagnostic) : error;
    const bool is_plain = !options->proof || options->method == HC_METHOD_CONSENSUS;
    if (error == HC_OK && is_plain && options->property != HC_PROPERTY_NONE &&
        (options->property == HC_DECAY || model->tick.most > 0)) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, HC_NEEDS_ANY);
    }
    return error == HC_OK ? hc_check_properties(model, options->property,
                                                options->discrete_property, diagnostic)
                          : error;
}
