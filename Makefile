# Every target first sets up what it needs in .venv, and skips what is already there.
PYTHON ?= python3
BIN := .venv/bin
CORES := $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
# Two more than the cores, since the service's tests mostly wait; each of them starts several processes.
TEST_PROCESSES ?= $(shell echo $$(($(CORES) < 4 ? $(CORES) + 2 : 6)))
INSTALL := $(BIN)/python tools/install.py
# Packages come without bytecode. Python compiles the small part of them that is imported, and may keep that.
export PYTHONDONTWRITEBYTECODE :=
C_SOURCES := $(shell find core_c -path core_c/tests -prune -o \( -name '*.[ch]' -o -name build.py \) -print)
PYTHON_SOURCES := $(shell find anywidth api worker -name '*.py')

.PHONY: setup run test test-python test-core lint setup-test setup-lint setup-bench clean
# Two installs must not meet in .venv. The two halves of `test` share nothing.
ifneq ($(MAKECMDGOALS),test-python test-core)
.NOTPARALLEL:
endif

setup: .venv/.extension .venv/.bytecode

run: setup
	exec $(BIN)/anywidth serve $(ARGS)

# The Python half holds one of the jobs from start to end.
test:
	$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(($(CORES) + 1))) test-python test-core

# tests/conftest.py sets the order of the files.
test-python: setup-test
	$(BIN)/pytest -n $(TEST_PROCESSES) --dist loadfile --no-loadscope-reorder $(ARGS)

# Beside the Python half, which is the longer, these fill the time that it leaves.
test-core:
	nice -n 8 $(MAKE) -C core_c test

lint: setup-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy anywidth api worker
	$(BIN)/hadolint Dockerfile
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml

setup-test setup-lint setup-bench: setup-%: setup .venv/.extra-%
setup-test: .venv/.qtree .venv/.test-bytecode

clean:
	rm -rf .venv build dist *.egg-info anywidth/*/*.so

.venv/.created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "anywidth needs Python 3.11+: make PYTHON=python3.11")'
	$(PYTHON) -m venv --without-pip .venv
	$(INSTALL) pip 'setuptools>=77' cffi
	touch $@

.venv/.installed: .venv/.created pyproject.toml setup.py
	$(INSTALL) --no-build-isolation --editable .
	touch $@

.venv/.extension: .venv/.installed $(C_SOURCES)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

# Where Python may not write bytecode itself, it would compile every module again at each start.
.venv/.bytecode: .venv/.installed $(PYTHON_SOURCES) | .venv/.extension
	$(BIN)/python -m compileall -q anywidth api worker
	$(BIN)/python -c 'import anywidth.api.server, anywidth.worker.process, httpx'
	touch $@

# After the extension, because the installer builds it too.
.venv/.extra-%: .venv/.installed | .venv/.extension
	$(INSTALL) --no-build-isolation --editable '.[$*]'
	touch $@

# Or each of pytest's processes would compile the same modules at the same time. The real run reports any error.
.venv/.test-bytecode: .venv/.extra-test | .venv/.bytecode .venv/.qtree
	$(BIN)/pytest --collect-only >/dev/null || true
	touch $@

# A caller of the stand-ins. Its dependencies are large, and serve only its circuits. Without it one test is skipped.
.venv/.qtree: | .venv/.extra-test
	-$(INSTALL) --no-build-isolation --no-deps qtensor-qtree==0.1.2
	touch $@
