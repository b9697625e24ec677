PYTHON ?= python3
BIN := .venv/bin
BUILD := $(BIN)/python setup.py -q build_ext --inplace

.PHONY: demo test test-checked lint bench stress kernels

demo: .venv/base
	$(BIN)/planarcut mincut examples/bridges.json --to text

test: kernels
	$(BIN)/python -m pytest -q -n auto

# The tests again with bounds and overflow checks compiled in. The fast build is put back afterwards.
test-checked: .venv/dev
	PLANARCUT_CHECKED=1 $(BUILD)
	$(BIN)/python -m pytest -q -n auto --ignore tests/cli --ignore tests/test_docs.py; \
		status=$$?; $(BUILD); exit $$status

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: kernels .venv/bench
	$(BIN)/python -m benchmarks $(SUITES)

stress: kernels
	$(BIN)/python tests/stress.py

kernels: .venv/dev
	$(BUILD)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/dev .venv/bench: .venv/%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
