# Completion for panelsim. It asks the program, so it never goes out of date.
_panelsim() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} choices=
    if [ "$COMP_CWORD" = 1 ]; then
        choices="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        choices="--help $("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-[a-z-]*\) .*/\1/p')"
    elif [ "$before" = --format ]; then
        choices='verilog dts modeline edid profile'
    elif [ "$command" = explain ]; then
        choices=$("$program" explain | grep -o '^[a-z][^ ]*')
    elif [[ $before =~ ^(show|sim|export|--panel)$ ]]; then
        choices=$("$program" list | cut -d' ' -f1)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _panelsim panelsim
