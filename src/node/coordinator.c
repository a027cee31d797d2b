// The coordinator's rounds: wait for the replies, verify if all vouch, then take the global step.
#include "node/coordinator.h"

#include "base/text.h"
#include "lmi/proof.h"
#include "model/check.h"

#if HC_CONSENSUS

#define COORDINATOR_TELL(coordinator, ...)                                                         \
    hc_append((coordinator)->message, HC_MESSAGE_BYTES, __VA_ARGS__)

static double coordinator_seconds(const hc_coordinator *coordinator) {
    const hc_options *options = &coordinator->station.options;
    return options->time_limit > 0 ? options->port->seconds(options->port->context) : 0;
}

static const char *coordinator_limit(const hc_coordinator *coordinator) {
    const hc_options *options = &coordinator->station.options;
    if (coordinator->cancelled) {
        return "the search was cancelled";
    }
    if (options->time_limit > 0 &&
        coordinator_seconds(coordinator) - coordinator->start_time >= options->time_limit) {
        return "the time limit was reached";
    }
    return coordinator->progress.iterations >= options->iteration_limit
               ? "the iteration limit was reached"
               : NULL;
}

static bool coordinator_meets_target(const hc_coordinator *coordinator) {
    const hc_options *options = &coordinator->station.options;
    const double bound = coordinator->best.bound;
    return coordinator->has_best && options->stop_at_target &&
           (options->property == HC_L2_GAIN ? bound <= options->target : bound >= options->target);
}

// Names a node that failed, or else the one whose multipliers are the largest.
static void coordinator_tell_failure(hc_coordinator *coordinator) {
    const hc_exchange *exchange = &coordinator->exchange;
    const hc_member *worst = NULL;
    for (uint32_t m = 0; m < exchange->member_count && !(worst && worst->share.failed); m++) {
        const hc_member *member = &exchange->members[m];
        if (!worst || member->share.failed || hc_member_weight(member) > hc_member_weight(worst)) {
            worst = member;
        }
    }
    COORDINATOR_TELL(coordinator, "no supply rates were found that suit the nodes and the wiring");
    if (worst) {
        COORDINATOR_TELL(coordinator, ", above all around ");
        hc_append_group(coordinator->message, HC_MESSAGE_BYTES, &coordinator->station.model,
                        (hc_group){1, &worst->part});
    }
}

// Whether the search is over. If so, writes the message.
static bool coordinator_concludes(hc_coordinator *coordinator) {
    const hc_admm_event end = coordinator->exchange.end;
    const bool refused = coordinator->message[0] != '\0';
    coordinator->progress.converged = end == HC_ADMM_CONVERGED && coordinator->has_best && !refused;
    if (coordinator->progress.converged || coordinator_meets_target(coordinator)) {
        return true;
    }
    const char *limit = end == HC_ADMM_BUSY ? coordinator_limit(coordinator) : NULL;
    if (end == HC_ADMM_BUSY && !limit) {
        return false;
    }
    coordinator->limited = limit != NULL;
    if (limit || coordinator->has_best) {
        coordinator->message[0] = '\0';
        COORDINATOR_TELL(coordinator, "%s%s", limit ? limit : "the rounds stopped making progress",
                         coordinator->has_best ? ", so the bound may be loose"
                                               : " before any certificate was found");
    } else if (!refused) {
        coordinator_tell_failure(coordinator);
    }
    return true;
}

static void coordinator_next_round(hc_coordinator *coordinator) {
    coordinator->flags |= coordinator_concludes(coordinator) ? HC_MESSAGE_LAST : 0U;
    coordinator->round++;
    coordinator->awaited = coordinator->exchange.member_count;
    coordinator->stage = HC_COORDINATOR_WAIT;
    for (uint32_t i = 0; i < coordinator->station.model.subsystem_count; i++) {
        coordinator->seats[i].written = false;
        coordinator->seats[i].answered = false;
    }
}

void hc_coordinator_begin(hc_coordinator *coordinator) {
    coordinator->start_time = coordinator_seconds(coordinator);
    coordinator_next_round(coordinator);
}

static void coordinator_after_review(hc_coordinator *coordinator) {
    if (coordinator->exchange.end != HC_ADMM_BUSY || coordinator_meets_target(coordinator)) {
        coordinator_next_round(coordinator);
    } else {
        hc_global_step_begin(&coordinator->exchange, &coordinator->station.engine);
        coordinator->stage = HC_COORDINATOR_SOLVE;
    }
}

static size_t coordinator_supply_bytes(const hc_seat *seat) {
    return sizeof(double) * seat->member->share.signals * seat->member->share.signals;
}

