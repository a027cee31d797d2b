# The kernels' tests, on the plain C and the NEON kernels of 64-bit Arm, under QEMU.
NEON_PROGRAMS := $(patsubst %.c,$(BUILD)/%.elf,$(wildcard tests/linalg/test_*.c))
NEON_SOURCES := $(wildcard src/linalg/*.c) tests/support/dice.c \
                $(filter-out tests/linalg/test_%,$(wildcard tests/linalg/*.c))

.PHONY: test-neon run-neon $(NEON_PROGRAMS:%=run-%)

test-neon: ## test the kernels of 64-bit Arm under QEMU, in both precisions
	@$(INSTALL_PACKAGES) gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	@for float32 in 0 1; do \
	    $(MAKE) --no-print-directory run-neon BUILD=$(BUILD)/neon-$$float32 FLOAT32=$$float32 CC=aarch64-linux-gnu-gcc \
	        CFLAGS='-O2 -Werror' CPPFLAGS='-Itests/neon -DTRIAL_EMULATED' LDFLAGS=-static \
	        --assume-old=cmocka || exit 1; \
	done

run-neon: $(NEON_PROGRAMS:%=run-%)

$(NEON_PROGRAMS:%=run-%): run-%: %
	qemu-aarch64 $<

$(NEON_PROGRAMS): %.elf: %.o $(call objects,$(NEON_SOURCES))
	$(call say,LD)$(LINK) $^ -lm -o $@
