PYTHON ?= python3
BIN := .venv/bin

.PHONY: install study test test-all lint

install: .venv/installed

study: .venv/installed
	$(BIN)/python -m experiments.noniso --n 100

test: .venv/installed-dev
	$(BIN)/python -m pytest -q

test-all: .venv/installed-dev
	$(BIN)/python -m pytest -q -m ""

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

# The stamp files keep pip from running again until setup.cfg changes.
.venv/installed: setup.cfg | $(BIN)/python
	@echo "Installing into .venv. FAdo pulls in Jupyter and z3, so the first time takes a few minutes."
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
