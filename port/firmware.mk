# Firmware images, built from the amalgamation: $(FIRMWARE)/BOARD/FEATURES/PROGRAM/MODEL.elf.
FIRMWARE := $(BUILD)/firmware
FIRMWARE_CFLAGS ?= -Os -g -Werror
FIRMWARE_SOURCES := $(wildcard $(patsubst %,port/%/*.c,bare cortex-m riscv images))
FIRMWARE_HEADERS := $(wildcard port/bare/*.h port/images/*.h port/template/*.h) \
                    $(AMALGAMATION)/hycert.h
BOARDS := m7 m4f rv32

m7.cpu := cortex-m
m7.flags := -mcpu=cortex-m7 -mfpu=fpv5-d16 -DHC_FLOAT32=0
m4f.cpu := cortex-m
m4f.flags := -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -DHC_FLOAT32=1
rv32.cpu := riscv
rv32.flags := -march=rv32imafdc -mabi=ilp32d -msave-restore -DHC_FLOAT32=0

# The clock rates are those of QEMU's boards.
cortex-m.cc := arm-none-eabi-gcc -mthumb -mfloat-abi=hard -DBARE_CLOCK_HZ=25000000
riscv.cc := riscv64-unknown-elf-gcc --specs=picolibc.specs -DBARE_CLOCK_HZ=1000000000

full.flags :=
lean.flags := -DHC_INTEGER_SIDE=0 -DHC_SPARSE_WIRING=0 -DHC_CONSENSUS=0 -DHC_MERGE_ADVICE=0
mute.flags := $(lean.flags) -DHC_MESSAGES=0

# The start-up and the clock must work however they are compiled, and the library at -O0 too.
LEVELS := O0 Og O2
$(foreach level,$(LEVELS),$(eval $(level).flags := $(lean.flags) -$(level)))
FEATURES := full lean mute $(LEVELS)

clock.stack := 1024
verify.stack := 2048
certify.stack := 3072
recertify.stack := 3072
motor.stack := 3072
more_stack = $(if $(filter $(1),$(RECAST_MODELS)),+1024)

cross = $($($(1).cpu).cc) $($(1).flags) -std=c11 -fno-math-errno -ffp-contract=fast \
        -ffunction-sections -fdata-sections -Iinclude -Iport -I$(AMALGAMATION) $(WARNINGS) \
        $(FIRMWARE_CFLAGS)

.PHONY: firmware firmware-tools

firmware-tools:
	@$(INSTALL_PACKAGES) gcc-arm-none-eabi libnewlib-arm-none-eabi gcc-riscv64-unknown-elf \
	    picolibc-riscv64-unknown-elf python3 qemu-system-arm qemu-system-misc

$(FIRMWARE)/flags: always | firmware-tools
	@$(call record,$(foreach board,$(BOARDS),$(call cross,$(board))))

# The host's certificate and answer for a model, then both as C. A model's name may end in a dot
# and a variant, which has flags of its own.
paper-2.margin.search := --margin 0.02
dwell-3.0.search := --property stability
stretchers.search := --property discrete-gain
unstable-plant-loop.search := --merge plant,controller
by-hand-position.search := --merge motor,pid
by-hand-speed.search := --merge motor,pid
by-hand-speed.export := --memory 42K
unstable-plant-loop.coupled.search := --proof coupled
unstable-plant-loop.whole.search := --proof whole-loop
RECAST_MODELS := unstable-plant-loop.coupled unstable-plant-loop.whole motor-speed-late \
                 motor-speed masses-switched-40 by-hand-position by-hand-speed
MODEL_FILES := $(wildcard tests/cases/*.json tests/firmware/*.json)
model_file = $(firstword $(filter %/$(1).json %/$(basename $(1)).json,$(MODEL_FILES)))

$(FIRMWARE)/models/%/certificate.json: $(BUILD)/hycert $(MODEL_FILES)
	@mkdir -p $(@D)
	$(call say,GEN)$< certify $(call model_file,$*) $($*.search) -o $@ > $(@D)/answer.txt || \
	    { cat $(@D)/answer.txt; exit 1; }

$(FIRMWARE)/models/%/plant.c: $(FIRMWARE)/models/%/certificate.json
	$(call say,GEN)$(BUILD)/hycert export $(call model_file,$*) $($*.export) --certificate $< --c $@ \
	    2> $(@D)/export.txt || { cat $(@D)/export.txt; exit 1; }

# $(1): a board
define board_rules
$(FIRMWARE)/$(1)/%/hycert.o: $(AMALGAMATION)/hycert.c $(AMALGAMATION)/hycert.h $(FIRMWARE)/flags
	@mkdir -p $$(@D)
	$$(call say,CC)$(call cross,$(1)) $$($$*.flags) -c $$< -o $$@

$(FIRMWARE)/$(1)/models/%/plant.o: $(FIRMWARE)/models/%/plant.c $(FIRMWARE_HEADERS) $(FIRMWARE)/flags
	@mkdir -p $$(@D)
	$$(call say,CC)$(call cross,$(1)) -c $$< -o $$@

$(foreach features,$(FEATURES),$(call port_rule,$(1),$(features)))
endef

# $(1) and $(2): board and features
define port_rule
$(FIRMWARE)/$(1)/$(2)/port/%.o: port/%.c $(FIRMWARE_HEADERS) $(FIRMWARE)/flags
	@mkdir -p $$(@D)
	$$(call say,CC)$(call cross,$(1)) $($(2).flags) -c $$< -o $$@

endef

# $(1) to $(4): board, features, program and model; with the model `none`, there is no library
# either. Relocations stay in the file, where they tell the stack analysis which functions have
# their address taken.
define image_rule
IMAGES += $(FIRMWARE)/$(1)/$(2)/$(3)/$(4).elf
$(FIRMWARE)/$(1)/$(2)/$(3)/$(4).elf: port/images/$(3).c port/$($(1).cpu)/board.ld \
        port/bare/sections.ld $(if $(filter-out none,$(4)),\
            $(FIRMWARE)/$(1)/$(2)/hycert.o $(FIRMWARE)/$(1)/models/$(4)/plant.o) \
        $(patsubst %,$(FIRMWARE)/$(1)/$(2)/port/%.o,$($(1).cpu)/cpu bare/bare images/report images/idle \
                                                    template/board_port)
	@mkdir -p $$(@D)
	$$(call say,LD)$(call cross,$(1)) $($(2).flags) -I$(FIRMWARE)/models/$(4) $$(filter %.c %.o,$$^) \
	    -nostartfiles -Lport -Wl,--defsym=bare_stack_bytes=$($(3).stack)$(call more_stack,$(4)) \
	    -Tport/$($(1).cpu)/board.ld -Wl,--defsym=bare_gap_bytes=16K,--gc-sections,--emit-relocs \
	    -lm -o $$@
endef

image = $(eval $(call image_rule,$(1),$(2),$(3),$(4)))

$(foreach board,$(BOARDS),$(eval $(call board_rules,$(board))) \
    $(call image,$(board),mute,verify,paper-2) \
    $(call image,$(board),lean,verify,paper-2) \
    $(call image,$(board),lean,certify,paper-2) \
    $(call image,$(board),full,certify,paper-2) \
    $(call image,$(board),lean,recertify,paper-2.margin) \
    $(call image,$(board),full,verify,masses-switched-40) \
    $(call image,$(board),full,verify,motor-speed-late) \
    $(call image,$(board),full,motor,motor-speed))
$(call image,m7,full,certify,masses-switched-40)
$(call image,m7,lean,certify,by-hand-speed)
MEASURED_IMAGES := $(IMAGES)

# A model for each feature: split wiring, discrete time, dwell time, contracts, machines, merging,
# and each of the richer proofs.
$(foreach model,chain-24 deadline-2 dwell-3.0 sector-loop stretchers unstable-plant-loop \
                unstable-plant-loop.coupled unstable-plant-loop.whole, \
    $(call image,m7,full,certify,$(model)) $(call image,m4f,full,certify,$(model)) \
    $(call image,rv32,full,verify,$(model)))

# A loop that is too stiff for float32 as it is given.
$(call image,m4f,lean,certify,by-hand-position)

$(foreach board,m4f rv32,$(call image,$(board),O0,verify,paper-2) \
    $(foreach level,$(LEVELS),$(call image,$(board),$(level),clock,none)))

firmware: $(IMAGES) ## build the firmware images
