# Each target installs what it needs into .venv. The machine needs only Python 3.11+ and make.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Each worker starts in its own half of the tests, so that the two seldom compile the same kernels.
PYTEST := $(BIN)/pytest -n 2 --dist worksteal
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile
SITE := $(BIN)/zensical build --clean --strict
# Bytecode would double the time of an install. Python writes it for what is imported instead.
unexport PYTHONDONTWRITEBYTECODE
# The release that the benchmark compares with, and its own environment.
RELEASE := 1558eb1
RELEASED := $(VENV)/release-$(RELEASE)

.PHONY: demo test quick-tests test-all lint docs site bench clean

demo: $(VENV)/has-core
	$(BIN)/rootcount census examples/karate.txt --order 6

test: lint quick-tests site

quick-tests: $(VENV)/has-dev
	$(PYTEST) -m "not slow"

test-all: lint site $(VENV)/has-test-all
	$(PYTEST) -m "slow or not slow"

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

docs: $(VENV)/has-dev
	$(BIN)/python tools/reference.py
	$(SITE)

# The site from the committed pages. A test checks that the reference among them is current.
site: $(VENV)/has-dev
	$(SITE)

bench: $(VENV)/has-bench $(RELEASED)/bin/rootcount
	$(BIN)/python -m bench --release $(RELEASED) \
		$(if $(GRAPHS),--graphs "$(GRAPHS)") $(if $(SCOPE),--scope "$(SCOPE)")

clean:
	rm -rf $(VENV) build dist .cache .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(RELEASED)/bin/rootcount: | $(BIN)/pip
	$(PYTHON) -m venv $(RELEASED)
	$(RELEASED)/bin/pip install --quiet --disable-pip-version-check \
		"git+file://$(CURDIR)@$$(git rev-parse $(RELEASE))"

# A stamp per set of extras, renewed when the dependencies change.
$(VENV)/has-%: pyproject.toml | $(BIN)/pip
	$(PIP) --editable ".$(if $(filter-out core,$*),[$*])"
	@touch $@

# uv takes a fifth of pip's time, but does not read pip's settings, such as a private index.
$(VENV)/has-dev: pyproject.toml | $(BIN)/pip
	$(PIP) uv && $(BIN)/uv pip install --quiet --python $(VENV) --editable ".[dev]" \
		|| $(PIP) --editable ".[dev]"
	@touch $@
