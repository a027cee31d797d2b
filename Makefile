# `make help` lists the targets. CROSS_COMPILE, BUILD and the SETTINGS are the user's to set, and
# V=1 shows the commands.
BUILD ?= build
SETTINGS := CC AR CFLAGS CPPFLAGS LDFLAGS LDLIBS FLOAT32 STATIC

unset = $(filter default undefined,$(origin $(1)))
ifneq ($(CROSS_COMPILE),)
$(if $(call unset,CC),$(eval CC = $(CROSS_COMPILE)gcc))
$(if $(call unset,AR),$(eval AR = $(CROSS_COMPILE)ar))
endif

# `make install` installs what `make` built: a setting that is not given again is remembered.
ifneq ($(filter install,$(MAKECMDGOALS)),)
$(foreach name,$(notdir $(wildcard $(SETTINGS:%=$(BUILD)/settings/%))),\
    $(if $(call unset,$(name)),$(eval $(name) := $$(shell cat $(BUILD)/settings/$(name)))))
endif

# Loading shared libraries takes a good part of a small run, so the command is linked statically
# where that works. Whoever sets flags, as packagers and sanitizers do, gets the usual link.
STATIC ?= $(if $(and $(call unset,CFLAGS),$(call unset,LDFLAGS)),1,0)
STATIC := $(STATIC)
CFLAGS ?= -O2 -g
FLOAT32 ?= 0

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla -Wstrict-prototypes \
            -Wmissing-prototypes -Wcast-qual -Wdouble-promotion -Wundef
PROJECT_FLAGS := -std=c11 -fno-math-errno -Iinclude -Isrc -Iport -Itests -DHC_FLOAT32=$(FLOAT32)
# Put before a command, it prints a short line in the command's place.
is_silent = $(findstring s,$(firstword -$(MAKEFLAGS)))
say = $(if $(filter 1,$(V)),,@$(if $(is_silent),,printf '  %-4s %s\n' $(1) $@; ))
COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
LIBRARIES = -lm -pthread $(LDLIBS)
INSTALL_PACKAGES := .ci/install-packages

# The library is the core with the POSIX port. Files and the command's memory stay out.
# port/cmake reads these two lists.
CORE_FOLDERS := base enclosure model split recast verify linalg admm linear lmi shape consensus witness \
                solve node
HOST_FOLDERS := io json mat read certificate export report generate
CORE_SOURCES := $(wildcard $(CORE_FOLDERS:%=src/%/*.c))
HOST_SOURCES := $(wildcard $(HOST_FOLDERS:%=src/%/*.c) port/posix/*memory.c)
PORT_SOURCES := $(filter-out $(HOST_SOURCES),$(wildcard port/posix/*.c))
COMMAND_SOURCES := $(wildcard src/cli/*.c)
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

.PHONY: all demo clean help always
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/hycert $(BUILD)/libhycert.a $(SETTINGS:%=$(BUILD)/settings/%) ## build the command and the library

demo: $(BUILD)/hycert ## certify the paper's network and a physical one, and verify the certificates
	$< certify docs/examples/network.json -o $(BUILD)/network.certificate.json
	$< verify docs/examples/network.json $(BUILD)/network.certificate.json
	$< certify docs/examples/masses.json --tighten -o $(BUILD)/masses.certificate.json
	$< verify docs/examples/masses.json $(BUILD)/masses.certificate.json

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / {printf "  make %-15s %s\n", $$1, $$2}' $(MAKEFILE_LIST)

# Keeps a text in the target, and touches it only when the text changes.
record = mkdir -p $(@D) && text='$(subst ','\'',$(1))' && \
         { [ -e $@ ] && [ "$$text" = "$$(cat $@)" ] || printf '%s\n' "$$text" > $@; }

$(BUILD)/flags: always
	@$(call record,$(COMPILE) $(LDFLAGS))

$(SETTINGS:%=$(BUILD)/settings/%): $(BUILD)/settings/%: always
	@$(call record,$($*))

# An archive must lose the object of a source that is gone.
$(BUILD)/sources: always
	@$(call record,$(wildcard src/*/*.c port/posix/*.c tests/support/*.c))

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC)$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/libhycert.a: $(call objects,$(CORE_SOURCES) $(PORT_SOURCES))
$(BUILD)/libhost.a: $(call objects,$(HOST_SOURCES))
$(BUILD)/%.a: $(BUILD)/sources
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $(filter %.o,$^)

# Empty where the toolchain has no static libc.
STATIC_FLAG = $(shell echo 'int main(void) { return 0; }' | \
    $(LINK) -x c - $(LIBRARIES) -static-pie -o $(BUILD)/probe 2> /dev/null && echo -static-pie; \
    rm -f $(BUILD)/probe)

$(BUILD)/hycert: $(call objects,$(COMMAND_SOURCES)) $(BUILD)/libhost.a $(BUILD)/libhycert.a \
                 $(BUILD)/settings/STATIC $(BUILD)/settings/LDLIBS
	$(call say,LD)$(LINK) $(filter %.o %.a,$^) $(LIBRARIES) \
	    $(if $(filter 1,$(STATIC)),$(STATIC_FLAG)) -o $@

include $(wildcard port/*.mk tests/*.mk bench/*.mk .ci/*.mk)
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
