# The verifier under other arithmetic than that of the default build, and with its checks broken.
UNSAFE_FLAGS := -ffast-math -Ofast -ffinite-math-only -funsafe-math-optimizations \
                -freciprocal-math -fsingle-precision-constant

.PHONY: test-arithmetic test-mutants

test-arithmetic: ## check that the verifier refuses -ffast-math, and holds with fused multiply-add
	@for flag in $(UNSAFE_FLAGS); do \
	    gcc $(PROJECT_FLAGS) $$flag -fsyntax-only src/verify/form.c 2>&1 | \
	        grep -q 'the verifier needs' || { echo "$$flag was not refused" >&2; exit 1; }; \
	done
	$(MAKE) test TESTS="enclosure recast verify" BUILD=$(BUILD)/fused OBJCOPY=false \
	    CFLAGS='-O2 -march=native -ffp-contract=fast'

MUTANT_TESTS = $(call test_programs,recast) $(call test_programs,enclosure verifier_slices)

test-mutants: $(MUTANT_TESTS) ## break each check of the richer proofs in turn; a test must notice
	@$(INSTALL_PACKAGES) python3
	@python3 -B tests/mutants.py --compile '$(CC) $(PROJECT_FLAGS) -O1' --tests $(MUTANT_TESTS) \
	    --archives $(patsubst %,$(BUILD)/lib%.a,support host hycert) $(MUTANT_FLAGS)
