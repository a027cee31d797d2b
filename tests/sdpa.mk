.PHONY: test-sdpa

test-sdpa: ## check `export --sdpa` against CSDP, which `make test` skips where that is missing
	@$(INSTALL_PACKAGES) coinor-csdp libopenblas0-pthread
	$(MAKE) test TESTS=sdpa
