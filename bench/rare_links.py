"""Seeded random links with rare losses, and how often splitting's intervals hold the chain's value.

    python3 bench/rare_links.py                     400 runs, in a few minutes
    python3 bench/rare_links.py FIRST_SEED COUNT    other runs
    python3 bench/rare_links.py SEED                prints that scenario
"""
import csv
import io
import math
import random
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Optional

from measure import LOSSLAB, Goals, children_cpu

RAREST, COMMONEST = 1e-15, 1e-6
MOST_STATES = 6000  # roughly; it keeps the chain quick
MOST_SOLVES = 12
PRECISION = 0.1
BUDGET = 3e7  # calls; a few links would otherwise take minutes
MOST_SECONDS = 120  # a run that takes longer counts as a miss
RUNS = 400
FEATURES = ["elastic", "adaptive", "reservation", "retries", "thresholds", "sources", "max_calls",
            "partial", "complete", "peakedness"]
BATCHES = ['kind = "fixed"; mean = 2;', 'kind = "geometric"; mean = 1.15;',
           'kind = "geometric"; mean = 1.5;', 'kind = "list"; probabilities = [0.6, 0.3, 0.1];']

Row = dict[str, str]


def draw_traffic(draw: random.Random, load: float, room: int) -> str:
    pattern = draw.choice(["poisson", "poisson", "sources", "batches", "pascal"])
    if pattern == "sources":
        sources = draw.randint(room // 2 + 1, 3 * room)
        return f"sources = {sources}; load_per_source = {load / sources:e};"
    if pattern == "batches":
        blocking = draw.choice(["partial", "complete"])
        return f'load = {load:e}; batch = {{ {draw.choice(BATCHES)} blocking = "{blocking}"; }};'
    peakedness = f" peakedness = {draw.uniform(1.05, 1.6):.2f};" if pattern == "pascal" else ""
    return f"load = {load:e};{peakedness}"


def draw_class(draw: random.Random, name: str, widths: list[int], capacity: int, limit: int) -> str:
    room = capacity // widths[0]
    holding = 10 ** draw.uniform(-0.5, 0.5)
    keys = [f'name = "{name}"; bandwidth = {widths[0]}; holding = {holding:.3f};',
            draw_traffic(draw, room * 10 ** draw.uniform(-1.5, -0.8), room)]
    if limit > capacity:
        keys.append(f'kind = "{draw.choice(["stream", "elastic", "elastic", "adaptive"])}";')
    if draw.random() < 0.25:
        keys.append(f"reservation = {draw.randint(1, 4)};")
    if draw.random() < 0.25:
        keys.append(f"max_calls = {draw.randint(room // 2, room)};")
    if len(widths) > 1:
        mode = f"bandwidth = {widths[1]}; holding = {holding * draw.uniform(1, 2):.3f};"
        above = draw.randint(capacity // 3, capacity - widths[0])
        keys.append(draw.choice([f"retries = ({{ {mode} }});",
                                 f"thresholds = ({{ {mode} above = {above}; }});"]))
    return "{ " + " ".join(keys) + " }"


def draw_link(draw: random.Random) -> str:
    """A scenario without its load_factor."""
    widths = [[draw.randint(1, 5)] for _ in range(draw.choice([1, 2, 2, 3, 3]))]
    for own in widths[:2]:
        if own[0] > 1 and draw.random() < 0.35:
            own.append(draw.randint((own[0] + 1) // 2, own[0] - 1))
    modes = [width for own in widths for width in own]
    largest = (MOST_STATES * math.factorial(len(modes)) * math.prod(modes)) ** (1 / len(modes))
    limit = max(30, round(min(largest, 250) * draw.uniform(0.6, 1)))
    capacity = round(limit * draw.uniform(0.7, 0.95)) if draw.random() < 0.4 else limit
    classes = ",\n  ".join(draw_class(draw, f"c{place}", own, capacity, limit)
                           for place, own in enumerate(widths, 1))
    return f"link = {{ capacity = {capacity}; limit = {limit}; }};\nclasses = (\n  {classes} );\n"


def rows_of(program: Path, path: Path, command: str,
            *options: object) -> tuple[list[Row], float]:
    words = [program, command, path, "--exact", "--threads", 1, "--format", "csv", *options]
    before = children_cpu()
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True,
                          timeout=MOST_SECONDS)
    return list(csv.DictReader(io.StringIO(done.stdout))), children_cpu() - before


def losses_in(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["measure"] == "call_congestion" and float(row["exact"]) > 0]


def with_blocking(link: str, target: float, program: Path, path: Path) -> Optional[str]:
    """Scales the load until the rarest loss is near the target, by secants on logarithms."""
    scale, slope, before = 0.0, 10.0, None
    for _ in range(MOST_SOLVES):
        text = f"{link}load_factor = {math.exp(scale):e};\n"
        path.write_text(text)
        losses = losses_in(rows_of(program, path, "solve")[0])
        if not losses:
            return None
        rarest = min(float(row["exact"]) for row in losses)
        miss = math.log(rarest / target)
        if abs(miss) < 1.5 and RAREST <= rarest <= COMMONEST:
            return text
        if before:
            slope = max(1, (miss - before[1]) / (scale - before[0]))
        before = scale, miss
        scale -= max(-1.5, min(1.5, miss / slope))
    return None


def rare_link(seed: int, program: Path, path: Path) -> str:
    draw = random.Random(seed)
    target = math.exp(draw.uniform(math.log(RAREST), math.log(COMMONEST)))
    while not (text := with_blocking(draw_link(draw), target, program, path)):
        pass
    return text


def holds(row: Row) -> bool:
    return float(row["ci_low"]) <= float(row["exact"]) <= float(row["ci_high"])


@dataclass
class Run:
    scenario: str
    rows: list[Row]
    judged: Row  # one of the rare losses, at random, so that runs count independently
    seconds: float


def scenario_of(seed: int) -> str:
    with TemporaryDirectory() as folder:
        return rare_link(seed, LOSSLAB, Path(folder) / "link.cfg")


def run_rare_link(seed: int, program: Path = LOSSLAB, precision: float = PRECISION) -> Run:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "link.cfg"
        scenario = rare_link(seed, program, path)
        rows, seconds = rows_of(program, path, "run", "--engine", "splitting",
                                "--precision", precision, "--budget", BUDGET, "--seed", seed)
    rare = [row for row in losses_in(rows) if float(row["exact"]) <= COMMONEST]
    return Run(scenario, rows, random.Random(seed).choice(rare), seconds)


def error_of(row: Row) -> float:
    return float(row["simulated"]) / float(row["exact"]) - 1


def percent_held(rows: list[Row]) -> float:
    return 100 * sum(map(holds, rows)) / len(rows)


def summarise(runs: list[Run], count: int) -> None:
    goals = Goals(f"Splitting's 95% intervals against the exact chain, on {count} random links")
    held = 100 * sum(holds(run.judged) for run in runs) / count
    goals.at_least("intervals that hold the value, one rare loss from each run", held, 92, "%")
    goals.at_most("the same", held, 98, "%")
    for feature in FEATURES:
        if rows := [run.judged for run in runs if feature in run.scenario]:
            goals.show(f"  of the {len(rows)} runs with {feature}", percent_held(rows), "%")
    losses = [row for run in runs for row in losses_in(run.rows)]
    goals.show(f"of all {len(losses)} classes' losses", percent_held(losses), "%")
    goals.show("their mean error", 100 * statistics.mean(map(error_of, losses)), "%")
    goals.show("their largest error", 100 * max(abs(error_of(row)) for row in losses), "%")
    goals.show("those with a note", sum(bool(row["note"]) for row in losses))
    goals.show("median CPU time of a run", statistics.median(run.seconds for run in runs), "s")
    goals.show("longest", max(run.seconds for run in runs), "s")
    goals.finish()


def main() -> None:
    first, *count = list(map(int, sys.argv[1:])) or [1, RUNS]
    if not count:
        print(scenario_of(first))
        return
    runs = []
    for seed in range(first, first + count[0]):
        try:
            run = run_rare_link(seed)
        except subprocess.TimeoutExpired:
            print(f"{seed:4} MISSED: not done in {MOST_SECONDS} s", flush=True)
            continue
        runs.append(run)
        print(f"{seed:4} {float(run.judged['exact']):9.2e} {error_of(run.judged):+7.1%} "
              f"{'held' if holds(run.judged) else 'MISSED':6} {run.seconds:6.2f} s", flush=True)
    summarise(runs, count[0])


if __name__ == "__main__":
    main()
