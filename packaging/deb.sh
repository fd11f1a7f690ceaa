#!/bin/sh
# deb.sh VERSION STAGE FOLDER makes a Debian package in FOLDER, from what `make install` has put
# in STAGE/debian/losslab.
set -eu
umask 022
version=$1 stage=$2 folder=$3
root=$stage/debian/losslab
architecture=$(dpkg --print-architecture)
address=$(git config user.email 2>/dev/null || git log -1 --format=%ae 2>/dev/null || true)
maintainer=${MAINTAINER:-losslab maintainers <${address:-$(id -un)@localhost}>}

strip --strip-unneeded "$root"/usr/bin/* "$root"/usr/lib/*/"liblosslab.so.$version"
strip --strip-debug --enable-deterministic-archives "$root"/usr/lib/*/liblosslab.a
gzip -9n "$root/usr/share/man/man1/losslab.1"
ln -s losslab.1.gz "$root/usr/share/man/man1/losslab-import.1.gz"
install -m 644 packaging/copyright "$root/usr/share/doc/losslab/copyright"
gzip -9n >"$root/usr/share/doc/losslab/changelog.gz" <<END
losslab ($version) unstable; urgency=medium

  * Package losslab $version. The git history lists the changes.

 -- $maintainer  $(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date -r Makefile +%s)}")
END
install -D -m 644 packaging/lintian-overrides "$root/usr/share/lintian/overrides/losslab"

mkdir "$root/DEBIAN"
echo "liblosslab ${SONAME##*.} losslab (>= $version)" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k2) >"$root/DEBIAN/md5sums"

# dpkg-shlibdeps wants to stand in a source package.
printf 'Source: losslab\n\nPackage: losslab\nArchitecture: any\n' >"$stage/debian/control"
depends=$(cd "$stage" && dpkg-shlibdeps -O --warnings=0 debian/losslab/usr/bin/* \
    debian/losslab/usr/lib/*/"liblosslab.so.$version")

cat >"$root/DEBIAN/control" <<END
Package: losslab
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Recommends: gnuplot-nox | gnuplot, graphviz
Suggests: libgsl-dev, libconfig-dev, libjansson-dev, libmuparser-dev, libunistring-dev
Section: science
Priority: optional
Description: simulation and analysis of multirate loss systems
 losslab simulates links and networks that carry stream, elastic and adaptive
 calls, and sets the teletraffic formulas and the exact Markov chain beside the
 result. This package has the program, the C library with its header, example
 scenarios and the manual.
END
package=$folder/losslab_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
