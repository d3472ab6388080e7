# Tests, lint and benchmarks.

.PHONY: test unit-tests rtl-tests script-tests release-tests regress campaign coverage mutants sanitize fuzz browser-test docs interop lint format bench synth lint-format lint-rtl lint-scripts

# Debian's own Python, which is the one that sees Debian's Python packages.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
SCRIPT := PANELSIM=$(abspath $(BUILD)/panelsim) PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 $(PYTHON)
PYTEST := $(SCRIPT) -m pytest -q -n auto -p no:cacheprovider $(PYTEST_FLAGS)

UNIT_SOURCES := $(filter-out tests/interop/%,$(wildcard tests/*/test_*.c))
UNIT_TESTS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
INTEROP_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/interop/test_*.c))
TEST_SUPPORT := $(call objects,$(wildcard tests/support/*.c))

$(BUILD)/tests/%.o: LAYER := -Isim -Itests
$(BUILD)/tests/%.o: OPTIMISE := -O1
$(TEST_SUPPORT) $(UNIT_TESTS:=.o) $(INTEROP_TESTS:=.o): | needs-test

$(UNIT_TESTS) $(INTEROP_TESTS): %: %.o $(TEST_SUPPORT) $(BUILD)/libpanelsim-sim.a $(BUILD)/libpanelsim.a
	@$(CXX) $(LDFLAGS) $^ $(LIBS) -lcmocka -o $@

run-%: | needs-test
	@output=$$($(BUILD)/$(subst +,/,$*) 2>&1) && grep PASSED <<<"$$output" | sed 's|$$| $(subst +,/,$*)|' \
		|| { echo "$$output"; exit 1; }
runs = $(addprefix run-,$(subst /,+,$(1:$(BUILD)/%=%)))
$(foreach test,$(UNIT_TESTS) $(INTEROP_TESTS),$(eval $(call runs,$(test)): $(test)))

unit-tests: $(call runs,$(UNIT_TESTS))

rtl-tests: | needs-test
	@$(PYTEST) tests/rtl

SCRIPT_TESTS := tests/e2e tests/examples tests/docs
script-tests: $(BUILD)/panelsim $(BUILD)/libpanelsim.so.0 $(BUILD)/tests/docs/reference | needs-test
	@$(PYTEST) $(SCRIPT_TESTS)

# It takes each release in tests/release/commits.txt from git, so it needs the history.
release-tests: $(BUILD)/panelsim $(BUILD)/libpanelsim.so.0 $(BUILD)/tests/docs/reference | needs-test needs-release
	@$(PYTEST) tests/release

regress: $(PROGRAM)
	@mkdir -p out && $< regress vectors --junit out/regress.xml $(if $(SHARD),--shard $(SHARD))

# One after another, since the last three each use every core.
test:
	@$(MAKE) unit-tests $(BUILD)/panelsim
	@$(MAKE) rtl-tests
	@$(MAKE) regress
	@$(MAKE) script-tests

# The second source is compiled with no path into src or sim, so that it cannot share their mistakes.
export SECOND_SOURCE := $(abspath $(BUILD))/tests/second_source.so
$(SECOND_SOURCE): $(wildcard tests/second_source/*.[ch])
	$(call say,cc,tests/second_source)
	@$(CC) -std=c11 -O2 -fPIC -shared $(WARNINGS) $(filter %.c,$^) -lm -o $@

SCRIPT_TESTS += tests/second_source tests/campaign
script-tests: $(SECOND_SOURCE)

# JUDGE names another build of panelsim, to be judged in place of this one.
campaign: $(if $(JUDGE),,$(BUILD)/panelsim) $(SECOND_SOURCE) | needs-test
	@$(SCRIPT) -m campaign $(or $(JUDGE),$<) $(COUNT:%=--count %) $(SEED:%=--seed %) $(JOBS:%=--jobs %) \
		$(KEEP:%=--keep %) --only '$(ONLY)'

COUNTS := $(abspath $(BUILD))/coverage/counts
coverage: | needs-test
	@rm -rf $(COUNTS) && mkdir -p $(COUNTS)
	@$(MAKE) BUILD=$(BUILD)/coverage COVERAGE_FOLDER=$(COUNTS) OPTIMISE=-O1 \
		SCRIPT_TESTS=tests/e2e/test_panel_behaviour.py unit-tests regress script-tests >/dev/null
	@$(SCRIPT) tests/rtl/line_coverage.py $(COUNTS)

mutants: | needs-test
	@MAKEFLAGS= MAKELEVEL=0 $(SCRIPT) tests/rtl/mutate.py $(or $(COUNT),40) $(or $(SEED),2) $(ONLY)

ifneq ($(filter interop,$(MAKECMDGOALS)),)
ifeq ($(shell test -d "$(DATA)/edp" && echo found),)
$(error DATA must name the folder of outside captures, as in: make interop DATA=../shared/outside)
endif
endif
# The files of cases, in the folder beside DATA, that must all hold.
CASE_FILES := verdicts.ini
interop: $(call runs,$(INTEROP_TESTS)) $(BUILD)/panelsim
	@$(PYTEST) tests/interop
	+@"$$DATA/../cases/run" $(CASE_FILES:%="$$DATA/../cases/%")

$(BUILD)/tests/bench/halves $(BUILD)/tests/docs/reference: %: %.o $(ARCHIVES)
	@$(LINK) $^ $(LIBS) -o $@

bench: $(BUILD)/panelsim $(BUILD)/tests/bench/halves | needs-bench
	@$(SCRIPT) -m bench.bench $(BUILD) $(ONLY)

synth: $(BUILD)/panelsim | needs-synth
	@$(SCRIPT) -m synth.synth $(BUILD) $(ONLY)

docs: $(BUILD)/tests/docs/reference
	@for page in settings rules; do $< $$page | sed 's/ $$//' >docs/$$page.md; done

browser-test: $(BUILD)/panelsim | needs-test needs-browser
	@$(PYTEST) tests/browser

# The thread sanitizer cannot share a build with the other two.
SANITIZED_VECTORS := vectors/faults vectors/protocol vectors/field/0[147]* vectors/field/2*
sanitize:
	@for kind in address,undefined thread; do flags="-g1 -fsanitize=$$kind -fno-sanitize-recover=all"; \
		folder=$(BUILD)/sanitize-$${kind%,*}; echo "-fsanitize=$$kind"; \
		$(MAKE) BUILD=$$folder OPTIMISE=-O1 WERROR= CFLAGS="$$flags" CXXFLAGS="$$flags" LDFLAGS="$$flags" all unit-tests \
			| grep -v '^  '; [ $$PIPESTATUS = 0 ] || exit 1; \
		TSAN_OPTIONS=halt_on_error=1 $$folder/panelsim regress $(SANITIZED_VECTORS) --out $$folder/out | grep -v ^ok; \
		[ $$PIPESTATUS = 0 ] || exit 1; \
	done

# Clang counts NULL + 0, the end of any empty list here, as a pointer overflow.
FUZZ_FLAGS := -g -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize=pointer-overflow \
	-fno-sanitize-recover=all
$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/sim/scenario.o $(BUILD)/libpanelsim.a
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: $(BUILD)/panelsim | needs-test needs-fuzz
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang OPTIMISE=-O1 WARNINGS=-w CFLAGS='$(FUZZ_FLAGS)' $(BUILD)/fuzz/fuzzer >/dev/null
	@$(SCRIPT) -m fuzz.fuzz $< $(BUILD)/fuzz/fuzzer $(or $(SECONDS_EACH),300) $(ONLY)

C_FILES := $(shell find src sim tests docs -name '*.[ch]' -o -name '*.cpp')
TIDIED := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cpp,$(C_FILES)))

lint: lint-format lint-rtl lint-scripts $(TIDIED)

format: | needs-lint
	@clang-format -i $(C_FILES)

lint-format: | needs-lint
	@clang-format --dry-run -Werror $(C_FILES)

$(BUILD)/tidy/%.c.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | needs-lint needs-test needs-build
	$(call say,tidy,$<)
	@clang-tidy --quiet $< -- $(C_FLAGS) -Wno-everything -Isim -Itests 2>/dev/null && touch $@

$(BUILD)/tidy/%.cpp.ok: %.cpp .clang-tidy $(MODEL_SOURCES) | needs-lint
	$(call say,tidy,$<)
	@clang-tidy --quiet $< -- $(SHIM_FLAGS) -Isrc/include 2>/dev/null && touch $@

lint-rtl: $(BUILD)/panelsim | needs-lint
	@tests/rtl/lint.sh $<

lint-scripts: | needs-lint
	@shellcheck .ci/run .ci/deps $$(find src sim tests -name '*.sh')
	@shellcheck -s bash sim/install/completion.bash
	@tsc --allowJs --checkJs --noEmit --strict --noUnusedLocals --target es2020 --typeRoots src/report/page src/report/page/script.js
	@$(PYTHON) -m flake8 tests
