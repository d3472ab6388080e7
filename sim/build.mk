# Builds libpanelsim from src, the Verilated receivers from rtl, and the program from sim.

PACKAGES := libpng inih jansson zlib liblzma
OPTIMISE ?= -O3
WERROR ?= -Werror
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wvla $(WERROR)
# A missing package is reported by needs-build, before anything uses these.
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null))
PACKAGE_LIBS := $(shell pkg-config --libs $(PACKAGES) 2>/dev/null)
VERILATOR_INCLUDE := $(shell verilator --getenv VERILATOR_ROOT 2>/dev/null)/include

# The same objects go into the shared library, which exports only the public API.
SHAREABLE := -fPIC -fvisibility=hidden
C_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -DPANELSIM_VERSION='"$(VERSION)"' -Isrc -Isrc/include $(PACKAGE_CFLAGS) $(SHAREABLE) \
	$(WARNINGS) -Wmissing-prototypes -Wstrict-prototypes
SHIM_FLAGS = -std=c++17 -Isim $(SHAREABLE) $(addprefix -isystem ,$(VERILATOR_INCLUDE) $(VERILATOR_INCLUDE)/vltstd $(MODEL_FOLDERS))
LIBS := $(PACKAGE_LIBS) -lfdt -lm -pthread

PROFILES := $(sort $(wildcard src/panel/profiles/*.ini))
LIB_SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
CLI_SOURCES := $(wildcard sim/cli/*.c)
SIM_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard sim/*.c sim/*/*.c))
SHIM_SOURCES := $(wildcard sim/rtl/*.cpp)
objects = $(patsubst %,$(BUILD)/%.o,$(basename $(1)))

COMMON_RTL := $(wildcard rtl/common/*.sv)
LVDS_RTL := $(wildcard rtl/lvds/*.sv) $(COMMON_RTL)
EDP_RTL := rtl/edp/edp_pkg.sv $(filter-out %_pkg.sv,$(wildcard rtl/edp/*.sv)) $(COMMON_RTL)

# Each model is one build of a receiver. Lanes that a panel lacks would only cost time.
MODELS := edp2 edp4 lvds1 lvds2 ddc tcon
lvds1_RTL := $(LVDS_RTL)
lvds2_RTL := $(LVDS_RTL)
ddc_RTL := $(LVDS_RTL)
tcon_RTL := $(wildcard rtl/panel/*.sv)
lvds1_OPTIONS := --top-module lvds_rx -GCHANNELS=1
lvds2_OPTIONS := --top-module lvds_rx -GCHANNELS=2
ddc_OPTIONS := --top-module ddc_eeprom
tcon_OPTIONS := --top-module panel_tcon
edp2_RTL := $(EDP_RTL)
edp4_RTL := $(EDP_RTL)
edp2_OPTIONS := --top-module edp_rx -GLANES=2
edp4_OPTIONS := --top-module edp_rx -GLANES=4
MODEL_FOLDERS := $(MODELS:%=$(BUILD)/verilated/%)
MODEL_SOURCES := $(MODELS:%=$(BUILD)/verilated/%.cpp)
RUNTIME := verilated verilated_threads
ifdef COVERAGE_FOLDER
RUNTIME += verilated_cov
VERILATOR_FLAGS += --coverage-line -O0
# A ROM is worked out at compile time, so only the gates run the decoder's lines.
edp4_OPTIONS += "-GUSE_ROM=1'b0"
SHIM_FLAGS += -DVM_COVERAGE=1 -DCOVERAGE_FOLDER='"$(COVERAGE_FOLDER)"'
endif
RUNTIME_OBJECTS := $(RUNTIME:%=$(BUILD)/verilated/runtime/%.o)

say = @printf '  %-9s %s\n' '$(1)' '$(2)'; mkdir -p $(@D)

ARCHIVES := $(BUILD)/libpanelsim-sim.a $(BUILD)/libpanelsim.a
PROGRAM_INPUTS := $(call objects,$(CLI_SOURCES)) $(ARCHIVES)
LINK = $(CXX) $(OPTIMISE) $(LDFLAGS)

$(BUILD)/panelsim: $(PROGRAM_INPUTS)
	$(call say,link,$@)
	@$(LINK) $^ $(LIBS) -o $@

$(BUILD)/libpanelsim.so.0: $(call objects,$(wildcard sim/api/*.c)) $(ARCHIVES)
	$(call say,link,$@)
	@echo '{ global: panelsim_*; local: *; };' >$@.map
	@$(LINK) -shared -Wl,-soname,$(@F),--version-script,$@.map,--no-undefined $^ $(LIBS) -o $@

# With DUT, `make sim` and `make regress` use a program that is built around the user's receiver.
DUT_FOLDER := $(BUILD)/dut
DUT_OPTIMISE := -O2
PROGRAM := $(if $(DUT),$(DUT_FOLDER),$(BUILD))/panelsim
.PHONY: $(DUT_FOLDER)/panelsim
$(DUT_FOLDER)/panelsim: $(BUILD)/panelsim
	@sim/dut/build.sh $(DUT_FOLDER) '$(CC) -Isrc -Isim' '$(CXX) $(SHIM_FLAGS) $(DUT_OPTIMISE) $(CXXFLAGS)' '$(LINK)' $< $(PROGRAM_INPUTS) $(LIBS)

$(BUILD)/libpanelsim.a: $(call objects,$(LIB_SOURCES)) $(BUILD)/ps_builtin_profiles.o $(BUILD)/ps_page_files.o
$(BUILD)/libpanelsim-sim.a: $(MODEL_SOURCES:.cpp=.o) $(RUNTIME_OBJECTS) $(call objects,$(SIM_SOURCES) $(SHIM_SOURCES)) \
	$(BUILD)/ps_edp_verilog.o $(BUILD)/ps_lvds_verilog.o
$(BUILD)/%.a:
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/sim/%.o: LAYER := -Isim
$(BUILD)/%.o: %.c | needs-build
	$(call say,cc,$<)
	@$(CC) $(C_FLAGS) $(LAYER) $(OPTIMISE) $(CFLAGS) -MMD -MP -c $< -o $@

ps_builtin_profiles := $(PROFILES)
ps_page_files := src/report/page/style.css src/report/page/script.js
ps_edp_verilog := $(EDP_RTL) $(patsubst %,sim/verilog/%.sv,frame_saver pin_recorder edp_transceiver edp_panel)
ps_lvds_verilog := $(filter-out %/cdc_bus.sv,$(LVDS_RTL)) \
	$(patsubst %,sim/verilog/%.sv,frame_saver pin_recorder lvds_pll lvds_panel)

.SECONDEXPANSION:
$(BUILD)/ps_%.o: src/base/embed.sh $$(ps_$$*) | needs-build
	$(call say,embed,$*)
	@set -o pipefail; $< ps_$* $(ps_$*) | $(CC) -Isrc $(SHAREABLE) $(CFLAGS) -x c -c - -o $@

$(BUILD)/%.o: %.cpp $(MODEL_SOURCES)
	$(call say,c++,$<)
	@$(CXX) $(SHIM_FLAGS) $(WARNINGS) $(OPTIMISE) $(CXXFLAGS) -MMD -MP -c $< -o $@

# Vectorising the models' narrow stores makes them slower, so they get -O2 without it.
# One translation unit for each model lets the compiler inline across Verilator's many files.
$(MODEL_SOURCES): $(BUILD)/verilated/%.cpp: $$($$*_RTL) | needs-build
	$(call say,verilate,$*)
	@rm -rf $(basename $@)
	@verilator --cc -O3 --x-assign fast --inline-mult 0 $(VERILATOR_FLAGS) --prefix V$* -Mdir $(basename $@) $($*_OPTIONS) $^
	@cd $(@D) && printf '#include "%s"\n' $*/*.cpp >$*.cpp

# The thread sanitizer would make a model too slow to test. It still sees the shims use the model's ports.
$(BUILD)/verilated/%.o: $(BUILD)/verilated/%.cpp
	$(call say,c++,$<)
	@$(CXX) $(SHIM_FLAGS) -w $(OPTIMISE:-O3=-O2 -fno-tree-vectorize) $(filter-out -fsanitize=thread,$(CXXFLAGS)) -c $< -o $@

# sim/rtl/halt_shim.cpp has the three functions that are left out.
$(RUNTIME_OBJECTS): $(BUILD)/verilated/runtime/%.o: sim/build.mk | needs-build
	$(call say,c++,$*.cpp)
	@$(CXX) $(SHIM_FLAGS) -DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL -w $(OPTIMISE) -O1 $(CXXFLAGS) -c $(VERILATOR_INCLUDE)/$*.cpp -o $@

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/src/*/*/*.d)
