BUILD ?= build
CFLAGS ?= -O2 -g
FLOAT32 ?= 0

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla -Wstrict-prototypes \
            -Wmissing-prototypes -Wcast-qual -Wdouble-promotion -Wundef
PROJECT_FLAGS := -std=c11 -fno-math-errno -Iinclude -Isrc -Iport -DHC_FLOAT32=$(FLOAT32)

LIBRARY_SOURCES := $(wildcard $(patsubst %,src/%/*.c,base model verify linalg admm lmi solve))
HOST_SOURCES := $(wildcard src/io/*.c port/posix/*.c)
COMMAND_SOURCES := $(wildcard src/cli/*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

all: $(BUILD)/hycert $(BUILD)/libhycert.a

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libhycert.a: $(call objects,$(LIBRARY_SOURCES))
$(BUILD)/libhost.a: $(call objects,$(HOST_SOURCES))
$(BUILD)/libsupport.a: $(call objects,$(SUPPORT_SOURCES))
$(BUILD)/%.a:
	@mkdir -p $(@D) && rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/hycert: $(call objects,$(COMMAND_SOURCES)) $(BUILD)/libhost.a $(BUILD)/libhycert.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

$(BUILD)/tests/test_%: $(BUILD)/tests/test_%.o $(BUILD)/libsupport.a $(BUILD)/libhost.a $(BUILD)/libhycert.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka -lm -o $@

.SECONDARY:
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
