#!/usr/bin/env bash
# install.sh BUILD VERSION: copies everything under $DESTDIR$PREFIX.
set -euo pipefail
build=$1 version=$2 root=${DESTDIR:-}$PREFIX
umask 022

copy_tree() {
    mkdir -p "$2"
    cp -R --no-preserve=mode,ownership "$1" "$2"
}

install -Ds "$build/panelsim" "$root/bin/panelsim"
install -Ds -m 644 "$build/libpanelsim.so.0" "$root/lib/libpanelsim.so.0"
ln -sf libpanelsim.so.0 "$root/lib/libpanelsim.so"
install -D -m 644 sim/install/panelsim.1 "$root/share/man/man1/panelsim.1"
install -D -m 644 sim/install/completion.bash "$root/share/bash-completion/completions/panelsim"
install -D -m 644 LICENSE "$root/share/doc/panelsim/copyright"
copy_tree src/include/panelsim "$root/include"
copy_tree rtl "$root/share/panelsim"
copy_tree vectors "$root/share/panelsim"
copy_tree docs "$root/share/doc/panelsim"
copy_tree README.md "$root/share/doc/panelsim"

# Outside /usr the loader may not look, so programs are told where the library is.
rpath=
[ "$PREFIX" = /usr ] || rpath=" -Wl,-rpath,\${libdir}"
mkdir -p "$root/lib/pkgconfig"
cat >"$root/lib/pkgconfig/panelsim.pc" <<END
prefix=${PREFIX// /\\ }
libdir=\${prefix}/lib
rtldir=\${prefix}/share/panelsim/rtl

Name: panelsim
Description: Runs bring-up code against a simulated eDP or LVDS panel
Version: $version
Cflags: -I\${prefix}/include
Libs: -L\${libdir}$rpath -lpanelsim
END
echo "Installed in $root"
