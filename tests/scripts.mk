.PHONY: test-scripts

test-scripts: $(BUILD)/hycert file-writers ## test hycert.py with SciPy, and hycert.m with Octave
	HYCERT=$(abspath $<) PYTHONPATH=port/python $(NUMPY_PYTHON) -B tests/scripts/test_python.py
	HYCERT=$(abspath $<) octave-cli --no-history --quiet --path port/matlab tests/scripts/test_octave.m
