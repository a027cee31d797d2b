# Installing, and the source tarball.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
CMAKEDIR ?= $(LIBDIR)/cmake/hycert
SCRIPTDIR ?= $(PREFIX)/share/hycert
INSTALL ?= install

PUBLIC_HEADERS := $(wildcard include/hycert/*.h)
VERSION := $(shell sed -n 's/^.define HC_VERSION "\(.*\)"/\1/p' include/hycert/status.h)
# Raise the soname's number with any change that breaks programs which are already linked.
SONAME := libhycert.so.1
SHARED := libhycert.so.$(VERSION)
CMAKE_TEMPLATES := hycert-config.cmake hycert-config-version.cmake
SCRIPTS := port/python/hycert.py port/matlab/hycert.m
DIST := hycert-$(VERSION)

.PHONY: shared install uninstall dist

shared: $(BUILD)/$(SHARED) ## build the shared library

$(BUILD)/shared/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC)$(COMPILE) -fPIC -fno-semantic-interposition -MMD -MP -c $< -o $@

# The public symbols are the functions and objects that the public headers declare.
$(BUILD)/exports.map: $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	$(call say,GEN){ echo '{ global:'; \
	  sed -n '/^typedef/d; /^static/d; s/^[a-z].*[ *]\(hc_[a-z0-9_]*\)(.*/  \1;/p' $^; \
	  sed -n 's/^extern const .* \(hc_[a-z0-9_]*\);.*/  \1;/p' $^; \
	  echo 'local: *; };'; } > $@

$(BUILD)/$(SHARED): $(patsubst %.c,$(BUILD)/shared/%.o,$(CORE_SOURCES) $(PORT_SOURCES)) \
                    $(BUILD)/exports.map $(BUILD)/sources
	$(call say,LD)$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=$(BUILD)/exports.map \
	    $(filter %.o,$^) $(LIBRARIES) -o $@

# Relative to the prefix where it can be, so that pkg-config can relocate the package.
under_prefix = $$(printf '%s\n' '$(1)' | sed 's|^$(PREFIX)/|$${prefix}/|')

install: all shared ## install under PREFIX (/usr/local), staged in DESTDIR
	$(INSTALL) -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)' '$(DESTDIR)$(PKGCONFIGDIR)' \
	    '$(DESTDIR)$(INCLUDEDIR)/hycert' '$(DESTDIR)$(MANDIR)/man1' \
	    '$(DESTDIR)$(CMAKEDIR)' '$(DESTDIR)$(SCRIPTDIR)'
	$(INSTALL) -m 755 $(BUILD)/hycert '$(DESTDIR)$(BINDIR)'
	$(INSTALL) -m 644 $(BUILD)/libhycert.a $(BUILD)/$(SHARED) '$(DESTDIR)$(LIBDIR)'
	ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libhycert.so'
	$(INSTALL) -m 644 $(PUBLIC_HEADERS) '$(DESTDIR)$(INCLUDEDIR)/hycert'
	$(INSTALL) -m 644 docs/hycert.1 '$(DESTDIR)$(MANDIR)/man1'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	    -e "s|@LIBDIR@|$(call under_prefix,$(LIBDIR))|" \
	    -e "s|@INCLUDEDIR@|$(call under_prefix,$(INCLUDEDIR))|" \
	    port/posix/hycert.pc.in > '$(DESTDIR)$(PKGCONFIGDIR)/hycert.pc'
	chmod 644 '$(DESTDIR)$(PKGCONFIGDIR)/hycert.pc'
	$(INSTALL) -m 644 $(SCRIPTS) '$(DESTDIR)$(SCRIPTDIR)'
	$(INSTALL) -m 644 port/cmake/hycert-export.cmake '$(DESTDIR)$(CMAKEDIR)'
	for file in $(CMAKE_TEMPLATES); do \
	    sed $(foreach name,CMAKEDIR LIBDIR INCLUDEDIR BINDIR,-e 's|@$(name)@|$($(name))|') \
	        -e 's|@VERSION@|$(VERSION)|' -e 's|@FLOAT32@|$(FLOAT32)|' port/cmake/$$file.in \
	        > '$(DESTDIR)$(CMAKEDIR)'/$$file && chmod 644 '$(DESTDIR)$(CMAKEDIR)'/$$file || exit 1; \
	done
	@[ -n '$(DESTDIR)' ] || echo 'If programs do not find $(SONAME), run ldconfig or add' \
	    '$(LIBDIR) to LD_LIBRARY_PATH.'

uninstall: ## remove what `make install` put there
	rm -f '$(DESTDIR)$(BINDIR)/hycert' '$(DESTDIR)$(MANDIR)/man1/hycert.1' \
	    '$(DESTDIR)$(PKGCONFIGDIR)/hycert.pc' \
	    $(foreach file,libhycert.a libhycert.so $(SONAME) $(SHARED),'$(DESTDIR)$(LIBDIR)/$(file)') \
	    $(foreach file,$(notdir $(PUBLIC_HEADERS)),'$(DESTDIR)$(INCLUDEDIR)/hycert/$(file)') \
	    $(foreach file,$(CMAKE_TEMPLATES) hycert-export.cmake,'$(DESTDIR)$(CMAKEDIR)/$(file)') \
	    $(foreach file,$(notdir $(SCRIPTS)),'$(DESTDIR)$(SCRIPTDIR)/$(file)') \
	    '$(DESTDIR)$(SCRIPTDIR)'/__pycache__/hycert.*.pyc
	@rmdir '$(DESTDIR)$(INCLUDEDIR)/hycert' '$(DESTDIR)$(CMAKEDIR)' \
	    '$(DESTDIR)$(SCRIPTDIR)/__pycache__' '$(DESTDIR)$(SCRIPTDIR)' 2> /dev/null || true

# The files that git tracks, or in an unpacked tarball all of them. The same files give the same
# bytes, dated by SOURCE_DATE_EPOCH or else by the last commit.
DIST_ROOTS = $(wildcard Makefile README.md include src port tests bench docs .ci .clang-* .gitignore)
dist: ## make the source tarball, in the build folder
	@mkdir -p $(BUILD)
	if [ -e .git ]; then git ls-files; else find $(DIST_ROOTS) -type f; fi > $(BUILD)/dist.list
	LC_ALL=C sort -o $(BUILD)/dist.list $(BUILD)/dist.list
	date=$${SOURCE_DATE_EPOCH:-$$([ -e .git ] && git log -1 --format=%ct || date -r Makefile +%s)}; \
	tar --create --file=$(BUILD)/$(DIST).tar --files-from=$(BUILD)/dist.list --mtime=@$$date \
	    --transform='s|^|$(DIST)/|S' --owner=0 --group=0 --numeric-owner --mode=u+w,go=u,go-w
	gzip -9nf $(BUILD)/$(DIST).tar

-include $(wildcard $(BUILD)/shared/*/*/*.d)
