# A build for perf, with symbols and frame pointers. Its record stays, for `perf report -i`.
PROFILE_ARGS ?= certify tests/cases/paper-2.json
PROFILE_SECONDS ?= 3
PROFILE_BUILD := $(BUILD)/profile

.PHONY: profile

# One run may take only a few samples, so it is repeated. Exit status 2 is a wrong command line.
profile: ## print a flat profile of `hycert PROFILE_ARGS`
	@command -v perf > /dev/null || $(INSTALL_PACKAGES) linux-perf
	@$(MAKE) --silent $(PROFILE_BUILD)/hycert BUILD=$(PROFILE_BUILD) STATIC=$(STATIC) \
	    CFLAGS='$(CFLAGS) -g -fno-omit-frame-pointer'
	$(PROFILE_BUILD)/hycert $(PROFILE_ARGS) || [ $$? -ne 2 ]
	@perf record --quiet -g -F 10000 -o $(PROFILE_BUILD)/perf.data -- bash -c \
	    'while "$$@" > /dev/null 2>&1; ((SECONDS < $(PROFILE_SECONDS))); do :; done' \
	    repeat $(PROFILE_BUILD)/hycert $(PROFILE_ARGS)
	@perf report -i $(PROFILE_BUILD)/perf.data --stdio --quiet --no-children -g none \
	    --comms hycert --percentage relative --sort symbol --percent-limit 0.5 | sed -n 's/[ -]*$$//; /./p'
