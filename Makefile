PYTHON ?= python3
INSTANCES ?= pace_instances
WIDTHS ?= $(firstword $(wildcard $(INSTANCES:%/=%).csv $(INSTANCES:%/=%)/widths.csv))
JOBS ?= 1
DATA ?= $(firstword $(wildcard ../shared/instances) instances)

BIN := $(CURDIR)/.venv/bin
CPP := $(wildcard acsep/kernel/cpp/*)
KERNEL := build/kernel/installed
CMAKE := PATH="$(BIN):$$PATH" cmake
CONFIGURE := $(CMAKE) -S . -G Ninja --log-level=WARNING -DPython_EXECUTABLE="$(BIN)/python"

# The shell gets these as variables, so a path stays a path whatever is in it.
override GRAPH := $(value GRAPH)
export GRAPH INSTANCES WIDTHS DATA

.PHONY: all solve test lint validate binary instances paper sanitize test-install clean
.PRECIOUS: .venv/has-%

all: $(KERNEL)

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet --upgrade "pip>=25.1"

.venv/has-%: pyproject.toml | .venv/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --group $*
	@touch $@

$(KERNEL): CMakeLists.txt $(CPP) | .venv/has-kernel
	$(CONFIGURE) -B build/kernel $(CMAKE_FLAGS)
	$(CMAKE) --build build/kernel
	$(CMAKE) --install build/kernel --prefix . > /dev/null
	"$(BIN)/python" -m compileall -q acsep
	@touch $@

solve: $(KERNEL)
	@test -n "$$GRAPH" || { echo "usage: make solve GRAPH=file" >&2; exit 2; }
	@mkdir -p results; td="results/$$(basename -- "$$GRAPH").td"; \
	"$(BIN)/python" solver.py -o "$$td" -- "$$GRAPH" && \
	"$(BIN)/python" solver.py check -- "$$GRAPH" "$$td" && printf 'optimal, and written to %s\n' "$$td"

validate: $(KERNEL)
	@"$(BIN)/python" solver.py batch --restart --jobs $(JOBS) -o results/validate \
		$${WIDTHS:+--widths "$$WIDTHS"} "$$INSTANCES"

test: CMAKE_FLAGS += -DACSEP_WERROR=ON
test: lint dist/tw-exact
	"$(BIN)/python" -m pytest -q -n auto

lint: .venv/has-kernel .venv/has-test
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	"$(BIN)/clang-format" --dry-run --Werror $(CPP)

test-install: .venv/has-test
	"$(BIN)/python" -m pytest -q -m install tests/test_install.py

binary: dist/tw-exact

dist/tw-exact: $(KERNEL) build.spec $(shell find acsep -name '*.py') | .venv/has-binary
	"$(BIN)/pyinstaller" --log-level WARN --noconfirm --workpath build/binary build.spec
	ln -sf tw-exact dist/tw-heuristic
	ln -sf tw-exact dist/flow_cutter_pace17

instances: | .venv/pyvenv.cfg
	"$(BIN)/python" -m benchmarks.download instances

paper: $(KERNEL) .venv/has-figures
	"$(BIN)/python" -m benchmarks.paper --jobs $(JOBS) "$$DATA"

sanitize: sanitize-address sanitize-thread

# A copy of the package gets the instrumented kernel. libstdc++ is preloaded so that the sanitizer
# sees C++ exceptions.
sanitize-address: CHECKS = address,undefined
sanitize-address: RUNTIME = libasan.so
sanitize-address: TESTS = tests/kernel tests/exact/test_recursion.py tests/test_limits.py
sanitize-thread: CHECKS = thread
sanitize-thread: RUNTIME = libtsan.so
sanitize-thread: TESTS = tests/exact/test_threads.py
sanitize-%: .venv/has-kernel .venv/has-test
	$(CONFIGURE) -B build/$* -DACSEP_VARIANTS=portable -DACSEP_SANITIZE=$(CHECKS)
	$(CMAKE) --build build/$*
	rm -rf build/$*/tree && mkdir build/$*/tree
	cp -r acsep tests pace_instances pyproject.toml build/$*/tree && rm -f build/$*/tree/acsep/kernel/*.so
	$(CMAKE) --install build/$* --prefix build/$*/tree > /dev/null
	cd build/$*/tree && setarch -R env ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 \
		LD_PRELOAD="$$($(CXX) -print-file-name=$(RUNTIME)) $$($(CXX) -print-file-name=libstdc++.so)" \
		"$(BIN)/python" -m pytest -q --capture=sys $(TESTS)

clean:
	rm -rf build dist .venv acsep/kernel/*.so
