PYTHON ?= python3
BIN := .venv/bin
BUILD := $(BIN)/python setup.py -q build_ext --inplace

.PHONY: demo test test-checked test-networkx lint bench stress kernels wheel

demo: .venv/base
	$(BIN)/planarcut mincut examples/bridges.json --to text

test: kernels
	$(BIN)/python -m pytest -q -n auto

# The tests again with bounds and overflow checks compiled in. The fast build is put back afterwards.
test-checked: .venv/dev
	PLANARCUT_CHECKED=1 $(BUILD)
	$(BIN)/python -m pytest -q -n auto --ignore tests/cli --ignore tests/test_docs.py --ignore tests/test_patterns.py; \
		status=$$?; $(BUILD); exit $$status

# NetworkX's own tests, with planarcut answering what it implements and NetworkX the rest.
test-networkx: kernels
	NETWORKX_TEST_BACKEND=planarcut NETWORKX_FALLBACK_TO_NX=1 $(BIN)/python -m pytest -q -p no:cacheprovider \
		--pyargs networkx.algorithms.flow networkx.algorithms.connectivity

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: kernels .venv/bench
	$(BIN)/python -m benchmarks $(SUITES)

stress: kernels
	$(BIN)/python tests/stress.py

# A manylinux wheel in dist/, built from the source archive, for this machine's Python and processor.
wheel: .venv/release
	rm -rf dist
	$(BIN)/python -m build -o dist/plain
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair -w dist dist/plain/*.whl

kernels: .venv/dev
	$(BUILD)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/release: | $(BIN)/python
	$(BIN)/python -m pip install -q auditwheel build patchelf
	touch $@

.venv/dev .venv/bench: .venv/%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
