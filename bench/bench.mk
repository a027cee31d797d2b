# `python3 bench/compare.py --help` lists what BENCH_FLAGS can hold, and so do scale.py,
# networks.py and linear.py for SCALE_FLAGS, NETWORK_FLAGS and LINEAR_FLAGS. Clarabel runs if
# CLARABEL_PYTHON, or else python3, can import it.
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

BENCHES := bench-peers bench-coupled bench-scale bench-linear

.PHONY: bench bench-avx2 bench-networks $(BENCHES)

# One after the other, also under `make -j`.
bench: ## run bench-peers, bench-coupled, bench-scale and bench-linear
	@$(foreach name,$(BENCHES),$(MAKE) --no-print-directory $(name) && echo &&) true

bench-avx2: ## run BENCHES with hycert and OpenBLAS held to AVX2
	@OPENBLAS_CORETYPE=Haswell $(MAKE) --no-print-directory bench BUILD=$(BUILD)/avx2 \
	    CPPFLAGS=-DHC_AVX512_KERNELS=0

bench-peers: $(BENCH_PROGRAMS) ## time hycert beside CSDP, SDPA, DSDP and Clarabel on MODELS
	@$(INSTALL_PACKAGES) coinor-csdp dsdp libopenblas0-pthread python3 sdpa
	@$(COMPARE) $(BENCH_FLAGS) $(MODELS)
	@$(if $(HARD_MODELS),$(COMPARE) --peer csdp $(HARD_MODELS))

bench-scale: $(BENCH_PROGRAMS) ## time large networks and subsystems, threads and a refusal
	@$(INSTALL_PACKAGES) python3
	@python3 -B bench/scale.py --build $(BUILD) $(SCALE_FLAGS)

bench-coupled: $(BENCH_PROGRAMS) ## time the coupled proof of physical networks beside CSDP
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread python3
	@python3 -B bench/networks.py --build $(BUILD) $(NETWORK_FLAGS) $(NETWORKS)

bench-networks: $(BENCH_PROGRAMS) ## bench-coupled, with bounds from both sides
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread python3
	@python3 -B bench/networks.py --build $(BUILD) $(NETWORK_FLAGS) --bounds $(NETWORKS)

bench-linear: $(BENCH_PROGRAMS) ## time large linear systems beside SLICOT's AB13DD
ifeq ($(LARGE_MODELS),)
	@echo "bench-linear is skipped: it needs SLICOT's models in HYCERT_PUBLIC_CASES/large"
else
	@$(INSTALL_PACKAGES) libopenblas0-pthread octave-control python3
	@python3 -B bench/linear.py --build $(BUILD) $(LINEAR_FLAGS) $(LARGE_MODELS)
endif

$(BUILD)/bench/stopwatch: $(BUILD)/bench/stopwatch.o
	$(call say,LD)$(LINK) $^ -o $@
