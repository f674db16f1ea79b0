# The Python package is built, installed in a temporary folder, and tested there.

.PHONY: test-python
test-python: all-packages lib io cli ## Install the Python package to a temporary folder, and test it
	$(call run_suite,BUILD=$(BUILD) $(PYTEST) tests/python)

.PHONY: wheel-check
wheel-check: all-packages cli ## As root: pip install the last commit, and run its repaired wheel in a fresh Debian root
	$(call run_suite,BUILD=$(BUILD) $(PYTEST) tests/install/wheels.py)
