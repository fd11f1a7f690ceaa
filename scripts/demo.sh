#!/bin/sh
# Runs configs/demo.cfg, and sums up its three answers on one screen. From the top folder:
#   scripts/demo.sh PROGRAM FOLDER [OPTION...]
set -eu
program=$1 folder=$2
shift 2

"$program" run configs/demo.cfg --exact --out "$folder" --overwrite "$@" >/dev/null
cat <<'END'

Two classes of calls share a link of 50 units, and take fewer units when it is
busy. What share of calls is lost? losslab answers in three independent ways.
The load is the narrow class's, in erlangs, and +- gives a 99.9% interval.

END
LC_ALL=C awk -F, -f scripts/demo.awk "$folder/results.csv"
echo
echo "The report, with its figures: $folder/report.html"
echo "To start on your own scenario, copy configs/demo.cfg or read docs/tutorial.md."
