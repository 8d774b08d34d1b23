PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve test check browser constraints

# Options go in ARGS, as in: make serve ARGS="--port 8080"
serve: .venv/.installed
	exec $(BIN)/fullcatch serve $(ARGS)

test: .venv/.installed-dev browser
	$(BIN)/pytest $(ARGS)

check: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -c constraints.txt -e .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -c constraints.txt -e '.[dev]'
	touch $@ .venv/.installed

SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

# Debian's Chromium where there is one; elsewhere Playwright fetches its own.
browser: .venv/.installed-dev
	@if [ -n "$$CHROMIUM" ] || command -v chromium >/dev/null || command -v chromium-browser >/dev/null; then :; \
	elif grep -qs '^ID=debian' /etc/os-release; then $(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq chromium; \
	else $(BIN)/playwright install --with-deps chromium; fi

# Pins the versions that are installed.
constraints:
	$(BIN)/python -m pip list --format=freeze --exclude-editable --exclude pip --exclude setuptools > constraints.txt
