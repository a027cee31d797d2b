#include <stdlib.h>
#define TUNE(name, value) __extension__({ static double v; static int set; if (!set) { const char *s = getenv("T_" #name); v = s ? atof(s) : (value); set = 1; } (hc_real)v; })
