PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint figures bench bench-quick clean

demo: .venv/with-package
	$(BIN)/reductions demo

test: .venv/with-test
	$(BIN)/pytest -n auto

lint: .venv/with-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

figures: .venv/with-package
	$(BIN)/python figures/build.py

bench: .venv/with-package
	$(BIN)/python -m benchmarks.speed

bench-quick: .venv/with-package
	$(BIN)/python -m benchmarks.speed --quick

clean:
	rm -rf .venv .hypothesis .*_cache

.venv/with-package: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/with-%: .venv/with-package
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
