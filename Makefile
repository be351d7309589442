# Each target makes the virtual environment that it needs. See docs/contributing.md.

PYTHON ?= python3
PYTEST_ARGS ?= -n 2

# pip keeps its build folder, so a second run compiles only what changed.
install = @echo "Installing lpsolve into $(1)"; PATH="$(CURDIR)/$(1)/bin:$$PATH" \
	$(1)/bin/python tools/with_progress.py $(1)/bin/pip install --verbose --no-build-isolation

# Without this, ccache keeps nothing that was compiled with a precompiled header.
export CCACHE_SLOPPINESS ?= pch_defines,time_macros

# Two pips must not work in one environment at once. The compiler runs in parallel regardless.
.NOTPARALLEL:
.PHONY: demo test install lint develop checked clean

demo: install
	.venv/bin/lp_solve -S3 examples/farm.lp

test: install .venv/has-test
	.venv/bin/pytest $(PYTEST_ARGS)

install: .venv/has-build
	$(call install,.venv) -Cbuild-dir=build/release .

lint: install .venv/has-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/python tools/check_layers.py

# An editable install: importing lpsolve rebuilds what changed. Run it again after adding a module.
develop: .venv-develop/has-dev
	$(call install,.venv-develop) -Cbuild-dir=build/develop --editable .

# Python itself is not built with AddressSanitizer, so its runtime has to be loaded first. The tests'
# child processes inherit it: liblpsolve55 trips its string checks, and two tests crash or run
# out of memory on purpose. Recording where each block was allocated would double the time.
NO_STRING_CHECKS = replace_str=0 intercept_strlen=0 intercept_strchr=0 intercept_strndup=0
PLAIN_FAILURES = handle_segv=0 allocator_may_return_null=1
SANITIZER = ASAN_OPTIONS="detect_leaks=0 malloc_context_size=0 $(NO_STRING_CHECKS) $(PLAIN_FAILURES)" \
	LD_PRELOAD="$(shell c++ -print-file-name=libasan.so) $(shell c++ -print-file-name=libstdc++.so)"

checked: .venv-checked/has-test
	$(call install,.venv-checked) -Cbuild-dir=build/checked -Csetup-args=-Dchecked=true \
		-Csetup-args=-Doptimization=1 -Csetup-args=-Ddebug=true -Csetup-args=-Db_ndebug=false .
	$(SANITIZER) .venv-checked/bin/pytest $(PYTEST_ARGS)

# VENV/has-NAME records that requirements-NAME.txt is installed there.
define install_requirements
test -x $(@D)/bin/pip || $(PYTHON) -m venv $(@D)
$(@D)/bin/pip install --quiet -r $<
@touch $@
endef

%/has-build: requirements-build.txt
	$(install_requirements)

%/has-test: requirements-test.txt requirements-build.txt
	$(install_requirements)

%/has-dev: requirements-dev.txt requirements-test.txt requirements-build.txt
	$(install_requirements)

clean:
	rm -rf build dist .venv .venv-develop .venv-checked