static void coordinator_write_trial(hc_coordinator *coordinator) {
    hc_station *station = &coordinator->station;
    const hc_program *program = &station->agent->program;
    station->trial.bound = hc_proof_bound(&station->network, (double)hc_program_objective(program));
    for (uint32_t i = 0; i < station->model.subsystem_count; i++) {
        const hc_seat *seat = &coordinator->seats[i];
        const hc_supply *supply = &station->network.side.supplies[i];
        if (seat->member) {
            memcpy(seat->contract, seat->member->share.supply, coordinator_supply_bytes(seat));
        }
        coordinator->trial_parts[i].scale =
            seat->member ? 1 : hc_variable_value(program, supply->variable, 0, 0) / supply->size;
    }
}

static void coordinator_keep_trial(hc_coordinator *coordinator) {
    coordinator->best = coordinator->station.trial;
    coordinator->best.parts = coordinator->best_parts;
    for (uint32_t i = 0; i < coordinator->best.part_count; i++) {
        const hc_seat *seat = &coordinator->seats[i];
        hc_part_proof *part = &coordinator->best_parts[i];
        *part = coordinator->trial_parts[i];
        if (seat->member) {
            part->S = memcpy(seat->best, seat->contract, coordinator_supply_bytes(seat));
            part->signals = seat->member->share.signals;
            part->scale = 0;
        }
    }
    coordinator->has_best = true;
    coordinator->flags |= HC_MESSAGE_KEEP;
    coordinator->progress.has_estimate =
        coordinator->station.agent->program.objective != HC_NO_INDEX;
    coordinator->progress.estimate = coordinator->best.bound;
}

static void coordinator_verify(hc_coordinator *coordinator) {
    const hc_status status = hc_verifier_step(coordinator->verifier);
    if (status == HC_RUNNING) {
        return;
    }
    coordinator->message[0] = '\0';
    if (status == HC_CERTIFIED) {
        coordinator_keep_trial(coordinator);
    } else {
        COORDINATOR_TELL(coordinator, "the search found a point, but the verifier refused it: %s",
                         hc_verifier_message(coordinator->verifier));
    }
    coordinator_after_review(coordinator);
}

static void coordinator_review(hc_coordinator *coordinator) {
    if (coordinator->flags & HC_MESSAGE_LAST) {
        coordinator->stage = HC_COORDINATOR_DONE;
        return;
    }
    coordinator->flags = 0;
    if (hc_exchange_review(&coordinator->exchange)) {
        coordinator_write_trial(coordinator);
        coordinator->verifier = hc_station_verifier(&coordinator->station);
        coordinator->stage = HC_COORDINATOR_VERIFY;
    } else {
        coordinator_after_review(coordinator);
    }
}

hc_node_turn hc_coordinator_step(hc_coordinator *coordinator) {
    if (!coordinator || coordinator->stage == HC_COORDINATOR_DONE) {
        return HC_TURN_DONE;
    }
    if (coordinator->stage == HC_COORDINATOR_VERIFY) {
        coordinator_verify(coordinator);
    } else if (coordinator->stage == HC_COORDINATOR_SOLVE) {
        if (!hc_agent_step(coordinator->station.agent)) {
            hc_global_step_end(&coordinator->exchange);
            coordinator->progress.factorisations =
                coordinator->station.engine.progress.factorisations;
            coordinator_next_round(coordinator);
        }
    } else if (coordinator->awaited == 0) {
        coordinator_review(coordinator);
    }
    if (coordinator->stage == HC_COORDINATOR_DONE) {
        return HC_TURN_DONE;
    }
    return coordinator->awaited > 0 ? HC_TURN_EXCHANGE : HC_TURN_WORK;
}

void hc_coordinator_cancel(hc_coordinator *coordinator) {
    if (coordinator) {
        coordinator->cancelled = 1;
    }
}

hc_status hc_coordinator_status(const hc_coordinator *coordinator) {
    if (!coordinator) {
        return HC_NOT_CERTIFIED;
    }
    if (coordinator->stage != HC_COORDINATOR_DONE) {
        return HC_RUNNING;
    }
    if (coordinator->has_best) {
        return HC_CERTIFIED;
    }
    return coordinator->limited ? HC_LIMIT : HC_NOT_CERTIFIED;
}

const hc_certificate *hc_coordinator_certificate(const hc_coordinator *coordinator) {
    return coordinator && coordinator->has_best ? &coordinator->best : NULL;
}

const hc_progress *hc_coordinator_progress(const hc_coordinator *coordinator) {
    return coordinator ? &coordinator->progress : NULL;
}

const char *hc_coordinator_message(const hc_coordinator *coordinator) {
    if (!coordinator) {
        return "there is no coordinator";
    }
    return coordinator->stage == HC_COORDINATOR_DONE ? coordinator->message : "";
}

#endif
