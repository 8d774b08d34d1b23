PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve test test-slow test-released test-real-stocks test-lowest check browser pdf-reader api-tools services constraints

# Options go in ARGS, as in: make serve ARGS="--port 8080"
serve: .venv/.installed
	exec $(BIN)/fullcatch serve $(ARGS)

# Three processes keep two cores busy, as the service and browser tests spend much of their time waiting.
test: .venv/.installed-dev browser pdf-reader api-tools services
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder -m "not slow" $(ARGS)

# The longest tests of the sampled models, most of whose time goes to compiling.
test-slow: .venv/.installed-dev browser pdf-reader
	$(BIN)/pytest --numprocesses 2 --dist loadfile -m slow $(ARGS)

# The release's own tests of the core, against today's code.
test-released: .venv/.installed-dev
	$(BIN)/python -m tests.release.released_tests --numprocesses 2 --dist loadfile $(ARGS)

# Fits of real stocks against the release's, within Monte Carlo error.
test-real-stocks: .venv/.installed-dev
	$(BIN)/python -m tests.release.real_stocks $(ARGS)

# The main job on the lowest version of each library that pyproject.toml allows, in an environment of its own.
# Old libraries warn of each other's deprecations, so here warnings are not errors.
LOWEST ?= .venv-lowest
LOWEST_TESTS ?= tests/cli/test_commands.py::test_fit_prints_the_engines_result_and_nothing_else \
	tests/service/test_main_job.py::test_a_copy_changes_only_what_it_is_told_and_overlays \
	tests/service/test_storage.py tests/data/test_export.py tests/models/state_space/test_reference_arrays.py \
	tests/service/test_stored_runs.py::test_a_new_forecast_is_the_stored_one \
	tests/service/test_deployment.py::test_tasks_delivered_twice

test-lowest: api-tools services
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install -q uv
	$(LOWEST)/bin/uv pip install --python $(LOWEST) --only-binary :all: --resolution lowest-direct -r pyproject.toml
	$(LOWEST)/bin/uv pip install --python $(LOWEST) --no-deps -e .
	$(LOWEST)/bin/uv pip install --python $(LOWEST) httpx httpx2 hypothesis pytest pyyaml requests
	$(LOWEST)/bin/pytest -o filterwarnings= $(LOWEST_TESTS) $(ARGS)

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

# Poppler, with which a test reads the printed report. Where it cannot be installed, that part is skipped.
pdf-reader:
	@if ! command -v pdftotext >/dev/null && command -v apt-get >/dev/null; then \
		$(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq poppler-utils; fi

# curl and jq, with which the tests run the manual's examples.
api-tools:
	@if ! (command -v curl && command -v jq) >/dev/null && command -v apt-get >/dev/null; then \
		$(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq curl jq; fi

# PostgreSQL and Redis, which the tests start for themselves. The packages would also start system
# services, so those that this installs are held back and then disabled.
MISSING = $(if $(or $(wildcard /usr/lib/postgresql/*/bin/initdb),$(shell command -v initdb)),,postgresql) \
	$(if $(shell command -v redis-server),,redis-server)
HOLD := /usr/sbin/policy-rc.d

services:
	@set -e; missing="$(strip $(MISSING))"; \
	if [ -z "$$missing" ]; then exit 0; fi; \
	if ! command -v apt-get >/dev/null; then echo "Install $$missing, and put it on the PATH." >&2; exit 1; fi; \
	if [ ! -e $(HOLD) ]; then \
		trap '$(SUDO) rm -f $(HOLD)' EXIT; trap 'exit 1' INT TERM; \
		printf '#!/bin/sh\nexit 101\n' | $(SUDO) tee $(HOLD) >/dev/null; $(SUDO) chmod +x $(HOLD); \
	fi; \
	$(SUDO) apt-get update -qq; \
	$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$missing; \
	for name in $$missing; do $(SUDO) update-rc.d $$name disable; done

# Pins the versions that are installed.
constraints:
	$(BIN)/python -m pip list --format=freeze --exclude-editable --exclude pip --exclude setuptools > constraints.txt
