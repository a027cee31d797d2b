// The way forward is: load, Schur form, sweep, weights, Riccati equation, test. The remedies for a
// failure are: higher weights, a missed frequency, better coordinates, and last a looser bound.
#include "linear/stages.h"

#include "linear/candidate.h"
#include "linear/level.h"
#include "linear/pole.h"

// The factor on the slack that takes nearly all of the tolerance.
#define LINEAR_STRETCH 1.9

enum {
    LINEAR_PASSES = 6,     // of better coordinates
    LINEAR_RAISES = 2,     // of the weights, for one level
    LINEAR_MISSES = 16,    // peaks that the sweep has missed, in one set of coordinates
    LINEAR_LOOSENINGS = 12 // of the bound
};

static hc_linear_stage linear_end(hc_linear *search, hc_linear_outcome outcome) {
    search->outcome = outcome;
    return HC_AT_ENDED;
}

static hc_linear_stage linear_load(hc_linear *search) {
    const size_t n = search->plant.n;
    const bool changed = search->rebase.changed;
    if (!hc_plant_load(&search->plant, changed ? &search->rebase.current : search->problem.system,
                       &search->dense)) {
        return linear_end(search, HC_LINEAR_NO_FEEDTHROUGH);
    }
    search->result.T = changed ? search->rebase.T : NULL;
    search->result.L = changed ? search->rebase.L : NULL;
    hc_copy_rows(n, n, search->plant.A, n, search->schur.T, n);
    hc_schur_begin(&search->schur, true);
    return HC_AT_SCHUR;
}

// A supply rate has no slack to choose, and one that fails is weighed only to see whether the
// coordinates can be trusted.
static hc_linear_stage linear_aim(hc_linear *search) {
    const double peak = (double)search->sweep.peak.level;
    const double demanded = hc_level_demanded(&search->problem);
    double level = peak + search->looseness * hc_level_slack(&search->sweep);
    if (peak < demanded && search->loosenings == 0) {
        level = search->problem.property == HC_SUPPLY ? demanded : fmin(level, demanded);
    }
    search->raises = 0;
    hc_weights_begin(&search->weights, level);
    return HC_AT_WEIGH;
}

// Nothing more can be done at this level in these coordinates.
static hc_linear_stage linear_escalate(hc_linear *search, double deficit) {
    if (!search->turned) {
        hc_rebase_balance(&search->rebase, search->passes ? HC_REBASE_SETTLED : 0);
        if (++search->passes == LINEAR_PASSES) {
            search->turned = true;
            hc_rebase_turn(&search->rebase);
        }
        return HC_AT_REBASE;
    }
    const hc_property property = search->problem.property;
    if (property == HC_SUPPLY || property == HC_STABILITY || !(deficit < 1e60) ||
        search->loosenings++ == LINEAR_LOOSENINGS) {
        return linear_end(search, HC_LINEAR_GAVE_UP);
    }
    search->looseness *= 2 * fmax(deficit, search->loosenings);
    return linear_aim(search);
}

static hc_linear_stage linear_rebase(hc_linear *search) {
    const hc_rebase_outcome outcome = hc_rebase_step(&search->rebase, &search->dense);
    if (outcome == HC_REBASE_BUSY) {
        return HC_AT_REBASE;
    }
    search->turned |= outcome != HC_REBASE_CHANGED;
    if (outcome == HC_REBASE_KEPT) {
        hc_rebase_turn(&search->rebase);
        return HC_AT_REBASE;
    }
    search->plant.shift = 0;
    search->misses = 0;
    search->result.has_reached = false;
    return HC_AT_LOAD;
}

static hc_linear_stage linear_schur(hc_linear *search) {
    if (!hc_schur_step(&search->schur, &search->dense)) {
        return HC_AT_SCHUR;
    }
    if (search->schur.qr.failed) {
        return linear_end(search, HC_LINEAR_GAVE_UP);
    }
    if (hc_plant_must_be_stable(&search->plant) && search->plant.shift == 0) {
        hc_linear_result *result = &search->result;
        const hc_pole_verdict verdict = hc_judge_poles(&search->plant, &search->schur, result->T,
                                                       result->L, &search->dense, &result->pole);
        if (verdict.doubtful && !search->turned) {
            return linear_escalate(search, 1);
        }
        if (!verdict.stable && verdict.doubtful && result->pole.marginal && search->problem.plain) {
            return linear_end(search, HC_LINEAR_GAVE_UP);
        }
        if (!verdict.stable) {
            return linear_end(search, search->plant.fed_back ? HC_LINEAR_UNSTABLE_ZERO
                                                             : HC_LINEAR_UNSTABLE);
        }
    }
    hc_sweep_begin(&search->sweep, &search->dense);
    return HC_AT_SWEEP;
}

