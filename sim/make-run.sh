#!/usr/bin/env bash
# `make sim` and `make waves`: turns MODEL, SET and SCENARIO, from the environment, into a command.
set -euo pipefail
goal=$1 panelsim=$2

if [ -z "${MODEL:-}" ]; then
    echo "Say which panel, as in:  make $goal MODEL=B116HAN05   ($panelsim list shows them)" >&2
    exit 2
fi

command=("$panelsim" sim "$MODEL")
[ -z "${SCENARIO:-}" ] || command+=(--scenario "$SCENARIO")
# xargs honours quotes and expands nothing. A word that is no KEY=VALUE belongs to the value before
# it, as in "power.T8=1.5 s" or a modeline.
words=$(xargs -r printf '%s\n' <<<"${SET:-}")
while IFS= read -r word; do
    if [[ $word == *=* || (-n $word && ${command[-2]} != --set) ]]; then
        command+=(--set "$word")
    elif [ -n "$word" ]; then
        command[-1]+=" $word"
    fi
done <<<"$words"

[ "$goal" = waves ] || exec "${command[@]}"

folder=out/$("$panelsim" show "$MODEL" | sed -n '1s/^Panel  *\([^,]*\).*/\1/p')
if [ -n "${SET:-}${SCENARIO:-}" ] || [ ! "$folder/trace.vcd" -nt "$panelsim" ]; then
    "${command[@]}" || [ $? = 1 ] # a run that fails is the one most worth looking at
fi
if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ] && [ "$(uname)" = Linux ]; then
    echo "There is no display. On a desktop, type:  gtkwave $folder/trace.vcd $folder/trace.gtkw" >&2
    exit 2
fi
exec gtkwave "$folder/trace.vcd" "$folder/trace.gtkw"
