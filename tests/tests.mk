# Each tests/FOLDER/test_*.c is a cmocka program for src/FOLDER, run from the repository's root.
TEST_SOURCES := $(wildcard tests/*/test_*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
TESTS ?= $(patsubst test_%.c,%,$(notdir $(TEST_SOURCES)))
# The programs of some tests, each named by its file or by its folder.
test_programs = $(sort $(foreach name,$(1),$(patsubst %.c,$(BUILD)/%,\
    $(or $(wildcard tests/*/test_$(name).c tests/$(name)/test_*.c),$(error no test "$(name)")))))
TEST_PROGRAMS = $(call test_programs,$(TESTS))
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# Other people's benchmark models. Their tests are skipped where the folder is absent.
export HYCERT_PUBLIC_CASES ?= ../shared/cases/public

.PHONY: test test-sanitize cmocka

test: $(BUILD)/hycert $(TEST_PROGRAMS:%=%.failed) ## run the tests, or some: TESTS="cases verify"
	@failed=$$(cat $(filter %.failed,$^)); [ -z "$$failed" ] || { echo failed: $$failed >&2; exit 1; }

# Holds the program's name if it fails. So all programs run, and side by side under `make -j`.
$(TEST_SOURCES:%.c=$(BUILD)/%.failed): %.failed: % $(BUILD)/hycert always
	@{ echo $<; HYCERT=$(abspath $(BUILD)/hycert) $< 2>&1 || echo $< >&3; } > $*.log 3> $@; cat $*.log

test-sanitize: ## run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS='-O2 -g -fno-omit-frame-pointer $(SANITIZERS)'

cmocka:
	@$(CC) $(CPPFLAGS) -E -include cmocka.h -x c /dev/null > /dev/null 2>&1 || \
	    $(INSTALL_PACKAGES) libcmocka-dev

$(call objects,$(TEST_SOURCES) $(SUPPORT_SOURCES)): | cmocka

$(BUILD)/libsupport.a: $(call objects,$(SUPPORT_SOURCES))

$(TEST_SOURCES:%.c=$(BUILD)/%): %: %.o $(BUILD)/libsupport.a $(BUILD)/libhost.a $(BUILD)/libhycert.a
	$(call say,LD)$(LINK) $(filter %.o,$^) $(filter %.a,$^) -lcmocka -lm -o $@
