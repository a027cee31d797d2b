# `python3 bench/compare.py --help` lists what BENCH_FLAGS can hold.
MODELS ?= $(patsubst %,tests/cases/paper-%.json,1 2 3)
BENCH_FLAGS ?=

.PHONY: bench

bench: $(BUILD)/hycert $(BUILD)/bench/stopwatch ## time hycert beside CSDP, SDPA and DSDP on MODELS
	@$(INSTALL_PACKAGES) coinor-csdp dsdp libopenblas0-pthread python3 sdpa
	@python3 -B bench/compare.py --build $(BUILD) $(BENCH_FLAGS) $(MODELS)

$(BUILD)/bench/stopwatch: $(BUILD)/bench/stopwatch.o
	$(LINK) $^ -o $@
