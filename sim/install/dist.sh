#!/usr/bin/env bash
# dist.sh BUILD VERSION: makes the source archive and the Debian package, in BUILD/dist.
set -euo pipefail
build=$1 version=$2 dist=$1/dist
architecture=$(dpkg --print-architecture)
rm -rf "$dist"
mkdir -p "$dist"

tar --create --gzip --file "$dist/panelsim-$version.tar.gz" --sort=name --owner=0 --group=0 --numeric-owner \
    --exclude=__pycache__ --transform "s|^|panelsim-$version/|" \
    Makefile README.md LICENSE .ci .clang-format .clang-tidy .flake8 .gitignore rtl sim src vectors tests docs

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/debian/panelsim
DESTDIR=$root PREFIX=/usr sim/install/install.sh "$build" "$version" >/dev/null
gzip -9n "$root/usr/share/man/man1/panelsim.1"
install -d -m 755 "$root/DEBIAN"
touch "$stage/debian/control"
depends=$(cd "$stage" && dpkg-shlibdeps -O "$root/usr/bin/panelsim" "$root/usr/lib/libpanelsim.so.0" | sed 's/^[^=]*=//')
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
cat >"$root/DEBIAN/control" <<END
Package: panelsim
Version: $version
Architecture: $architecture
Maintainer: panelsim
Section: electronics
Priority: optional
Depends: $depends
Suggests: gtkwave, sigrok-cli
Description: eDP and LVDS panel simulator and capture checker
 Drives a receiver's RTL with a modelled source, or reads anyone's capture,
 and says what would keep a laptop panel dark and why.
END
dpkg-deb --root-owner-group --build "$root" "$dist/panelsim_${version}_$architecture.deb" >/dev/null
ls "$dist"/*
