#!/usr/bin/env bash
# Builds FOLDER/panelsim around the user's receiver. DUT lists its files, and TOP names its module.
# Usage: build.sh FOLDER COMPILE_C COMPILE_CXX LINK OUR_PROGRAM LINK_INPUTS...
set -euo pipefail
folder=$1 ours=$5 libraries=("${@:6}")
read -ra compile_c <<<"$2"
read -ra compile_cxx <<<"$3"
read -ra link <<<"$4"

refuse() {
    echo "panelsim: $*" >&2
    exit 2
}

[[ ${TOP:-} =~ ^[A-Za-z_][A-Za-z0-9_]*$ ]] || refuse 'say which module, as in:  DUT="my_rx.sv" TOP=my_rx'
mapfile -t files < <(xargs -r printf '%s\n' <<<"$DUT")
for file in "${files[@]}"; do
    [[ $file == [-+]* || -r $file ]] || refuse "DUT: cannot read $file"
done
mkdir -p "$folder"
exec 9>"$folder/lock" && flock 9

# Our own modules may be used inside the user's.
verilate() {
    verilator -Wno-fatal -Wno-style -Wno-TIMESCALEMOD --no-timing "$@" rtl/edp/edp_pkg.sv "${files[@]}" \
        -y rtl/common -y rtl/edp -y rtl/lvds 2>"$folder/log" || { cat "$folder/log" >&2 && refuse "$TOP does not compile"; }
}

stamp=$({ verilate -E && echo "$TOP" && cat rtl/*/*.sv "$0" "$ours"; } | cksum)
[[ $stamp != "$(cat "$folder/stamp" 2>/dev/null)" || ! -e $folder/panelsim ]] || exit 0
rm -f "$folder/stamp"

verilate --xml-only --top-module "$TOP" --xml-output "$folder/top.xml" -Mdir "$folder"
declared=$(sed -n '/<module .*topModule="1"/,/<\/module>/p' "$folder/top.xml" | grep '^      <var ' || true)
names_of() { sed -n "/$1/s/.* name=\"\([^\"]*\)\".*/\1/p" <<<"$declared" | xargs; }
ports=" $(names_of ' dir=') "
has() { [[ $ports == *" $1 "* ]]; }

pixels='pixel_valid_o pixel_o sof_o eol_o'
if [[ $ports =~ \ (link_|aux_|hpd_o) ]]; then
    kind=edp size=LANES sizes=(2 4)
    needed="sys_clk_i sys_rst_i sys_link_rate_o aux_i aux_o aux_enable_o hpd_o link_clk_i link_words_i $pixels
        msa_valid_o msa_width_o msa_height_o msa_misc0_o"
else
    kind=lvds size=CHANNELS sizes=(1 2)
    needed="clk_i rst_i $pixels words_i"
    ! has serial_i || needed="${needed% *} bit_clk_i"
    ! has serial_i || ! has words_i || needed+=' use_words_i'
fi
missing=$(for port in $needed; do has "$port" || echo "$port"; done | xargs)
[ -z "$missing" ] || refuse "$TOP lacks these ports: $missing. docs/your-design.md lists them all"
[[ " $(names_of ' param=') " == *" $size "* ]] || refuse "$TOP lacks the parameter $size"

# The adapter has the ports of our receiver. Outputs that the user's lacks are tied off.
header=$(sed -n "/^module/,/^);/{s/^module ${kind}_rx/module dut_adapter/;s|//.*||;p}" "rtl/$kind/${kind}_rx.sv")
for port in $(names_of ' dir="input"'); do
    grep -qw "$port" <<<"$header" || refuse "nothing drives the input $port of $TOP; tie it off in a wrapper"
done
for port in $(names_of ' dir="output"'); do
    grep -qw "$port" <<<"$header" || echo "panelsim: nothing reads the output $port of $TOP" >&2
done
{
    echo "$header"
    connections=
    while read -r port; do
        if has "$port"; then
            connections+="${connections:+,}"$'\n'"      .$port($port)"
        elif [[ $port == *_o ]]; then
            echo "  assign $port = '$([[ $port =~ ^(sys_busy_o|locked_o)$ ]] && echo 1 || echo 0);"
        fi
    done < <(grep -oE '\w+_[io]\b' <<<"$header")
    printf '  %s #(.%s(%s)) dut (%s\n  );\nendmodule\n' "$TOP" $size $size "$connections"
} >"$folder/dut_adapter.sv"

echo "  building  $TOP" >&2
includes=() objects=() compilers=()
for number in "${sizes[@]}"; do
    model=$kind$number
    rm -rf "${folder:?}/$model"
    verilate --cc -O3 --x-assign fast --prefix "V$model" -Mdir "$folder/$model" --top-module dut_adapter \
        "-G$size=$number" "$folder/dut_adapter.sv"
    wrong=$(grep -E '^%Warning-WIDTH.*dut_adapter' "$folder/log" | sed "s/.*port connection '\([^']*\)'.*/\1/" | xargs || true)
    [ -z "$wrong" ] || refuse "with $size = $number, these ports of $TOP have the wrong width: $wrong"
    # It is legal, but it is the place to look if the model then fails to settle.
    grep -m 3 '^%Warning-UNOPTFLAT' "$folder/log" >&2 || true
    (cd "$folder" && printf '#include "%s"\n' "$model"/*.cpp >"$model.cpp")
    includes+=(-I "$folder/$model") objects+=("$folder/$model.o")
done
for model in "${objects[@]}"; do
    "${compile_cxx[@]}" "${includes[@]}" -w -c "${model%.o}.cpp" -o "$model" &
    compilers+=($!)
done
"${compile_cxx[@]}" "${includes[@]}" -w -c "sim/rtl/${kind}_shim.cpp" -o "$folder/shim.o"
for compiler in "${compilers[@]}"; do
    wait "$compiler"
done
lacks() { has "$1" && echo false || echo true; }
"${compile_c[@]}" -x c -c - -o "$folder/dut.o" <<END
#include "dut/dut.h"
const struct ps_dut ps_dut = {"$TOP", $([ $kind = edp ] && echo true || echo false),
    $([ $kind = edp ] && echo 0, 0, 0 || echo "$(lacks words_i), $(lacks serial_i), $(lacks eof_o)")};
END
"${link[@]}" "${objects[@]}" "$folder/shim.o" "$folder/dut.o" "${libraries[@]}" -o "$folder/panelsim"
echo "$stamp" >"$folder/stamp"