static void linear_note_peak(hc_linear *search) {
    hc_linear_result *result = &search->result;
    if (search->plant.shift == 0 && search->plant.m > 0) {
        result->has_reached = true;
        result->reached =
            hc_bound_of_level(search->problem.property, (double)search->sweep.peak.level);
        result->frequency = hc_sweep_frequency(&search->sweep);
    }
}

static bool linear_is_violated(const hc_linear *search) {
    return (double)search->sweep.peak.level >= hc_level_demanded(&search->problem);
}

// With a margin, all is done again for poles that are moved by that share of the slowest decay.
static hc_linear_stage linear_sweep(hc_linear *search) {
    const hc_plant *plant = &search->plant;
    if (plant->m > 0 && !hc_sweep_step(&search->sweep, &search->dense)) {
        return HC_AT_SWEEP;
    }
    linear_note_peak(search);
    if (search->plant.shift == 0 && plant->n > 0 && !linear_is_violated(search)) {
        const size_t worst = hc_schur_worst(&search->schur, plant->discrete);
        const hc_real decay = -hc_schur_growth(&search->schur, worst, plant->discrete);
        search->plant.shift = (hc_real)search->problem.margin * hc_max(decay, 0);
        if (search->plant.shift > 0) {
            return HC_AT_LOAD;
        }
    }
    return linear_aim(search);
}

static hc_linear_stage linear_begin_test(hc_linear *search) {
    const bool open = search->problem.property == HC_STABILITY;
    hc_margins_begin(&search->margins, true, open ? search->weights.inner : NULL);
    return HC_AT_TEST;
}

static hc_linear_stage linear_begin_riccati(hc_linear *search, hc_riccati_goal goal) {
    hc_riccati_begin(&search->riccati, goal);
    return goal == HC_RICCATI_SPECTRUM ? HC_AT_SPECTRUM : HC_AT_SOLVE;
}

static hc_linear_stage linear_weigh(hc_linear *search) {
    if (!hc_weights_step(&search->weights, &search->dense)) {
        return HC_AT_WEIGH;
    }
    // Lyapunov's equation is no guide to the storage of a plant that need not be stable.
    const bool violated = linear_is_violated(search);
    const bool fits =
        search->weights.deficit <= 1 || (!violated && !hc_plant_must_be_stable(&search->plant));
    if (violated && search->plant.shift == 0 && (fits || search->turned)) {
        const bool at_once = search->sweep.peak.omega > HC_REAL_MAX && !search->plant.discrete;
        const bool tie = (double)search->sweep.peak.level == hc_level_demanded(&search->problem);
        return linear_end(search, at_once && tie ? HC_LINEAR_NO_FEEDTHROUGH : HC_LINEAR_VIOLATED);
    }
    if (!fits && search->looseness < LINEAR_STRETCH && search->weights.deficit <= 2) {
        search->looseness = LINEAR_STRETCH;
        return linear_aim(search);
    }
    if (!fits || (violated && search->problem.property == HC_SUPPLY)) {
        return linear_escalate(search, (double)search->weights.deficit);
    }
    if (hc_lowrank_suits(&search->problem)) {
        hc_lowrank_begin(&search->lowrank);
        return HC_AT_ITERATE;
    }
    return search->problem.property == HC_STABILITY
               ? linear_begin_test(search)
               : linear_begin_riccati(search, HC_RICCATI_LEAST);
}

static hc_linear_stage linear_iterate(hc_linear *search) {
    switch (hc_lowrank_step(&search->lowrank, &search->dense)) {
    case HC_DOUBLING_BUSY:
        return HC_AT_ITERATE;
    case HC_DOUBLING_DONE:
        return linear_begin_test(search);
    default:
        hc_sweep_resume_at(&search->sweep, search->lowrank.frequency);
        return HC_AT_PROBE;
    }
}

