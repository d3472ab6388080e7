# `make help` lists the targets.
VERSION := 0.2.0
SHELL := bash
BUILD ?= build
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:

ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

.PHONY: all deps clean help sim waves
FIRST := $(filter deps clean,$(MAKECMDGOALS))
LATER := $(filter-out deps clean,$(MAKECMDGOALS))

ifneq ($(FIRST),)
# These change what make would find, so the other goals go to a new make that starts after them.
deps:
	@.ci/deps install
clean:
	rm -rf $(BUILD) out
.PHONY: $(LATER) later
$(LATER): later
	@:
later: $(FIRST)
	@$(MAKE) $(LATER)
else

all: $(BUILD)/panelsim

help:
	@echo 'make deps                 install the missing system packages; nothing else installs anything'
	@echo 'make                      build $(BUILD)/panelsim'
	@echo 'make sim MODEL=B116HAN05  light a panel  [SET="key=value ..."] [SCENARIO=file]'
	@echo '                          [DUT="files" TOP=module] tests your receiver in place of ours'
	@echo 'make waves MODEL=...      open that run in GTKWave, simulating first if needed'
	@echo 'make regress              run the vectors  [SHARD=K/N] [DUT="files" TOP=module]'
	@echo 'make test                 the tests that need nothing outside the repository'
	@echo 'make release-tests        the vectors and examples of each release, from git, on this build'
	@echo 'make interop DATA=dir     the tests against traffic that others made'
	@echo 'make lint | format        check, or apply, the code style'
	@echo 'make bench | synth        measure speed; or area and clock on an FPGA'
	@echo 'make campaign | coverage | mutants | sanitize | fuzz | browser-test'
	@echo '                          the long checks: see docs/testing.md'
	@echo 'make install              [PREFIX=/usr/local] [DESTDIR=dir]'
	@echo 'make dist                 a source archive and a Debian package, in $(BUILD)/dist'
	@echo 'make clean                remove $(BUILD) and out'

# These reach the recipe through the environment, so that the shell never reads them as commands.
export MODEL SET SCENARIO DUT TOP DATA
include sim/build.mk

sim waves: $(PROGRAM)
	@sim/make-run.sh $@ $<

waves: | needs-waves
needs-%:
	@.ci/deps check $*

include sim/install/install.mk
include tests/tests.mk
endif
