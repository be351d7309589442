# Each target makes the virtual environment that it needs. See docs/contributing.md.

PYTHON ?= python3
PYTEST_ARGS ?= -n 2

# pip keeps its build folder, so a second run compiles only what changed.
install = PATH="$(CURDIR)/$(1)/bin:$$PATH" $(1)/bin/pip install --quiet --no-build-isolation

.PHONY: demo test install lint develop checked clean

demo: install
	.venv/bin/lp_solve -S3 examples/farm.lp

test: install
	.venv/bin/pytest $(PYTEST_ARGS)

install: .venv/ready
	$(call install,.venv) -Cbuild-dir=build/release .

lint: install
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

# An editable install: importing lpsolve rebuilds what changed. Run it again after adding a module.
develop: .venv-develop/ready
	$(call install,.venv-develop) -Cbuild-dir=build/develop --editable .

# Python itself is not built with AddressSanitizer, so its runtime has to be loaded first. The tests'
# child processes inherit it: liblpsolve55 trips its string checks, and two tests crash or run
# out of memory on purpose. Recording where each block was allocated would double the time.
NO_STRING_CHECKS = replace_str=0 intercept_strlen=0 intercept_strchr=0 intercept_strndup=0
PLAIN_FAILURES = handle_segv=0 allocator_may_return_null=1
SANITIZER = ASAN_OPTIONS="detect_leaks=0 malloc_context_size=0 $(NO_STRING_CHECKS) $(PLAIN_FAILURES)" \
	LD_PRELOAD="$(shell c++ -print-file-name=libasan.so) $(shell c++ -print-file-name=libstdc++.so)"

checked: .venv-checked/ready
	$(call install,.venv-checked) -Cbuild-dir=build/checked -Csetup-args=-Dchecked=true \
		-Csetup-args=-Doptimization=1 -Csetup-args=-Ddebug=true -Csetup-args=-Db_ndebug=false .
	$(SANITIZER) .venv-checked/bin/pytest $(PYTEST_ARGS)

.venv/ready .venv-develop/ready .venv-checked/ready: requirements-dev.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet -r requirements-dev.txt
	touch $@

clean:
	rm -rf build dist .venv .venv-develop .venv-checked
