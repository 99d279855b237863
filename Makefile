PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-faults test-browser test-external test-long lint format schema bench

run: .venv/.runtime ## Serve the demo; ARGS="--port 9000" passes flags
	exec $(BIN)/grantbook serve --demo --data-dir "$${GRANTBOOK_DATA_DIR:-.data}" $(ARGS)

test: .venv/.dev ## What needs only Python, apart from the faults
	@# The tests start the command hundreds of times, and Python may be told not to cache its bytecode.
	@$(BIN)/python -m compileall -q app
	$(BIN)/pytest -n 3 --dist worksteal --ignore tests/faults $(ARGS)

test-faults: ## Killed processes, cut connections and replicas
	$(MAKE) test ARGS="tests/faults $(ARGS)"

test-browser: .venv/.dev ## GraphiQL, in the chromium on the PATH
	$(BIN)/pytest -m browser $(ARGS)

test-external: .venv/.dev ## What needs Node, PgBouncer, a package registry or root
	$(BIN)/pytest -m external --timeout 900 $(ARGS)

test-long: .venv/.dev ## The model, differential and property tests, at length
	GRANTBOOK_TEST_PROFILE=long $(BIN)/pytest -n 2 --timeout 14400 tests/model tests/execution \
		tests/api/entitlements/test_billing.py tests/api/metering/test_usage.py \
		tests/api/test_impacts.py tests/clients/test_stripe.py tests/cli/test_moving_in.py $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.dev
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .

schema: .venv/.runtime ## Regenerate schema.graphql
	$(BIN)/grantbook schema > schema.graphql

bench: .venv/.dev ## See docs/reference/performance.md; ARGS="reads" runs one part
	$(BIN)/python -m bench $(ARGS)

.venv/.runtime: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Grantbook needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c constraints.txt -e .
	@touch $@

.venv/.dev: .venv/.runtime clients/python/pyproject.toml
	$(BIN)/pip install --quiet -c constraints.txt -e '.[dev]' -e clients/python
	@touch $@
