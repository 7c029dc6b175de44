# KiCad's module, pcbnew, is built for the system's Python alone.
KICAD_PYTHON ?= /usr/bin/python3
VENV := $(abspath ../.venv-hardware)
READY := $(VENV)/ready-with-kicad
PACKAGES := fonts-wqy-microhei graphviz kicad kicad-footprints kicad-symbols ngspice python3-venv
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

export PYTHONPATH := firmware:host_tools

.PHONY: all board fabrication test lint packages

all: packages $(READY)
	cd .. && $(VENV)/bin/python -m hardware.design

board: PACKAGES += g++ gerbv
board: packages $(READY)
	cd .. && $(VENV)/bin/python -m hardware.design.layout board

fabrication: PACKAGES += gerbv
fabrication: packages $(READY)
	cd .. && $(VENV)/bin/python -m hardware.design.layout fabrication

test: packages $(READY)
	cd .. && $(VENV)/bin/pytest tests/hardware

lint: $(READY)
	cd .. && $(VENV)/bin/mypy --config-file hardware/mypy.ini

packages:
	@if ! command -v dpkg-query >/dev/null; then \
		echo "Not a Debian system. Install these yourself: $(PACKAGES)"; \
	elif [ "$$(dpkg-query -W -f '$${db:Status-Status}\n' $(PACKAGES) 2>/dev/null \
			| grep -cx installed)" != $(words $(PACKAGES)) ]; then \
		$(SUDO) apt-get update -qq && \
		$(SUDO) apt-get install -y -qq --no-install-recommends $(PACKAGES); \
	fi

$(READY): requirements.txt | packages
	$(KICAD_PYTHON) -m venv --clear --system-site-packages $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement requirements.txt
	touch $@
