PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint install benchmark

# The dashboard compiles the engine in the background, so it does not wait for `install`.
run: .venv/.app
	$(BIN)/alp dashboard

install: .venv/.dev
	$(BIN)/alp compile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint alp_core alp_ui
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno check alp_core alp_ui
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno fmt --check alp_core/timeline/js alp_ui/frame/*.js

# Linting keeps only one core busy, so the engine compiles meanwhile.
test: .venv/.dev
	$(MAKE) --no-print-directory --jobs 2 lint install
	$(BIN)/pytest -n 2 --dist worksteal

benchmark: install
	$(BIN)/python -m benchmarks

$(BIN)/python:
	@$(PYTHON) build_support/supported.py
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.dev: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch .venv/.app $@
