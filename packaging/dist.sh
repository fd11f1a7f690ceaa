#!/bin/sh
# dist.sh NAME TARBALL packs the sources. A tarball holds the list of its files as MANIFEST, so
# that it can pack itself again without git.
set -eu
name=$1 tarball=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/$name"

if [ -e .git ]; then
    git -c core.quotepath=off ls-files >"$scratch/$name/MANIFEST"
    made=$(git log -1 --format=%ct)
elif [ -f MANIFEST ]; then
    cp MANIFEST "$scratch/$name/MANIFEST"
    made=$(date -r MANIFEST +%s)
else # an export of the repository
    find . -type f ! -path './build*' ! -path '*/__pycache__/*' ! -path './.mypy_cache/*' |
        cut -c3- | LC_ALL=C sort >"$scratch/$name/MANIFEST"
    made=$(date -r Makefile +%s)
fi
tar -cf "$scratch/files.tar" --verbatim-files-from -T "$scratch/$name/MANIFEST"
tar -xf "$scratch/files.tar" -C "$scratch/$name"
tar -cf "$scratch/$name.tar" -C "$scratch" --sort=name --owner=0 --group=0 --numeric-owner \
    --mode=u+w,go=u,go-w --mtime="@${SOURCE_DATE_EPOCH:-$made}" "$name"
gzip -9n <"$scratch/$name.tar" >"$tarball"
echo "$tarball"
