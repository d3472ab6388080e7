#!/bin/sh
# Prints a C file that holds the given profiles as text: see src/panel/builtin.h.
set -eu
echo '#include "panel/builtin.h"'
echo 'const struct ps_builtin_profile ps_builtin_profiles[] = {'
for profile in "$@"; do
    echo "{\"$(basename "$profile" .ini)\", (const char *)(const unsigned char[]){"
    od -An -v -tu1 "$profile" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0, 0}};'
