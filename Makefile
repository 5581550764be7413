# Needs only Python 3.11 or later. docs/automation.md gives the same steps for Windows.
PYTHON ?= python3
CASE ?= eil-2023
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP_INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: report test lab lint refresh pins

report: .venv/installed
	$(BIN)/linepricing build "$(CASE)"

test: .venv/installed
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lab: .venv/installed
	$(BIN)/linepricing lab

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Writes again everything generated that is kept in git.
refresh: .venv/installed
	$(BIN)/python -m nbconvert --execute --inplace --ExecutePreprocessor.record_timing=False notebooks/[01]*.ipynb notebooks/2[12]*.ipynb
	$(BIN)/linepricing build --all
	$(BIN)/python benchmarks/findings.py

pins: .venv/installed
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate --quiet --output-file constraints.txt

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(PIP_INSTALL) --editable ".[test]"
	@echo > $@

.venv/installed-dev: .venv/installed
	$(PIP_INSTALL) --editable ".[test,dev]"
	@echo > $@
