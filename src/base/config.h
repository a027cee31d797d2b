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

// The consensus method. Without it, HC_METHOD_CONSENSUS is refused, and the functions of
// hycert/node.h are not defined.
#ifndef HC_CONSENSUS
#define HC_CONSENSUS 1
#endif

// Automatic merging, and the merge that a failure suggests.
#ifndef HC_MERGE_ADVICE
#define HC_MERGE_ADVICE 1
#endif

// The words of diagnostics, refusals and the log. Without them, every message is "".
#ifndef HC_MESSAGES
#define HC_MESSAGES 1
#endif

#if (HC_INTEGER_SIDE | HC_SPARSE_WIRING | HC_CONSENSUS | HC_MERGE_ADVICE | HC_MESSAGES) & ~1
#error "each switch of base/config.h must be 0 or 1"
#endif

#endif
