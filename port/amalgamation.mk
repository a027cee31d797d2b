# The library as one source and one header, with the plain C kernels and no port.
AMALGAMATION := $(BUILD)/amalgamation
VECTOR_SOURCES := $(wildcard src/linalg/avx*.c) src/linalg/neon.c src/linalg/packed_index.c
AMALGAMATED := $(sort $(filter-out $(VECTOR_SOURCES),$(CORE_SOURCES)))
GENERATED_NOTE := // hycert, as `make amalgamation` joins it. Edit the sources, not this file.

# Some functions are there only for the command, or for other switches.
UNUSED_FUNCTIONS := '\#ifdef __GNUC__' '\#pragma GCC diagnostic ignored "-Wunused-function"' '\#endif'

.PHONY: amalgamation

amalgamation: $(AMALGAMATION)/hycert.c $(AMALGAMATION)/hycert.h ## join the library into two files

$(AMALGAMATION)/hycert.h: port/amalgamate.awk $(wildcard include/hycert/*.h)
	@mkdir -p $(@D)
	$(call say,GEN){ echo '$(GENERATED_NOTE)'; awk -v public=1 -f $< include/hycert/hycert.h; } > $@

$(AMALGAMATION)/hycert.c: port/amalgamate.awk $(AMALGAMATED) $(wildcard src/*/*.h) \
                          $(BUILD)/sources port/amalgamation.mk
	@mkdir -p $(@D)
	$(call say,GEN){ printf '%s\n' '$(GENERATED_NOTE)' '#include "hycert.h"' '#undef HC_PLAIN_KERNELS' \
	       '#define HC_PLAIN_KERNELS 1' $(UNUSED_FUNCTIONS); \
	   awk -v public=0 -f $< $(AMALGAMATED); } > $@
