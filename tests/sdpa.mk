.PHONY: test-sdpa

test-sdpa: ## check `export --sdpa` against CSDP, which `make test` skips where that is missing
	@$(INSTALL_PACKAGES) coinor-csdp
	$(MAKE) test TESTS=sdpa
