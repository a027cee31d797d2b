# KERNELS narrows the run to a table (plain, avx2, avx512) or to some kernels: KERNELS="avx2 eigen".
KERNELS ?=

# OpenBLAS takes processors newer than itself for Haswell, and would then lose for want of AVX-512.
OPENBLAS_CORE = $(if $(filter plain avx2,$(KERNELS)),, \
    $(shell grep -qs avx512vl /proc/cpuinfo && echo OPENBLAS_CORETYPE=SkylakeX))

.PHONY: bench-kernels

bench-kernels: $(BUILD)/bench/time-kernels ## time the dense kernels beside OpenBLAS
	@OPENBLAS_NUM_THREADS=1 $(OPENBLAS_CORE) $< $(KERNELS)

$(BUILD)/bench/time-kernels: $(call objects,$(wildcard bench/kernels/*.c)) $(BUILD)/libhycert.a
	@$(INSTALL_PACKAGES) libopenblas-dev
	$(LINK) $^ -lopenblas -lm -o $@
