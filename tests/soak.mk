# The soundness campaign of docs/witness.md. `SOAK_FLAGS=--help` lists its options.
SOAK_FLAGS ?=
# Debian's NumPy belongs to Debian's own interpreter.
NUMPY_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

.PHONY: soak test-soak test-soak-checks numpy

soak test-soak: $(BUILD)/hycert | numpy
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread
	OPENBLAS_NUM_THREADS=1 $(NUMPY_PYTHON) -B tests/soak/campaign.py --build $(BUILD) $(SOAK_FLAGS)

soak: ## check 20,000 random models against witnesses, and 500 of them against CSDP
test-soak: ## the first 150 of those models, and 20 against CSDP
test-soak: SOAK_FLAGS = --models 150 --compare 20
test-soak: test-soak-checks

test-soak-checks: $(BUILD)/hycert | numpy
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread
	OPENBLAS_NUM_THREADS=1 $(NUMPY_PYTHON) -B tests/soak/falsify.py $<

lint-python: | numpy
numpy:
	@$(INSTALL_PACKAGES) python3-numpy
