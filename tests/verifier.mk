# The verifier under other arithmetic than that of the default build.
UNSAFE_FLAGS := -ffast-math -Ofast -ffinite-math-only -funsafe-math-optimizations \
                -freciprocal-math -fsingle-precision-constant

.PHONY: test-arithmetic

test-arithmetic: ## check that the verifier refuses -ffast-math, and holds with fused multiply-add
	@for flag in $(UNSAFE_FLAGS); do \
	    gcc $(PROJECT_FLAGS) $$flag -fsyntax-only src/verify/form.c 2>&1 | \
	        grep -q 'the verifier needs' || { echo "$$flag was not refused" >&2; exit 1; }; \
	done
	$(MAKE) test TESTS="enclosure recast verify" BUILD=$(BUILD)/fused \
	    CFLAGS='-O2 -march=native -ffp-contract=fast'
