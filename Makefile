PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
PYTEST := $(BIN)/pytest -n auto --dist worksteal --ignore tests/hardware
# The reminders wait for up to 20 minutes, which the emulator cannot hurry.
SHORT_SCENARIOS := $(filter-out tests/scenarios/reminders%,$(wildcard tests/scenarios/*.scn))
SHORT_SCENARIOS += $(wildcard tests/scenarios/*/)

.PHONY: run panel test test-long test-all lint verify campaign mutants scenarios benchmark hardware
.PHONY: languages docs single-faults

run: $(READY)
	$(BIN)/block64d demo

panel: $(READY)
	$(BIN)/block64d panel

test: $(READY)
	$(PYTEST) -m "not slow and not browser"

test-long: $(READY)
	$(PYTEST) -m "(slow or browser) and not exhaustive"

test-all: $(READY)
	$(PYTEST)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

verify: $(READY)
	$(BIN)/block64d verify
	$(BIN)/block64d verify --section checked
	$(BIN)/block64d verify --section checked --rules vietnam
	$(BIN)/block64d verify --section automatic

campaign: $(READY)
	$(BIN)/python -m tests.campaign
	$(BIN)/python -m tests.pulses

single-faults: $(READY)
	$(BIN)/python -m tests.campaign.single_faults
	$(BIN)/python -m tests.campaign.races
	$(BIN)/python -m tests.campaign.day

mutants: $(READY)-for-mutants
	$(BIN)/python -m tests.mutation

scenarios: $(READY)
	$(BIN)/block64d run --target rp2040 $(SHORT_SCENARIOS)

benchmark: $(READY)
	$(BIN)/block64d benchmark

hardware:
	$(MAKE) -C hardware all

languages: $(READY)
	$(BIN)/python -m block64d_tools.language.extraction $(NEW)

docs: $(READY)
	$(BIN)/python docs/state_diagram.py

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/pip install --quiet --disable-pip-version-check --upgrade --target .venv/typings \
		micropython-rp2-rpi_pico-stubs==1.27.0.post1
	touch $@

$(READY)-for-mutants: $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[mutants]"
	touch $@
