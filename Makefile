PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check soak bench examples

run: .venv/installed
	@$(BIN)/gridhop $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -q -n 2 $(ARGS)

check: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

soak: .venv/installed-dev
	GRIDHOP_LONG=1 $(BIN)/pytest -q tests/durability $(ARGS)

bench: .venv/installed-dev
	$(BIN)/python benchmarks/run.py $(ARGS)

examples: .venv/installed-dev
	$(BIN)/python examples/make_examples.py

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ .venv/installed
