VENV ?= .venv
BIN := $(VENV)/bin
STORED_MESHES := pressurised_25deg dry_150deg kinked subsurface_parallel
GATE := $(BIN)/rcfcrack gate --baseline tests/data/baseline.json --meshes meshes

.PHONY: demo test lint gate baseline meshes benchmark

demo: $(VENV)/.installed
	$(BIN)/rcfcrack compare pressurised_25deg --plot out/compare.png --csv out/compare.csv
	$(BIN)/rcfcrack verify pressurised_25deg dry_150deg kinked subsurface_parallel --out out/report

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n 2

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

gate: $(VENV)/.installed
	$(GATE)

baseline: $(VENV)/.installed
	$(GATE) --update --reason "$(REASON)"

meshes: $(VENV)/.installed
	for name in $(STORED_MESHES); do $(BIN)/rcfcrack export $$name --out meshes/$$name.msh || exit 1; done

benchmark: $(VENV)/.installed
	$(BIN)/python -m tests.benchmarks.speed

$(VENV)/.installed: pyproject.toml
	sh scripts/setup.sh $(VENV) .
	touch $@

$(VENV)/.installed-dev: pyproject.toml
	sh scripts/setup.sh $(VENV) ".[dev]"
	touch $@ $(VENV)/.installed
