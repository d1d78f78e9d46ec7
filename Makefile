# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: run test lint bench screenshot browser

run: .venv/app
	$(BIN)/ptsched app $(ARGS)

test: browser
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/deno fmt --check
	$(BIN)/deno lint
	$(BIN)/deno check ptsched

bench: browser
	$(BIN)/python -m benchmarks $(ARGS)

screenshot: browser
	$(BIN)/python -m scripts.screenshot

browser: .venv/dev
	$(BIN)/python -m scripts.browser

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/app: requirements.txt pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev: requirements.txt pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch .venv/app $@
