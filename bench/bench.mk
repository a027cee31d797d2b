# `python3 bench/compare.py --help` lists what BENCH_FLAGS can hold, and bench/scale.py SCALE_FLAGS.
MODELS ?= $(patsubst %,tests/cases/%.json,paper-1 paper-2 paper-3 chain-48)
# These go to CSDP alone: the other peers are slower on one, and far off on the other.
HARD_MODELS ?= $(wildcard $(patsubst %,$(HYCERT_PUBLIC_CASES)/%.json,building j100-jet-engine))
COMPARE = python3 -B bench/compare.py --build $(BUILD) --may-miss chain-48 --may-miss building
BENCH_FLAGS ?=
SCALE_FLAGS ?=
BENCH_PROGRAMS := $(BUILD)/hycert $(BUILD)/bench/stopwatch

.PHONY: bench bench-peers bench-scale

# One after the other, also under `make -j`.
bench: ## run bench-peers, then bench-scale
	@$(MAKE) --no-print-directory bench-peers
	@$(MAKE) --no-print-directory bench-scale

bench-peers: $(BENCH_PROGRAMS) ## time hycert beside CSDP, SDPA and DSDP on MODELS
	@$(INSTALL_PACKAGES) coinor-csdp dsdp libopenblas0-pthread python3 sdpa
	@$(COMPARE) $(BENCH_FLAGS) $(MODELS)
	@$(if $(HARD_MODELS),$(COMPARE) --peer csdp $(HARD_MODELS))

bench-scale: $(BENCH_PROGRAMS) ## time large networks, threads and refusals
	@$(INSTALL_PACKAGES) python3
	@python3 -B bench/scale.py --build $(BUILD) $(SCALE_FLAGS)

$(BUILD)/bench/stopwatch: $(BUILD)/bench/stopwatch.o
	$(LINK) $^ -o $@
