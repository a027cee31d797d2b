# The amalgamation and the firmware images of port/, built and run.
CORE_VARIANTS := -DHC_FLOAT32=0 -DHC_FLOAT32=1 \
                 '-DHC_INTEGER_SIDE=0 -DHC_SPARSE_WIRING=0 -DHC_CONSENSUS=0 -DHC_MERGE_ADVICE=0 \
                  -DHC_MESSAGES=0'

.PHONY: test-firmware test-amalgamation test-float32 size lint-firmware

test-firmware: firmware ## run the firmware under QEMU, and compare its answers with the host's
	@python3 -B tests/firmware/answers.py $(IMAGES)

size: firmware ## measure the firmware's flash, RAM, stack and instructions against their budgets
	@python3 -B tests/firmware/size.py $(MEASURED_IMAGES)

test-amalgamation: amalgamation $(FIRMWARE)/models/sector-loop/plant.c ## compile and use it
	@$(INSTALL_PACKAGES) clang g++
	for cc in gcc clang; do for variant in $(CORE_VARIANTS); do \
	    $$cc -std=c11 $(WARNINGS) -Werror -O1 $$variant -c $(AMALGAMATION)/hycert.c \
	        -o $(AMALGAMATION)/hycert.o && \
	    $$cc -std=c11 $(WARNINGS) -Werror -I$(AMALGAMATION) -c $(word 2,$^) \
	        -o $(AMALGAMATION)/plant.o && \
	    $$(echo $$cc | sed 's/gcc/g++/; s/clang/clang++/') -std=c++11 -Wall -Wextra -Wpedantic \
	        -Werror $$variant -I$(AMALGAMATION) -I$(dir $(word 2,$^)) tests/firmware/user.cpp \
	        $(AMALGAMATION)/hycert.o $(AMALGAMATION)/plant.o -o $(AMALGAMATION)/user && \
	    $(AMALGAMATION)/user || exit 1; \
	done; done

# The sources that only a cross compiler builds. They need none of the C library's headers but
# string.h, which the Arm toolchain has.
tidy_target = $(if $(findstring riscv,$(1)),riscv32-unknown-elf,thumbv7em-none-eabihf)
NEWLIB_HEADERS = $(dir $(shell arm-none-eabi-gcc -print-file-name=libc.a))../include

lint-firmware: $(FIRMWARE)/models/paper-2/plant.c $(AMALGAMATION)/hycert.h | linters firmware-tools
	@$(foreach source,$(FIRMWARE_SOURCES),echo clang-tidy $(source) && \
	    clang-tidy --quiet $(source) -- --target=$(call tidy_target,$(source)) $(PROJECT_FLAGS) \
	        -DBARE_CLOCK_HZ=25000000 -isystem $(<D) -isystem $(AMALGAMATION) \
	        -isystem $(NEWLIB_HEADERS) -fno-caret-diagnostics &&) true

test-float32: ## test the search in single precision
	$(MAKE) test BUILD=$(BUILD)/float32 FLOAT32=1 TESTS="precision command_export linalg"
