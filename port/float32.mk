# For --float32, the command holds a copy of itself that searches in single precision with the plain
# C kernels, as firmware does. The copy is one object, whose only global symbol is its renamed main.
OBJCOPY ?= $(CROSS_COMPILE)objcopy
PREVIEW := $(BUILD)/preview
PREVIEW_ALL := $(CORE_SOURCES) $(PORT_SOURCES) $(HOST_SOURCES) $(COMMAND_SOURCES)

# These never see hc_real, so their objects serve both, unless they hold no machine code yet.
PREVIEW_SHARED_FOLDERS := base enclosure model split recast verify io json mat read certificate \
                          report generate cli
PREVIEW_SHARED := $(if $(findstring -flto,$(CFLAGS)),,\
    $(filter-out src/cli/float32.c src/cli/export_size.c,\
        $(filter $(PREVIEW_SHARED_FOLDERS:%=src/%/%),$(PREVIEW_ALL))))
PREVIEW_OWN := $(patsubst %.c,$(PREVIEW)/%.o,$(filter-out $(PREVIEW_SHARED),$(PREVIEW_ALL)))

ifeq ($(FLOAT32) $(shell $(OBJCOPY) --version > /dev/null 2>&1 && echo renames),0 renames)
$(BUILD)/hycert: $(PREVIEW)/copy.o
$(BUILD)/src/cli/float32.o: private PROJECT_FLAGS += -DCLI_HAS_FLOAT32_COPY
endif

$(PREVIEW)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC)$(COMPILE) -UHC_FLOAT32 -DHC_FLOAT32=1 -UHC_PLAIN_KERNELS -DHC_PLAIN_KERNELS=1 \
	    -fno-lto -MMD -MP -c $< -o $@

$(PREVIEW)/copy.o: $(PREVIEW_OWN) $(call objects,$(PREVIEW_SHARED)) $(BUILD)/sources
	@! grep -l linalg/real.h /dev/null $(PREVIEW_SHARED:%.c=$(BUILD)/%.d) || \
	    { echo 'these depend on the precision: take them out of PREVIEW_SHARED_FOLDERS' >&2; exit 1; }
	$(call say,LD)$(CC) $(filter -m%,$(CFLAGS)) -r -nostdlib $(filter %.o,$^) -o $@
	@$(OBJCOPY) --redefine-sym main=cli_float32_main --wildcard --localize-symbol '!cli_float32_main' \
	    --localize-symbol '*hc_*' --localize-symbol '*cli_*' $@

-include $(PREVIEW_OWN:.o=.d)
