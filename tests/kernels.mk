# The tests of the kernels share tests/kernels/, which no other test needs.
KERNEL_TEST_OBJECTS := $(call objects,$(wildcard tests/kernels/*.c))

$(KERNEL_TEST_OBJECTS): | cmocka

# Only static functions pass 64-byte vectors there, so their calling convention does not matter.
$(BUILD)/tests/kernels/emulated_avx512.o: private WARNINGS += -Wno-psabi

$(BUILD)/tests/test_kernels $(patsubst %.c,$(BUILD)/%,$(wildcard tests/test_kernels_*.c)): \
    $(BUILD)/%: $(BUILD)/%.o $(KERNEL_TEST_OBJECTS) $(BUILD)/libsupport.a $(BUILD)/libhycert.a
	$(LINK) $^ -lcmocka -lm -o $@
