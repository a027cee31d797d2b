#include "solve/state.h"

enum {
    PLAN_INTEGER_SEARCH,
    PLAN_INTEGER_RETRY,
    PLAN_INTEGER_JUDGE,
    PLAN_INTEGER_RELAX,
    PLAN_INTEGER_SNAP,
    PLAN_INTEGER_EXPLAIN,
    PLAN_REAL,
    PLAN_REUSE,
    PLAN_OWN_SEARCH,
    PLAN_BALANCE,
    PLAN_MEND,
    PLAN_WARM_SEARCH,
    PLAN_SEARCH,
    PLAN_RETRY,
    PLAN_NEW_UNITS,
    PLAN_REFINE,
    PLAN_OLD_UNITS,
    PLAN_JUDGE,
    PLAN_SUSPECTS,
    PLAN_FIRST_UNITS,
    PLAN_CULPRIT,
    PLAN_CULPRIT_MODE,
    PLAN_OTHER_CULPRITS,
    PLAN_WIRING,
    PLAN_MERGE,
    PLAN_END
};

typedef struct plan_row {
    hc_stage *stage;
    uint8_t after_yes, after_no;
} plan_row;

// A build that leaves a feature out never comes to its rows, and must not link their stages.
#define PLAN_IF(feature, stage) ((feature) ? (stage) : NULL)

// clang-format off
static const plan_row plan_rows[PLAN_END] = {
    // The integer side. Its proof becomes part of every later trial.
    [PLAN_INTEGER_SEARCH]  = {PLAN_IF(HC_INTEGER_SIDE, hc_integer_search),
                                                  PLAN_INTEGER_RETRY,  PLAN_INTEGER_RETRY},
    [PLAN_INTEGER_RETRY]   = {hc_descent_retry,   PLAN_INTEGER_SEARCH, PLAN_INTEGER_JUDGE},
    [PLAN_INTEGER_JUDGE]   = {PLAN_IF(HC_INTEGER_SIDE, hc_integer_judge),
                                                  PLAN_REAL,           PLAN_INTEGER_RELAX},
    [PLAN_INTEGER_RELAX]   = {PLAN_IF(HC_INTEGER_SIDE, hc_integer_relax),
                                                  PLAN_INTEGER_SNAP,   PLAN_INTEGER_EXPLAIN},
    [PLAN_INTEGER_SNAP]    = {PLAN_IF(HC_INTEGER_SIDE, hc_integer_snap),
                                                  PLAN_REAL,           PLAN_INTEGER_EXPLAIN},
    [PLAN_INTEGER_EXPLAIN] = {PLAN_IF(HC_INTEGER_SIDE, hc_integer_explain),
                                                  PLAN_END,            PLAN_END},

    // The real side: first what a previous certificate is still good for,
    [PLAN_REAL]            = {hc_real_open,       PLAN_REUSE,          PLAN_END},
    [PLAN_REUSE]           = {hc_reuse_whole,     PLAN_END,            PLAN_OWN_SEARCH},
    [PLAN_OWN_SEARCH]      = {hc_real_own_search, PLAN_END,            PLAN_BALANCE},
    [PLAN_BALANCE]         = {hc_real_balance,    PLAN_MEND,           PLAN_MEND},
    [PLAN_MEND]            = {hc_reuse_mend,      PLAN_END,            PLAN_WARM_SEARCH},
    [PLAN_WARM_SEARCH]     = {hc_reuse_start,     PLAN_RETRY,          PLAN_SEARCH},

    // then searches, for as long as there is a reason for another.
    [PLAN_SEARCH]          = {hc_real_search,     PLAN_RETRY,          PLAN_RETRY},
    [PLAN_RETRY]           = {hc_descent_retry,   PLAN_SEARCH,         PLAN_NEW_UNITS},
    [PLAN_NEW_UNITS]       = {hc_rebalance,       PLAN_SEARCH,         PLAN_REFINE},
    [PLAN_REFINE]          = {hc_real_refine,     PLAN_OLD_UNITS,      PLAN_JUDGE},
    [PLAN_OLD_UNITS]       = {hc_rebalance_undo,  PLAN_SEARCH,         PLAN_SEARCH},
    [PLAN_JUDGE]           = {hc_real_judge,      PLAN_END,            PLAN_SUSPECTS},

    // There is no certificate: find what stands in the way, and merge it if that was asked for.
    [PLAN_SUSPECTS]        = {hc_suspects_list,   PLAN_FIRST_UNITS,    PLAN_END},
    [PLAN_FIRST_UNITS]     = {hc_rebalance_undo,  PLAN_CULPRIT,        PLAN_CULPRIT},
    [PLAN_CULPRIT]         = {hc_culprit_find,    PLAN_CULPRIT_MODE,   PLAN_WIRING},
    [PLAN_CULPRIT_MODE]    = {hc_culprit_mode,    PLAN_OTHER_CULPRITS, PLAN_END},
    [PLAN_OTHER_CULPRITS]  = {PLAN_IF(HC_MERGE_ADVICE, hc_culprit_others),
                                                  PLAN_MERGE,          PLAN_MERGE},
    [PLAN_WIRING]          = {hc_suspects_wiring, PLAN_MERGE,          PLAN_END},
    [PLAN_MERGE]           = {PLAN_IF(HC_MERGE_ADVICE, hc_merge_suspects),
                                                  PLAN_SEARCH,         PLAN_END},
};
// clang-format on

