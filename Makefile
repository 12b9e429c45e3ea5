# A thin front to CMake. `make help` lists the targets.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
MPI ?= 1
PACKAGES ?= 1
NASHLAG = $(BUILD)/nashlag
QUICK_FLAG = $(if $(filter-out 0,$(QUICK)),--quick)
MPI_GROUP = $(if $(filter 0,$(MPI)),,mpi)
STUDY ?= bench/profile.json
# The commit that `make bench` and `make bench-build` compare with.
RELEASE ?= 7d92e68
# The system's, since apt's NumPy and pandas are for that one.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
PYTHON_HERE = PYTHONPATH="$(abspath $(BUILD))/python" $(PYTHON)
WITH_PYTHON = -DNASHLAG_PYTHON=ON -DPython_EXECUTABLE="$$(command -v $(PYTHON))"

ifneq ($(shell command -v apt-get ninja),)
export CMAKE_GENERATOR ?= Ninja
endif

# $(1): package groups besides the build's own. $(2): CMake targets. $(3): CMake flags.
define build
	@$(if $(filter 0,$(PACKAGES)),:,scripts/install-packages build $(MPI_GROUP) $(1))
	@cmake -S . -B $(BUILD) -DNASHLAG_MPI=$(MPI) --log-level=WARNING $(3) $(CMAKE_FLAGS) >/dev/null
	@cmake --build $(BUILD) --parallel $(JOBS) --target $(2)
endef

.PHONY: all reproduce studies hard-league python test test-cpp test-python test-arm sanitize fuzz bench bench-build compare profile package clean help
.NOTPARALLEL:

all: ## Build build/nashlag (MPI=0: without MPI; PACKAGES=0: install nothing)
	$(call build,,nashlag_program)

reproduce: all ## The paper's figures and a verdict on each claim, into results/ (QUICK=1: a trial, into out/quick)
	$(NASHLAG) reproduce --studies experiments/studies $(QUICK_FLAG)

studies: all ## Other instances, the exponent map, the fair comparison and the benchmark studies, into results/ (QUICK=1 likewise)
	$(NASHLAG) studies --studies experiments/studies $(QUICK_FLAG)

hard-league: all ## robust against its tuned rivals under noise, drift, mixed methods and more, into results/ (QUICK=1 likewise)
	$(NASHLAG) hard-league --studies experiments/studies $(QUICK_FLAG)

python: ## The Python package, importable with PYTHONPATH=build/python (PYTHON=PROGRAM: for another interpreter)
	$(call build,python,nashlag_python,$(WITH_PYTHON))

test: test-cpp test-python ## Build and run the tests

test-cpp: ## Those in C++ alone
	$(call build,test,nashlag_tests)
	@ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

test-python: ## Those in Python alone
	$(call build,python pytest,nashlag_program nashlag_python,$(WITH_PYTHON))
	@PATH="$(abspath $(BUILD)):$$PATH" $(PYTHON_HERE) -m pytest -q tests/python

test-arm: all ## The core's tests for 64-bit ARM under qemu, and a study whose bytes must equal this machine's
	@$(if $(filter 0,$(PACKAGES)),:,scripts/install-packages arm)
	@$(MAKE) --no-print-directory test-cpp BUILD=$(BUILD)-arm MPI=0 \
	  CMAKE_FLAGS="--toolchain cmake/aarch64.cmake $(CMAKE_FLAGS)"
	@scripts/same-bits $(NASHLAG) $(BUILD)-arm/nashlag

sanitize: ## All but the long C++ tests, under the address and undefined-behaviour sanitizers
	@$(MAKE) --no-print-directory test-cpp BUILD=$(BUILD)-sanitize CMAKE_FLAGS="-DNASHLAG_SANITIZE=ON $(CMAKE_FLAGS)"

fuzz: ## The readers of .nfg and TNTP files under libFuzzer and the sanitizers, for FUZZ_SECONDS (600)
	@$(if $(filter 0,$(PACKAGES)),:,scripts/install-packages build test fuzz)
	@cmake -S . -B $(BUILD)-fuzz -DCMAKE_CXX_COMPILER=clang++ -DNASHLAG_FUZZ=ON -DNASHLAG_MPI=0 --log-level=WARNING >/dev/null
	@cmake --build $(BUILD)-fuzz --parallel $(JOBS) --target nashlag_fuzz
	@mkdir -p $(BUILD)-fuzz/corpus
	$(BUILD)-fuzz/tests/nashlag_fuzz -max_total_time=$(or $(FUZZ_SECONDS),600) -max_len=2048 -timeout=300 \
	  -artifact_prefix=$(BUILD)-fuzz/ $(BUILD)-fuzz/corpus tests/fuzz/seeds

bench: ## Kernels, then ratios to the Numba peer and to the last release, and scaling; saved as out/bench.json (or SAVE=FILE; NETWORK=FILE adds a road network)
	$(call build,bench python,nashlag_program nashlag_bench nashlag_eigen_product nashlag_python,$(WITH_PYTHON))
	@$(PYTHON_HERE) bench/measure.py --build $(BUILD) --release $(RELEASE) --save "$(or $(SAVE),out/bench.json)" \
	  $(if $(NETWORK),--network "$(NETWORK)") $(QUICK_FLAG)

bench-build: ## Time a fresh build beside the last release's, a rebuild, and `make reproduce`
	@$(if $(filter 0,$(PACKAGES)),:,scripts/install-packages build $(MPI_GROUP))
	@$(PYTHON) bench/build_time.py --release $(RELEASE)

compare: ## Compare two saved benchmark results: OLD=FILE NEW=FILE
	@bench/compare.py "$(OLD)" "$(NEW)"

profile: all ## Where an iteration's time goes, as tables and pictures (STUDY=FILE for your own)
	$(NASHLAG) profile "$(STUDY)"

package: ## Build a .deb in build/
	$(call build,package,nashlag_program)
	@cd $(BUILD) && cpack -G DEB

clean: ## Remove the build; stored runs in out/ stay
	rm -rf $(BUILD) $(BUILD)-sanitize $(BUILD)-fuzz $(BUILD)-arm

help: ## This list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile
