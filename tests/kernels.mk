# The tests of the kernels share some sources, which no other test needs.
KERNEL_TEST_OBJECTS := $(call objects,tests/linalg/trial.c tests/linalg/emulated_avx512.c)

$(KERNEL_TEST_OBJECTS): | cmocka

# Only static functions pass 64-byte vectors there, so their calling convention does not matter.
$(BUILD)/tests/linalg/emulated_avx512.o: private WARNINGS += -Wno-psabi

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/linalg/test_*.c)): $(KERNEL_TEST_OBJECTS)