// The integer side's proof alone is not what was asked for, if there is a real side too.
static bool plan_is_on_last_side(const hc_solver *solver) {
    return solver->check.on_real_side || solver->options.property == HC_PROPERTY_NONE;
}

static bool plan_has_certificate(const hc_solver *solver) {
    return solver->check.has_best && plan_is_on_last_side(solver);
}

static hc_status plan_verdict(hc_solver *solver) {
    if (plan_has_certificate(solver)) {
        solver->progress.proof = solver->options.proof->recasting ? solver->options.proof : NULL;
        return HC_CERTIFIED;
    }
    solver->progress.converged = false;
    if (solver->limit != HC_LIMIT_NONE) {
        return solver->findings.is_final ? HC_NOT_CERTIFIED : HC_LIMIT;
    }
    if (HC_FLOAT32) {
        HC_TELL(solver, "; a search in double precision may do better");
    }
    if (HC_CONSENSUS && solver->search.out_of_rounds) {
        HC_TELL(solver, "; the consensus method ran out of rounds, so the fused one may do better");
    }
    if (HC_MERGE_ADVICE && solver->findings.is_cramped) {
        HC_TELL(solver, "; richer proofs need more memory");
    }
    return HC_NOT_CERTIFIED;
}

// Nothing else changes the stage.
static void plan_enter(hc_solver *solver, uint32_t row) {
    solver->plan = (hc_plan_place){.row = row};
    if (row == PLAN_END) {
        solver->status = plan_verdict(solver);
    }
}

// A limit leaves time for one thing: the check of a point that has waited for the end.
static void plan_close(hc_solver *solver) {
    if (solver->check.pending && !solver->options.anytime && solver->cancelled != HC_ABANDONED &&
        hc_check_step(solver) == HC_BUSY) {
        return;
    }
    if (!solver->findings.is_final) { // otherwise only the search for a reason is cut short
        hc_tell_limit(solver, plan_has_certificate(solver));
    }
    plan_enter(solver, PLAN_END);
}

void hc_plan_start(hc_solver *solver) {
    const bool integer = HC_INTEGER_SIDE && solver->options.discrete_property != HC_DISCRETE_NONE;
    solver->check.eager = solver->options.anytime;
    plan_enter(solver, integer ? PLAN_INTEGER_SEARCH : PLAN_REAL);
}

void hc_plan_step(hc_solver *solver) {
    const plan_row *row = &plan_rows[solver->plan.row];
    const hc_outcome outcome =
        solver->limit == HC_LIMIT_NONE ? row->stage(solver, &solver->plan.place) : HC_CUT;
    if (outcome == HC_CUT) {
        solver->limit = solver->limit == HC_LIMIT_NONE ? HC_LIMIT_ITERATIONS : solver->limit;
        plan_close(solver);
    } else if (outcome != HC_BUSY) {
        plan_enter(solver, outcome == HC_YES ? row->after_yes : row->after_no);
    }
}

const hc_certificate *hc_plan_certificate(hc_solver *solver) {
    if (solver->status == HC_RUNNING && plan_is_on_last_side(solver)) {
        hc_check_on_request(solver);
    }
    return plan_has_certificate(solver) ? &solver->check.best : NULL;
}
