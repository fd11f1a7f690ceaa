"""Rebuilds results/ from configs/papers/: reproduce.py PROGRAM WORK_FOLDER."""

import csv
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Dict, List, Sequence

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "results"
PUBLISHED = ROOT / "tests/data/reference/published-threshold-tables.csv"

# Calls in each replication: enough for an interval of a few percent on the smallest probability.
CALLS = {"retrials": 30_000_000, "reservation": 100_000_000, "finite-source": 20_000_000}
REPLICATIONS = 7
POINTS = 6  # of the finite-source paper's tables

Row = Dict[str, str]


def read_rows(path: Path) -> List[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def table(headings: Sequence[str], lines: Sequence[Sequence[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(headings) - 1)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [headings, rule, *lines])


def summary_line(paper: str) -> List[str]:
    rows = [row for row in read_rows(RESULTS / paper / "results.csv")
            if row["measure"] == "call_congestion"]
    exact, formula, low, high, mean = ([float(row[column]) for row in rows] for column in
                                       ("exact", "analytic", "ci_low", "ci_high", "simulated"))
    errors = [abs(value - truth) / truth for value, truth in zip(formula, exact)]
    return [f"[{paper}]({paper}/results.csv)",
            f"{CALLS[paper]:,}",
            f"{min(exact):.1e}",
            f"±{max((top - value) / value for top, value in zip(high, mean)):.1%}",
            f"{sum(a <= truth <= b for a, truth, b in zip(low, exact, high))} of {len(rows)}",
            f"{max(abs(value - truth) / truth for value, truth in zip(mean, exact)):.1%}",
            f"{sum(errors) / len(errors):.1%}, {max(errors):.1%}"]


def summary() -> str:
    return table(["Experiment", "Calls in a replication", "Smallest value", "Widest interval",
                  "Intervals that hold the exact value", "Simulation's worst error",
                  "Formula's mean and worst error"], [summary_line(paper) for paper in CALLS])


def finite_source_rows() -> List[Dict[str, float]]:
    """Our time congestion beside the published values, in percent, in the paper's order."""
    ours = {(f"link-threshold-N{row['sources']}-p{(int(row['point']) - 1) % POINTS + 1}",
             row["subject"]): row
            for row in read_rows(RESULTS / "finite-source/results.csv")
            if row["measure"] == "time_congestion"}
    rows = []
    for theirs in read_rows(PUBLISHED):
        own = ours[theirs["case"], theirs["subject"]]
        rows.append({"sources": float(own["sources"].replace("infinite", "inf")),
                     "load": float(own["load"]),
                     "table2": float(theirs["table2_analytic_percent"]),
                     "table3": float(theirs["table3_simulated_percent"]),
                     "table3_half": float(theirs["table3_half_width_percent"]),
                     **{name: 100 * float(own[name])
                        for name in ("analytic", "simulated", "ci_high", "exact")}})
    return rows


def by_class(rows: List[Dict[str, float]], columns: Dict[str, str]) -> str:
    """A line for each point, with these columns for class 1 and again for class 2."""
    headings = [f"Class {number}: {name}" for number in (1, 2) for name in columns]
    lines = [[f"{first['sources']:g}".replace("inf", "∞"), f"{first['load']:.1f}"] +
             [form.format(half=row["ci_high"] - row["simulated"], **row)
              for row in (first, second) for form in columns.values()]
             for first, second in zip(rows[::2], rows[1::2])]
    return table(["Sources", "Load", *headings], lines)


def table_2() -> str:
    rows = finite_source_rows()
    gap = max(abs(row["analytic"] - row["table2"]) for row in rows)
    return (f"The largest difference among the {len(rows)} entries is {gap:.3f} percentage "
            "points.\n\n" + by_class(rows, {"published": "{table2:.2f}", "ours": "{analytic:.2f}"}))


def table_3() -> str:
    rows = finite_source_rows()
    inside = sum(abs(row["exact"] - row["table3"]) <= row["table3_half"] for row in rows)
    gap = max(abs(row["exact"] - row["table3"]) / row["table3"] for row in rows)
    return (f"The exact value lies inside {inside} of the {len(rows)} published intervals, and "
            f"within {gap:.1%} of every published mean.\n\n" +
            by_class(rows, {"published": "{table3:.2f} ± {table3_half:.2f}",
                            "ours": "{simulated:.3f} ± {half:.3f}", "exact": "{exact:.3f}"}))


def updated_readme() -> str:
    """results/README.md, with what stands between its markers computed afresh."""
    parts = {"summary": summary, "table 2": table_2, "table 3": table_3}
    return re.sub(r"(<!-- computed: (.*?) -->\n).*?(<!-- end -->)",
                  lambda found: f"{found[1]}\n{parts[found[2]]()}\n{found[3]}",
                  (RESULTS / "README.md").read_text(encoding="utf-8"), flags=re.DOTALL)


def main(program: str, work: Path) -> int:
    for paper, calls in CALLS.items():
        print(f"{paper}: {REPLICATIONS} replications of {calls:,} calls a point", flush=True)
        # Else the run would resume, with the numbers of an older build.
        (work / paper / "results.journal").unlink(missing_ok=True)
        run = subprocess.run([program, "run", f"configs/papers/{paper}.cfg", "--exact",
                              "--engine", "markov", "--replications", str(REPLICATIONS),
                              "--set", "simulation.streams=independent",
                              "--calls", str(calls), "--out", str(work / paper), "--overwrite"],
                             cwd=ROOT, stdout=subprocess.DEVNULL)
        if run.returncode or not any((work / paper).glob("*.svg")):
            print(f"{paper} gave no figures, so results/ is as it was", file=sys.stderr)
            return 1
    for paper in CALLS:
        (RESULTS / paper).mkdir(parents=True, exist_ok=True)
        for path in [work / paper / "results.csv", *(work / paper).glob("*.svg")]:
            shutil.copyfile(path, RESULTS / paper / path.name)
    (RESULTS / "README.md").write_text(updated_readme(), encoding="utf-8")
    print(f"See results/README.md. The reports and gnuplot scripts are in {work}.")
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(str(Path(sys.argv[1]).resolve()), Path(sys.argv[2]).resolve()))
