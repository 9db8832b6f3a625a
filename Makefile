# Each target installs what it needs into .venv. They need only Python 3.11 or newer, and make.
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
PORT ?= 8000
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
BENCHMARKS ?= $(basename $(notdir $(wildcard benchmarks/[a-z]*.py)))
LOCK := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
# The tests start many processes, each of which would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint lint-js bench lock

run: .venv/run.installed
	@$(BIN)/python -m cltweb serve --port $(PORT)

# One process for each core. ARGS=-n0 runs the tests in a single one, as a debugger needs.
test: .venv/dev.installed
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal $(ARGS)

lint: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The only target that needs Node, in version 18.18 or newer.
lint-js: node_modules/.package-lock.json
	node_modules/.bin/eslint --max-warnings 0 .

bench: .venv/dev.installed
	@failed=; for name in $(BENCHMARKS); do \
		printf '\n== %s\n' $$name; \
		OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.$$name || failed="$$failed $$name"; \
	done; test -z "$$failed" || { echo "Failed:$$failed"; exit 1; }

# After a change of dependencies. ARGS=--upgrade moves every pin to its newest release.
lock: .venv/dev.installed
	$(LOCK) $(ARGS) --all-extras --output-file requirements/dev.txt
	$(LOCK) --constraint requirements/dev.txt --extra ifc --output-file requirements/run.txt
	$(LOCK) --constraint requirements/dev.txt --extra ifc --extra postgres --extra gunicorn --output-file requirements/image.txt

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund

.venv/pyvenv.cfg:
	@test -n "$(PYTHON)" || { echo "cltweb needs Python 3.11 or newer, and found none." >&2; exit 1; }
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

.venv/%.installed: requirements/%.txt pyproject.toml | .venv/pyvenv.cfg
	@echo "Installing $< into .venv; the first time takes a minute."
	@$(INSTALL) --requirement $<
	@$(INSTALL) --no-deps --editable .
	@touch $@
