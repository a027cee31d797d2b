# Checks of the readers: fuzzing, files fresh from Octave and SciPy, and the JSON Schema.
FUZZERS ?= json mat inflate certificate
FUZZ_FLAGS ?= -max_total_time=60
FUZZ := $(BUILD)/fuzz
WRITTEN := $(abspath $(BUILD)/written)

json_SEEDS = $(wildcard tests/fuzz/seeds/model-* tests/files/*.json tests/cases/s*.json)
mat_SEEDS = $(wildcard tests/files/*.mat)
inflate_SEEDS = $(mat_SEEDS)
certificate_SEEDS = $(wildcard tests/fuzz/seeds/certificate-*)

.PHONY: fuzz test-fuzz run-fuzzers test-files file-writers zlib

fuzz: ## fuzz each reader for a minute, or some: FUZZERS=mat FUZZ_FLAGS=-max_total_time=600
	@$(INSTALL_PACKAGES) clang libclang-rt-dev
	$(MAKE) run-fuzzers BUILD=$(FUZZ) CC=clang CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'

test-fuzz: ## a short run of the fuzzers, from their seeds alone
	rm -rf $(FUZZ)/corpus
	$(MAKE) fuzz FUZZ_FLAGS='-seed=1 -runs=50000'

run-fuzzers: $(FUZZERS:%=run-fuzzer-%)

# What a fuzzer learns stays in its corpus, and an input that fails stays beside its log.
run-fuzzer-%: $(BUILD)/fuzzer-%
	@mkdir -p $(BUILD)/corpus/$* && cp $($*_SEEDS) $(BUILD)/corpus/$*
	@$< -max_len=4096 -timeout=10 -artifact_prefix=$<- $(FUZZ_FLAGS) $(BUILD)/corpus/$* 2> $<.log || \
	    { tail -n 60 $<.log; exit 1; }
	@echo "$*: $$(tail -n 1 $<.log)"

FUZZED = $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/libhost.a $(BUILD)/libhycert.a
$(BUILD)/fuzzer-json $(BUILD)/fuzzer-mat: $(BUILD)/tests/fuzz/model.o $(FUZZED)
$(BUILD)/fuzzer-inflate: $(BUILD)/tests/fuzz/inflate.o $(FUZZED)
$(BUILD)/fuzzer-certificate: $(BUILD)/tests/fuzz/certificate.o $(FUZZED)
$(addprefix $(BUILD)/fuzzer-,json mat inflate certificate):
	$(LINK) -fsanitize=fuzzer -Wl,--wrap=hc_arena_take,--wrap=hc_arena_borrow \
	    -Wl,--wrap=hc_borrow_untouched $^ -lz -lm -o $@

$(BUILD)/tests/fuzz/inflate.o: | zlib
zlib:
	@$(INSTALL_PACKAGES) zlib1g-dev

# The manual's examples use these too.
test-docs: file-writers
file-writers:
	@$(INSTALL_PACKAGES) locales octave octave-control python3-jsonschema python3-scipy

test-files: file-writers $(BUILD)/hycert $(BUILD)/tests/read/test_written_files \
            $(BUILD)/tests/read/test_model_forms ## read files fresh from Octave and SciPy, and check the schema
	rm -rf $(WRITTEN) && mkdir -p $(WRITTEN) && cp tests/files/named.json $(WRITTEN)
	cd $(WRITTEN) && octave-cli --no-history --quiet $(CURDIR)/tests/files/write.m
	cd $(WRITTEN) && $(NUMPY_PYTHON) -B $(CURDIR)/tests/files/write.py
	HYCERT_WRITTEN_FILES=$(WRITTEN) $(BUILD)/tests/read/test_written_files
	localedef -i de_DE -f UTF-8 $(WRITTEN)/de_DE.UTF-8
	LOCPATH=$(WRITTEN) $(BUILD)/tests/read/test_model_forms
	$(NUMPY_PYTHON) -B tests/check_schema.py $(BUILD)/hycert
