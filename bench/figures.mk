# `python3 bench/figures.py --help` lists what FIGURES_FLAGS can hold.
FIGURES_FLAGS ?=

.PHONY: figures

figures: $(BUILD)/hycert ## rerun the paper's experiment, and draw its plots in docs/figures
	@command -v python3 > /dev/null || $(INSTALL_PACKAGES) python3
	@python3 -B bench/figures.py --hycert $< --output docs/figures $(FIGURES_FLAGS)
