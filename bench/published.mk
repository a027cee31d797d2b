PUBLISHED_CASES ?= $(wildcard $(HYCERT_PUBLIC_CASES)/published)

.PHONY: bench-published

bench-published: $(BUILD)/hycert ## compare decay factors and slopes with published records
ifeq ($(PUBLISHED_CASES),)
	@echo "bench-published is skipped: it needs the models in HYCERT_PUBLIC_CASES/published"
else
	@$(INSTALL_PACKAGES) python3
	@python3 -B bench/published.py --build $(BUILD) $(PUBLISHED_CASES)
endif
