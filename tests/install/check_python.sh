#!/bin/bash
# check_python.sh TARBALL builds a wheel from the tarball. It installs that, and the checkout's git
# URL, each into a new environment, with no network. It deletes the sources, and then uses each.
set -euo pipefail
tarball=$(realpath "$1")
name=$(basename "$tarball" .tar.gz)
checkout=$PWD
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset MAKEFLAGS MAKELEVEL BUILD DESTDIR LDFLAGS PYTHONPATH
# Without optimisation, which takes most of a build's time and changes no result.
export CFLAGS=-O0 MPLBACKEND=agg OPENBLAS_NUM_THREADS=1
offline=(--no-index --no-build-isolation --no-cache-dir --disable-pip-version-check)

fail() {
    echo "test-python-install: $*" >&2
    exit 1
}

quietly() {
    "$@" >step.log 2>&1 || fail "$* failed: $(cat step.log)"
}

# pip, pandas and matplotlib are the system's, since there may be no network.
install_into() {
    "$python" -m venv --system-site-packages --without-pip "$1"
    quietly "$1/bin/python" -m pip install "${offline[@]}" "$2"
}

# hiding LIBRARY COMMAND... runs the command with a pkg-config that does not know that library.
hiding() {
    mkdir "$scratch/no-$1"
    printf '#!/bin/sh\ncase "$*" in *%s*) exit 1 ;; esac\nexec "%s" "$@"\n' \
        "$1" "$(command -v pkg-config)" >"$scratch/no-$1/pkg-config"
    chmod +x "$scratch/no-$1/pkg-config"
    PATH=$scratch/no-$1:$PATH "${@:2}"
}

check_use() {
    [[ $("$1/bin/losslab" --version) == "${name/-/ }" ]] || fail "$1: the command is missing"
    "$1/bin/losslab" run retries.cfg --calls 2000 --format csv >run.csv 2>run.log ||
        fail "$1: the main job failed: $(cat run.log)"
    quietly "$1/bin/python" -c '
import pathlib, sys, losslab, pandas
assert losslab.__file__.startswith(sys.prefix), losslab.__file__
assert pathlib.Path(losslab.__file__).with_name("py.typed").exists()
printed = pandas.read_csv("run.csv", float_precision="round_trip")
pandas.testing.assert_frame_equal(losslab.run("retries.cfg", calls=2000), printed, check_exact=True)'
    echo "test-python-install: $1: the package and the command work"
}

tar -xzf "$tarball"
cp "$name"/examples/approximation/{retries.cfg,roberts.py} "$name/configs/networks/nsfnet.csv" .
! hiding gsl "$python" -m pip wheel "${offline[@]}" --no-deps "./$name" >gsl.log 2>&1 ||
    fail "a build without GSL went on"
grep -q 'missing: GSL (libgsl-dev)\.' gsl.log || fail "a missing GSL is not named: $(cat gsl.log)"

# This goes by way of a source distribution, and so checks MANIFEST.in too.
quietly "$python" -m build --no-isolation --outdir wheels "$name"
rm -rf "$name"
install_into wheel wheels/losslab-*.whl
check_use wheel
quietly wheel/bin/python roberts.py
[[ -s roberts.pdf ]] || fail "the worked example drew nothing"
if pkg-config --exists 'igraph >= 0.10' libxml-2.0; then
    quietly wheel/bin/losslab import nsfnet.csv --capacity 10 --load 10
fi

if [[ -e $checkout/.git ]]; then
    hiding igraph install_into git "git+file://$checkout"
    [[ ! -e git/bin/losslab-import ]] || fail "losslab-import was built without igraph"
    check_use git
fi