static hc_linear_stage linear_solve(hc_linear *search) {
    switch (hc_riccati_step(&search->riccati, &search->dense)) {
    case HC_DOUBLING_BUSY:
        return HC_AT_SOLVE;
    case HC_DOUBLING_DONE:
        return linear_begin_test(search);
    default:
        return search->plant.m > 0 && search->misses < LINEAR_MISSES
                   ? linear_begin_riccati(search, HC_RICCATI_SPECTRUM)
                   : linear_escalate(search, 1);
    }
}

// After a candidate has failed the search's own test, or the verifier's.
static hc_linear_stage linear_retry(hc_linear *search) {
    if (search->raises++ == LINEAR_RAISES || !hc_weights_raise(&search->weights)) {
        return linear_escalate(search, 1);
    }
    const bool largest = search->riccati.goal == HC_RICCATI_LARGEST;
    return linear_begin_riccati(search, largest ? HC_RICCATI_LARGEST : HC_RICCATI_CORRECTED);
}

// Where the rate rewards z, P > 0 can bind before any frequency does. The largest storage is the
// best chance, and smaller weights make it larger.
static hc_linear_stage linear_seek_positive(hc_linear *search) {
    if (search->riccati.goal != HC_RICCATI_LARGEST) {
        return linear_begin_riccati(search, HC_RICCATI_LARGEST);
    }
    if (search->weights.thrift < HC_REAL(1e-4)) {
        search->weights.thrift = 1;
        return linear_escalate(search, 1);
    }
    search->weights.thrift /= 256;
    return linear_aim(search);
}

static hc_linear_stage linear_test(hc_linear *search) {
    const hc_margins *margins = &search->margins;
    if (!hc_margins_step(&search->margins, &search->dense)) {
        return HC_AT_TEST;
    }
    if (!margins->positive && !hc_plant_must_be_stable(&search->plant)) {
        return linear_seek_positive(search);
    }
    if (!margins->holds || !margins->positive) {
        return linear_retry(search);
    }
    hc_linear_result *result = &search->result;
    hc_write_candidate(&search->weights, search->P, search->S);
    result->P = search->P;
    result->S = search->S;
    result->bound = hc_bound_of_level(search->problem.property, search->weights.level);
    result->tight = result->has_reached && search->plant.shift == 0 &&
                    search->problem.property != HC_SUPPLY &&
                    hc_level_is_tight(&search->sweep, search->weights.level);
    search->outcome = HC_LINEAR_CANDIDATE;
    return HC_AT_OFFERED;
}

static hc_linear_stage linear_spectrum(hc_linear *search) {
    const hc_qr *qr = &search->riccati.qr;
    switch (hc_riccati_step(&search->riccati, &search->dense)) {
    case HC_DOUBLING_BUSY:
        return HC_AT_SPECTRUM;
    case HC_DOUBLING_DONE:
        hc_sweep_resume(&search->sweep, qr->real, qr->imaginary, qr->n);
        return HC_AT_RESWEEP;
    default:
        return linear_escalate(search, 1);
    }
}

// After a probe, doubling is still to be tried. After that has failed, and the level pays for the
// weights at the Hamiltonian's frequencies too, rounding was at fault.
static hc_linear_stage linear_resweep(hc_linear *search) {
    if (!hc_sweep_step(&search->sweep, &search->dense)) {
        return search->stage;
    }
    linear_note_peak(search);
    if (hc_weights_load(&search->weights) > HC_WEIGHTS_FULL && search->misses++ < LINEAR_MISSES) {
        return linear_aim(search);
    }
    return search->stage == HC_AT_PROBE ? linear_begin_riccati(search, HC_RICCATI_LEAST)
                                        : linear_escalate(search, 1);
}

hc_linear_stage hc_linear_advance(hc_linear *search) {
    static hc_linear_stage (*const stages[])(hc_linear *) = {
        [HC_AT_LOAD] = linear_load,         [HC_AT_SCHUR] = linear_schur,
        [HC_AT_SWEEP] = linear_sweep,       [HC_AT_WEIGH] = linear_weigh,
        [HC_AT_ITERATE] = linear_iterate,   [HC_AT_SOLVE] = linear_solve,
        [HC_AT_TEST] = linear_test,         [HC_AT_OFFERED] = linear_retry,
        [HC_AT_SPECTRUM] = linear_spectrum, [HC_AT_RESWEEP] = linear_resweep,
        [HC_AT_PROBE] = linear_resweep,     [HC_AT_REBASE] = linear_rebase};
    return stages[search->stage](search);
}
