# The Python package is built, installed in a temporary folder, and tested there.

.PHONY: test-python
test-python: all-packages lib io cli ## Install the Python package to a temporary folder, and test it
	$(call run_suite,BUILD=$(BUILD) $(PYTEST) tests/python)
