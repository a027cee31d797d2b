# The amalgamation and the firmware images of port/, built and run.
CORE_VARIANTS := -DHC_FLOAT32=0 -DHC_FLOAT32=1 \
                 '-DHC_INTEGER_SIDE=0 -DHC_SPARSE_WIRING=0 -DHC_MESSAGES=0'

.PHONY: test-firmware test-amalgamation size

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
