PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LAYERS := cli compiler core derive generated models report runtime templates
SOURCES := pyproject.toml setup.py compiler/flags.py $(shell find $(LAYERS) -name '*.p[xy][ix]')

.PHONY: report test lint types generated

report: $(VENV)/installed
	$(BIN)/bifurca report ratio_dependent -o out/ratio_dependent

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy can't follow the mapping of folders to packages, so it is shown the package as links.
types: $(VENV)/installed-dev
	mkdir -p build/typed/bifurca
	ln -sf $(abspath $(wildcard api/*.py api/*.pyi) $(LAYERS)) build/typed/bifurca/
	MYPYPATH=build/typed $(BIN)/mypy -p bifurca

generated: $(VENV)/installed-dev
	$(BIN)/bifurca regenerate --check

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed
