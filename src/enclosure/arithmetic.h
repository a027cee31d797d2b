// Refuses a compiler whose arithmetic is not the one that docs/verifier.md analyses.
#ifndef HC_ENCLOSURE_ARITHMETIC_H
#define HC_ENCLOSURE_ARITHMETIC_H

#include <float.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "the verifier needs IEEE arithmetic: compile it without -ffast-math and its parts"
#endif
// 16 is 0 with a rule for _Float16, which is not used here.
#if !defined(FLT_EVAL_METHOD) || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#error "the verifier needs FLT_EVAL_METHOD 0: on 32-bit x86, compile it with -msse2 -mfpmath=sse"
#endif
_Static_assert(sizeof 1.0 == sizeof(double),
               "the verifier needs double constants: compile it without "
               "-fsingle-precision-constant");

// Clang sets no macro for -fassociative-math, so that is switched off instead.
#if defined(__clang__) && __clang_major__ >= 13
#pragma clang fp reassociate(off)
#endif

#endif
