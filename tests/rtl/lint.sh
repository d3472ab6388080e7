#!/usr/bin/env bash
# The RTL must be silent under all three tools, and so must the testbenches under Verilator.
set -euo pipefail
sources=(rtl/*/*_pkg.sv)
for file in rtl/*/*.sv; do
    [[ $file == *_pkg.sv ]] || sources+=("$file")
done

lint_top() {
    local top=$1 complaints
    shift
    verilator --lint-only -Wall --top-module "$top" "${@/#/-G}" "${sources[@]}"
    complaints=$(iverilog -g2012 -Wall -s "$top" "${@/#/-P$top.}" -t null "${sources[@]}" 2>&1) || true
    [ -z "$complaints" ] || { echo "$complaints" && false; }
}

lint_top edp_rx LANES=1
lint_top edp_rx LANES=2
lint_top edp_rx LANES=4
lint_top lvds_rx CHANNELS=1
lint_top lvds_rx CHANNELS=2
lint_top ddc_eeprom
lint_top panel_tcon
for top in 'edp_rx -chparam USE_ROM 0' lvds_rx ddc_eeprom panel_tcon; do
    yosys -q -e '.*' -p "read_verilog -sv -defer ${sources[*]}; hierarchy -check -top $top;
        proc; check -assert; select -assert-none t:\$dlatch"
done

for bench in tests/*/*_tb.sv; do
    verilator --lint-only -Wall --timing --top-module "$(basename "$bench" .sv)" "${sources[@]}" "$bench"
done
for top in edp_pins lvds_pins; do
    verilator --lint-only -Wall --top-module $top "${sources[@]}" tests/synth/pins.sv
done
for template in docs/examples/receiver/*.sv; do
    verilator --lint-only -Wall --top-module "$(basename "$template" .sv)" "${sources[@]}" "$template"
done

# The models in sim/verilog are whole only once they are exported.
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
for link in edp lvds; do
    "$1" export docs/examples/transmitter/$link.ini --format verilog >"$scratch/panel.sv"
    verilator --lint-only -Wall --timing --top-module ${link}_tb "$scratch/panel.sv" docs/examples/transmitter/${link}_tb.sv
done
