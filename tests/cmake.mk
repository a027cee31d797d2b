.PHONY: test-cmake

test-cmake: dist $(BUILD)/hycert | firmware-tools ## build a host and a Cortex-M project with CMake
	@$(INSTALL_PACKAGES) cmake g++ ninja-build
	tests/cmake/check.sh sources $(BUILD)/$(DIST).tar.gz $(BUILD)/hycert
