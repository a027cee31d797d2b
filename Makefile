# `make help` lists the targets. CC, CFLAGS, CPPFLAGS, LDFLAGS and AR are the user's to set.
BUILD ?= build
CFLAGS ?= -O2 -g
FLOAT32 ?= 0

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla -Wstrict-prototypes \
            -Wmissing-prototypes -Wcast-qual -Wdouble-promotion -Wundef
PROJECT_FLAGS := -std=c11 -fno-math-errno -Iinclude -Isrc -Iport -DHC_FLOAT32=$(FLOAT32)
COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
INSTALL_PACKAGES := .ci/install-packages

# The library is the core with the POSIX clock and log. Files and the command's memory stay out.
CORE_SOURCES := $(wildcard $(patsubst %,src/%/*.c,base model verify linalg admm lmi solve))
HOST_SOURCES := $(wildcard src/io/*.c port/posix/*memory.c)
PORT_SOURCES := $(filter-out $(HOST_SOURCES),$(wildcard port/posix/*.c))
COMMAND_SOURCES := $(wildcard src/cli/*.c)
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

.PHONY: all demo clean help always
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/hycert $(BUILD)/libhycert.a ## build the command and the library

demo: $(BUILD)/hycert ## certify an example network, then verify the certificate
	$< certify docs/examples/network.json -o $(BUILD)/network.certificate.json
	$< verify docs/examples/network.json $(BUILD)/network.certificate.json

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / {printf "  make %-15s %s\n", $$1, $$2}' $(MAKEFILE_LIST)

# Keeps a text in the target, and touches it only when the text changes.
record = mkdir -p $(@D) && text='$(subst ','\'',$(1))' && \
         { [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" > $@; }

$(BUILD)/flags: always
	@$(call record,$(COMPILE) $(LDFLAGS))

# An archive must lose the object of a source that is gone.
$(BUILD)/sources: always
	@$(call record,$(wildcard src/*/*.c port/posix/*.c tests/support/*.c))

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/libhycert.a: $(call objects,$(CORE_SOURCES) $(PORT_SOURCES))
$(BUILD)/libhost.a: $(call objects,$(HOST_SOURCES))
$(BUILD)/%.a: $(BUILD)/sources
	@rm -f $@
	$(AR) rcs $@ $(filter %.o,$^)

$(BUILD)/hycert: $(call objects,$(COMMAND_SOURCES)) $(BUILD)/libhost.a $(BUILD)/libhycert.a
	$(LINK) $^ -lm -o $@

include $(wildcard tests/*.mk bench/*.mk .ci/*.mk)
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
