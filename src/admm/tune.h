#ifdef HC_TUNING
#include <stdio.h>
#include <stdlib.h>
#define TUNE(name, value) __extension__({ static double v; static int set; if (!set) { const char *s = getenv("T_" #name); v = s ? atof(s) : (value); set = 1; } (hc_real)v; })
#else
#define TUNE(name, value) ((hc_real)(value))
#endif
