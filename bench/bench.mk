# `python3 bench/compare.py --help` lists what BENCH_FLAGS can hold, and so do scale.py,
# networks.py and linear.py for SCALE_FLAGS, NETWORK_FLAGS and LINEAR_FLAGS.
MODELS ?= $(patsubst %,tests/cases/%.json,paper-1 paper-2 paper-3 chain-48)
# These go to CSDP alone: the other peers are slower on one, and far off on the other.
HARD_MODELS ?= $(wildcard $(patsubst %,$(HYCERT_PUBLIC_CASES)/%.json,building j100-jet-engine))
NETWORKS ?= $(sort $(wildcard bench/networks/*.json))
LARGE_MODELS ?= $(wildcard $(patsubst %,$(HYCERT_PUBLIC_CASES)/large/%.mat,pde cdplayer heat iss))
COMPARE = python3 -B bench/compare.py --build $(BUILD) --may-miss chain-48 --may-miss building
BENCH_FLAGS ?=
SCALE_FLAGS ?=
NETWORK_FLAGS ?=
LINEAR_FLAGS ?=
BENCH_PROGRAMS := $(BUILD)/hycert $(BUILD)/bench/stopwatch

.PHONY: bench bench-peers bench-scale bench-networks bench-linear

# One after the other, also under `make -j`.
bench: ## run bench-peers, bench-scale and bench-linear
	@$(MAKE) --no-print-directory bench-peers
	@$(MAKE) --no-print-directory bench-scale
	@$(MAKE) --no-print-directory bench-linear

bench-peers: $(BENCH_PROGRAMS) ## time hycert beside CSDP, SDPA and DSDP on MODELS
	@$(INSTALL_PACKAGES) coinor-csdp dsdp libopenblas0-pthread python3 sdpa
	@$(COMPARE) $(BENCH_FLAGS) $(MODELS)
	@$(if $(HARD_MODELS),$(COMPARE) --peer csdp $(HARD_MODELS))

bench-scale: $(BENCH_PROGRAMS) ## time large networks, threads and refusals
	@$(INSTALL_PACKAGES) python3
	@python3 -B bench/scale.py --build $(BUILD) $(SCALE_FLAGS)

bench-networks: $(BENCH_PROGRAMS) ## bound physical networks from both sides, beside CSDP
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread python3
	@python3 -B bench/networks.py --build $(BUILD) $(NETWORK_FLAGS) $(NETWORKS)

bench-linear: $(BENCH_PROGRAMS) ## time large linear systems beside SLICOT's AB13DD
ifeq ($(LARGE_MODELS),)
	@echo "bench-linear is skipped: it needs SLICOT's models in HYCERT_PUBLIC_CASES/large"
else
	@$(INSTALL_PACKAGES) libopenblas0-pthread octave-control python3
	@python3 -B bench/linear.py --build $(BUILD) $(LINEAR_FLAGS) $(LARGE_MODELS)
endif

$(BUILD)/bench/stopwatch: $(BUILD)/bench/stopwatch.o
	$(call say,LD)$(LINK) $^ -o $@
