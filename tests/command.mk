# Checks of the product as users get it: on threads, installed, and as the manual shows it.
.PHONY: test-threads test-install test-docs

test-threads: ## run the tests that use threads under ThreadSanitizer
	$(MAKE) test TESTS=threads BUILD=$(BUILD)/threads OBJCOPY=false CFLAGS='-O2 -g -fsanitize=thread'

test-install: dist ## install from the tarball and from a clone, and use both copies
	@$(INSTALL_PACKAGES) cmake g++ git groff-base pkgconf python3
	+tests/check-install.sh $(BUILD)/$(DIST).tar.gz

test-docs: all ## run the examples in the README and the docs
	@$(INSTALL_PACKAGES) gcc-arm-none-eabi libnewlib-arm-none-eabi python3 qemu-system-arm
	python3 -B tests/check_docs.py --build $(BUILD) $(wildcard README.md docs/*.md)
