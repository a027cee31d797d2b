// Features that a small firmware image can leave out, by defining their names as 0.
#ifndef HC_BASE_CONFIG_H
#define HC_BASE_CONFIG_H

// Integer wiring between machines. Without it, a model with a `discrete` section is refused.
#ifndef HC_INTEGER_SIDE
#define HC_INTEGER_SIDE 1
#endif

// Splitting the wiring inequality. Without it, that is one dense matrix.
#ifndef HC_SPARSE_WIRING
#define HC_SPARSE_WIRING 1
#endif

#if (HC_INTEGER_SIDE != 0 && HC_INTEGER_SIDE != 1) ||                                              \
    (HC_SPARSE_WIRING != 0 && HC_SPARSE_WIRING != 1)
#error "HC_INTEGER_SIDE and HC_SPARSE_WIRING must each be 0 or 1"
#endif

#endif
