#!/bin/sh
# Installs the packages that the named groups need, if any are missing.
#   scripts/setup.sh build figures
set -eu

packages_of() {
    case $1 in
    build) echo pkg-config libgsl-dev libconfig-dev libjansson-dev libmuparser-dev libigraph-dev libxml2-dev libunistring-dev ;;
    figures) echo gnuplot-nox ;;
    reproduce) echo python3 ;;
    test) echo check locales python3 python3-scipy gnuplot-nox graphviz chromium ;;
    bench) echo python3 python3-scipy python3-simpy3 time python3-dev python3-pandas ;;
    lint) echo clang-format clang-tidy shellcheck flake8 mypy python3-dev python3-numpy ;;
    fuzz) echo clang libclang-rt-dev ;;
    mpi) echo libopenmpi-dev openmpi-bin ;;
    package) echo dpkg-dev file git ;;
    test-install) echo g++ groff-base lintian ;;
    python) echo python3 python3-dev python3-pandas python3-matplotlib ;;
    test-python-install) echo git python3-pip python3-setuptools python3-wheel python3-build python3-venv ;;
    *) echo "setup: no group named $1" >&2 && exit 2 ;;
    esac
}

has() { command -v "$1" >/dev/null 2>&1; }
has_library() { has pkg-config && pkg-config --exists "$1"; }
# Debian's modules belong to the system's Python, which may not be the first on PATH.
in_python() { "$(command -v /usr/bin/python3 || echo python3)" -c "$1" 2>/dev/null; }
has_module() { in_python "import importlib.util as u; assert u.find_spec('$1').origin"; }

# Looks for the thing itself, so that a copy from outside the package manager counts.
is_present() {
    case $1 in
    libgsl-dev) has_library gsl ;;
    libconfig-dev) has_library libconfig ;;
    libjansson-dev) has_library jansson ;;
    libmuparser-dev) has_library muparser ;;
    libunistring-dev) cc -E -include uniwidth.h -xc /dev/null >/dev/null 2>&1 ;;
    libigraph-dev) has_library igraph ;;
    libxml2-dev) has_library libxml-2.0 ;;
    check) has_library check ;;
    gnuplot-nox) has gnuplot ;;
    graphviz) has dot ;;
    python3-dev) in_python 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' ;;
    python3-simpy3) has_module simpy ;;
    python3-venv) has_module ensurepip ;;
    python3-*) has_module "${1#python3-}" ;;
    time) [ -x /usr/bin/time ] ;;
    libclang-rt-dev) has clang && ls "$(clang -print-runtime-dir)"/libclang_rt.fuzzer* >/dev/null 2>&1 ;;
    libopenmpi-dev) has mpicc ;;
    openmpi-bin) has mpirun ;;
    locales) [ -d /usr/share/i18n/locales ] || ! has apt-get ;;
    groff-base) has groff ;;
    dpkg-dev) has dpkg-shlibdeps ;;
    *) has "$1" ;;
    esac
}

missing=
for group in "$@"; do
    packages=$(packages_of "$group")
    for package in $packages; do
        is_present "$package" || missing="$missing $package"
    done
done
[ -n "$missing" ] || exit 0

if ! has apt-get; then
    echo "setup: install what these Debian packages hold, then try again:$missing" >&2
    echo "  On Fedora: dnf install pkgconf gsl-devel libconfig-devel jansson-devel muParser-devel igraph-devel libunistring-devel check-devel gnuplot" >&2
    echo "  With Homebrew: brew install pkg-config gsl libconfig jansson muparser igraph libunistring check gnuplot" >&2
    exit 1
fi

as_root=
if [ "$(id -u)" -ne 0 ]; then
    has sudo || { echo "setup: as root, run: apt-get install$missing" >&2 && exit 1; }
    as_root=sudo
fi
echo "setup: installing with ${as_root:+sudo }apt-get:$missing" >&2
$as_root apt-get update -qq || echo "setup: going on with the package lists at hand" >&2
# shellcheck disable=SC2086 # one word a package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2
