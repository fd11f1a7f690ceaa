#!/bin/bash
# check.sh TARBALL installs losslab from the tarball, from a .deb and from a git clone, each in a
# scratch folder. It deletes the sources that they were built from, and then uses each one.
set -euo pipefail
tarball=$(realpath "$1")
name=$(basename "$tarball" .tar.gz)
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset MAKEFLAGS MAKELEVEL BUILD DESTDIR LDFLAGS

fail() {
    echo "test-install: $*" >&2
    exit 1
}

# Without optimisation, which takes most of a build's time and changes no result.
make_in() {
    make -s -j"$(getconf _NPROCESSORS_ONLN)" CFLAGS="-O0 ${LTO_FLAGS:-}" LDCONFIG=true -C "$@" >make.log 2>&1 ||
        fail "make -C $* failed: $(cat make.log)"
}

check_packing() {
    make_in "$name" dist
    cmp "$tarball" "$name/build/$name.tar.gz" || fail "the tarball does not pack itself again"
    local stage="$scratch/it's a stage"
    make_in "$name" install DESTDIR="$stage"
    echo mine >"$stage/usr/local/share/losslab/mine.cfg"
    make_in "$name" uninstall DESTDIR="$stage"
    [[ $(find "$stage" ! -type d -printf '%f') == mine.cfg ]] ||
        fail "uninstall must remove its own files, and no others"
}

check_program() {
    local losslab=$1/bin/losslab scenarios=("$1"/share/losslab/papers/*.cfg)
    [[ $("$losslab" --version) == "${name/-/ }" ]] || fail "--version is wrong"
    find "$1/share/losslab" -name '*.cfg' -exec "$losslab" check {} + >/dev/null
    "$losslab" run "${scenarios[0]}" --calls 500 --replications 2 --format csv >run.csv 2>run.log ||
        fail "the main job failed: $(cat run.log)"
    grep -q '^1,[^,]*,call_congestion,[0-9]' run.csv || fail "the main job gave no blocking"
    if pkg-config --exists 'igraph >= 0.10' libxml-2.0; then
        [[ -x $1/bin/losslab-import ]] || fail "losslab-import is missing"
        "$losslab" import "$1/share/losslab/networks/nsfnet.csv" --capacity 10 --load 10 2>import.log |
            "$losslab" check - >/dev/null || fail "the import failed: $(cat import.log)"
    fi
    [[ -s $1/share/doc/losslab/docs/scenarios.md ]] || fail "the manual is missing"
}

# Kaufman and Roberts's recursion gives the example's video class this blocking.
check_example() {
    "$@" >example.txt
    grep -q 'blocking is 0.022881 by an exact' example.txt || fail "the example gave $(cat example.txt)"
    grep -q 'between 0\.0[0-9]* and 0\.0' example.txt || fail "the example did not simulate"
}

check_library() {
    local example=$1/share/losslab/library/blocking.c libdir shared static
    libdir=$(dirname "$(find "$1" -name liblosslab.a)")
    local query=(env PKG_CONFIG_LIBDIR="$libdir/pkgconfig" pkg-config --cflags --libs losslab)
    [[ $1 != */deb/usr ]] || query+=(--define-variable=prefix="$1")
    read -ra shared < <("${query[@]}")
    read -ra static < <("${query[@]}" --static)
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror -o shared "$example" "${shared[@]}"
    c++ -Wall -Wextra -Wpedantic -Werror -o shared++ -x c++ "$example" "${shared[@]}"
    cc -o static "$example" "${static[@]/#-llosslab/-l:liblosslab.a}"
    [[ $(readelf -d shared) == *'[liblosslab.so.0]'* ]] || fail "the soname is wrong"
    check_example env LD_LIBRARY_PATH="$libdir" ./shared
    check_example env LD_LIBRARY_PATH="$libdir" ./shared++
    check_example ./static

    sed -n 's/^LOSSLAB_API.*\(losslab_[a-z_]*\)(.*/\1/p' "$1/include/losslab/losslab.h" | sort >declared
    nm -Dj --defined-only "$libdir/liblosslab.so" | sort | diff declared - || fail "shared exports"
    nm -gj --defined-only "$libdir/liblosslab.a" | sort | diff declared - || fail "static exports"
}

# completed WORD... gives what bash offers for the last one.
completed() {
    # shellcheck disable=SC2016 # for the inner shell
    bash -c 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _losslab; echo "${COMPREPLY[*]}"' \
        "$completion" losslab "$@"
}

check_help() {
    local completion=$1/share/bash-completion/completions/losslab command option
    zcat -f "$1"/share/man/man1/losslab.1* | groff -man -ww -Tascii -P-cbou >man.txt 2>man.log
    [[ ! -s man.log ]] || fail "the man page has faults: $(cat man.log)"
    for command in $(completed ''); do
        [[ $command != -* ]] || continue
        for option in $("$1/bin/losslab" "$command" --help | grep -o '^  --[a-z-]*' || true); do
            grep -q -e "^ *$option" man.txt || fail "the man page lacks $option"
            [[ $(completed "$command" --) == *" $option"* ]] || fail "completion lacks $option"
        done
    done
    [[ $(completed so) == solve && $(completed run --format = c) == csv &&
        $(completed run --method redu) == reduced-load && $(completed run --out tarb) == tarball &&
        $(completed run --method recursion,ref) == recursion,refined &&
        $(completed run --engine sp) == splitting && $(completed run --seed '') == '' ]] || fail "completion is wrong"
}

tar -xzf "$tarball"
make_in "$name" install PREFIX="$scratch/tarball"
make_in "$name" deb
dpkg-deb --extract "$name"/build/losslab_*.deb deb
[[ $(dpkg-deb --field "$name"/build/losslab_*.deb Depends) == *libgsl* ]] || fail "no dependencies"
grep -q GPL-3.0-or-later deb/usr/share/doc/losslab/copyright || fail "no copyright file"
lintian --fail-on error "$name"/build/losslab_*.deb 2>lintian.log || fail "lintian: $(cat lintian.log)"
check_packing
prefixes=(tarball deb/usr)
if [[ -e $checkout/.git ]]; then
    git -c advice.detachedHead=false clone -q "file://$checkout" cloned
    LTO_FLAGS=-flto make_in cloned install PREFIX="$scratch/clone"
    prefixes+=(clone)
fi
rm -rf "$name" cloned

for prefix in "${prefixes[@]}"; do
    check_program "$scratch/$prefix"
    check_library "$scratch/$prefix"
    check_help "$scratch/$prefix"
    echo "test-install: ${prefix%/usr}: the program, the libraries and the help work"
done
