# Checks on the source and on the built library.
sources_like = $(sort $(shell find include src port tests bench docs -name '$(1)' 2>/dev/null))
C_FILES = $(call sources_like,*.[ch])
PYTHON_FILES = $(call sources_like,*.py)
SHELL_FILES = .ci/run .ci/install-packages .ci/check-library .ci/check-circles \
              $(call sources_like,*.sh)
HOSTED_SOURCES = $(filter-out $(FIRMWARE_SOURCES),$(filter %.c,$(C_FILES)))
LINTS := lint-format lint-gcc lint-clang lint-tidy lint-shell lint-python

.PHONY: lint $(LINTS) linters format every-object check-library check-circles

lint: $(LINTS) ## check format, warnings, clang-tidy, shell and Python

$(LINTS) format: | linters
linters: cmocka
	@$(INSTALL_PACKAGES) clang clang-format clang-tidy gcc mypy pycodestyle pyflakes3 shellcheck

format: ## format the C files in place
	clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

every-object: $(call objects,$(HOSTED_SOURCES))

lint-gcc lint-clang: lint-%:
	$(MAKE) --silent every-object BUILD=$(BUILD)/$* CC=$* CFLAGS='-O2 -Werror'

lint-tidy: $(HOSTED_SOURCES:%.c=$(BUILD)/%.tidy)

# The object stands for the headers and flags that the source depends on.
$(BUILD)/%.tidy: %.c $(BUILD)/%.o .clang-tidy | linters
	@echo clang-tidy $<
	@clang-tidy --quiet $< -- $(PROJECT_FLAGS) -fno-caret-diagnostics
	@touch $@

lint-shell:
	shellcheck $(SHELL_FILES)

lint-python:
	pyflakes3 $(PYTHON_FILES)
	pycodestyle --max-line-length=100 $(PYTHON_FILES)
	mypy --strict --cache-dir=$(BUILD)/mypy $(PYTHON_FILES)

check-library: $(BUILD)/libhycert.a ## check for no heap, stdio, exit or mutable globals
	@.ci/check-library core $(call objects,$(CORE_SOURCES))
	@.ci/check-library port $<

check-circles: $(call objects,$(CORE_SOURCES) $(HOST_SOURCES) $(COMMAND_SOURCES)) ## check that no files call each other in a circle
	@.ci/check-circles $^
