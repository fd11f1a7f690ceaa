#!/bin/sh
# `install.sh install` and `install.sh uninstall` walk one list of files. mk/install.mk calls it,
# with the folders and names in the environment.
set -eu
umask 022
action=$1

# put MODE SOURCE TARGET
put() {
    if [ "$action" = uninstall ]; then
        rm -f "$DESTDIR$3"
    else
        mkdir -p "$(dirname "$DESTDIR$3")"
        install -m "$1" "$2" "$DESTDIR$3"
    fi
}

# put_link NAME TARGET
put_link() {
    rm -f "$DESTDIR$2"
    [ "$action" = uninstall ] || ln -s "$1" "$DESTDIR$2"
}

# put_tree SOURCE TARGET. Whatever else a user keeps in the target stays.
put_tree() {
    (cd "$1" && find . -type f ! -name '.*' ! -name '*.pyc') | while read -r file; do
        mode=644
        [ ! -x "$1/$file" ] || mode=755
        put "$mode" "$1/$file" "$2/${file#./}"
    done
}

# put_text TARGET [MODE], from standard input
put_text() {
    cat >"$scratch"
    put "${2:-644}" "$scratch" "$1"
}

# For pkg-config, so that --define-variable=prefix moves everything.
from_prefix() {
    case $1 in
    "$PREFIX"/*) printf '%s\n' "\${prefix}${1#"$PREFIX"}" ;;
    *) printf '%s\n' "$1" ;;
    esac | sed 's/ /\\ /g'
}

man_page() {
    [ "$action" = install ] || return 0
    folder=$(printf '%s\n' "$DATADIR" | sed 's/[\\&|]/\\&/g')
    sed -e "s|@VERSION@|$VERSION|" -e "s|@DATADIR@|$folder|" "$BUILD/losslab.1.in"
}

# Slurm runs a copy of the job from its own folder, so the job must name the installed program.
slurm_job() {
    folder=$(printf '%s\n' "$BINDIR" | sed -e "s/'/'\\\\''/g" -e 's/[\\&|]/\\&/g')
    sed -e "s|^program=build/|program='$folder'/|" -e 's|scripts/slurm|slurm|' scripts/slurm.sh
}

scratch=$(mktemp)
trap 'rm -f "$scratch"' EXIT

put 755 "$BUILD/losslab" "$BINDIR/losslab"
put 644 "$BUILD/liblosslab.a" "$LIBDIR/liblosslab.a"
put 644 "$BUILD/liblosslab.so.$VERSION" "$LIBDIR/liblosslab.so.$VERSION"
put_link "liblosslab.so.$VERSION" "$LIBDIR/$SONAME"
put_link "$SONAME" "$LIBDIR/liblosslab.so"
put_tree include/losslab "$INCLUDEDIR/losslab"
put_text "$LIBDIR/pkgconfig/losslab.pc" <<END
prefix=$(from_prefix "$PREFIX")
libdir=$(from_prefix "$LIBDIR")
includedir=$(from_prefix "$INCLUDEDIR")

Name: losslab
Description: Simulation and analysis of multirate loss systems
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -llosslab
Libs.private: $PRIVATE_LIBS
END
man_page | put_text "$MANDIR/man1/losslab.1"
put 644 "$BUILD/losslab.bash" "$DATADIR/bash-completion/completions/losslab"
put_tree configs "$DATADIR/losslab"
put_tree examples/library "$DATADIR/losslab/library"
slurm_job | put_text "$DATADIR/losslab/slurm.sh" 755
for page in *.md; do
    [ ! -f "$page" ] || put 644 "$page" "$DATADIR/doc/losslab/$page"
done
put_tree docs "$DATADIR/doc/losslab/docs"
if [ "$action" = uninstall ] || [ -n "$IMPORT_PROGRAM" ]; then
    put 755 "$IMPORT_PROGRAM" "$BINDIR/losslab-import"
fi
if [ "$action" = uninstall ] || [ -n "$MPI_PROGRAM" ]; then
    put 755 "$MPI_PROGRAM" "$BINDIR/losslab-mpi"
fi

if [ "$action" = uninstall ]; then
    for folder in "$INCLUDEDIR/losslab" "$DATADIR/losslab" "$DATADIR/doc/losslab"; do
        [ ! -d "$DESTDIR$folder" ] || find "$DESTDIR$folder" -depth -type d -empty -delete
    done
fi
if [ -z "$DESTDIR" ] && [ "$(id -u)" -eq 0 ]; then
    "$LDCONFIG" || echo "$action: run ldconfig, so that programs find liblosslab" >&2
fi
echo "${action}ed losslab $VERSION under $DESTDIR$PREFIX"
