#!/bin/sh
# embed.sh LIST FILE...: prints C that defines LIST, with the files as text. See embedded.h.
set -eu
echo '#include "base/embedded.h"'
echo "const struct ps_embedded_file $1[] = {"
shift
for file in "$@"; do
    name=${file##*/}
    echo "{\"${name%.*}\", (const char *)(const unsigned char[]){"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0, 0}};'
