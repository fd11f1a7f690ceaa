"""Measures the approximate formulas against the exact chain, and prints the manual's tables.

    python3 bench/formula_errors.py models     the table of docs/models.md
    python3 bench/formula_errors.py refined    the tables of docs/refined.md

A second argument sets the number of random systems in each line. They are seeded, so the tables
repeat.
"""
import csv
import io
import json
import math
import re
import statistics
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import Any, Callable, Sequence

from measure import LOSSLAB, REFERENCE, measure

Keys = dict[str, Any]
Draw = Callable[[Random], Keys]

SYSTEMS = 100
MOST_STATES = 20_000
LEAST_CONGESTION = 1e-12
REFERENCE_FAMILIES = ["link-retry-*", "link-sharing-*", "link-reservation-*", "link-threshold-*",
                      "link-finite-elastic", "link-engset-multirate"]


@dataclass
class Errors:
    """Relative errors in call congestion, with their signs, by method. An exact method has none."""
    worst: dict[str, float] = field(default_factory=dict)  # among the classes
    overall: dict[str, float] = field(default_factory=dict)


def losslab(scenario: Keys, command: str, *options: str) -> str:
    return subprocess.run([str(LOSSLAB), command, "-", *options], input=json.dumps(scenario),
                          stdout=subprocess.PIPE, text=True, check=True).stdout


def is_small(scenario: Keys) -> bool:
    states = re.search(r"Exact chain: (?:at least )?([\d,]+) state", losslab(scenario, "check"))
    return states is not None and int(states[1].replace(",", "")) <= MOST_STATES


def find_errors(scenario: Keys, methods: Sequence[str]) -> Errors:
    output = losslab(scenario, "solve", "--exact", "--method", ",".join(methods), "--threads", "1",
                     "--format", "csv")
    errors = Errors()
    for row in csv.DictReader(io.StringIO(output)):
        if (row["measure"].endswith("call_congestion") and "approximate" in row["note"]
                and float(row["exact"]) > LEAST_CONGESTION):
            method, error = row["method"], float(row["analytic"]) / float(row["exact"]) - 1
            # The row of all calls comes last. With one class there is none, nor any need for it.
            errors.overall[method] = error
            if row["measure"] == "call_congestion":
                errors.worst[method] = max(errors.worst.get(method, 0), error, key=abs)
    return errors


def sample(draw: Draw, methods: Sequence[str], count: int) -> list[Errors]:
    """The errors on the first systems that are small, and that no method solves exactly."""
    found: list[Errors] = []
    random = Random(1)
    while len(found) < count:
        scenario = draw(random)
        errors = find_errors(scenario, methods) if is_small(scenario) else Errors()
        if len(errors.worst) == len(methods):
            found.append(errors)
    return found


def percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):,g}%"


def spread(found: list[Errors], method: str) -> list[str]:
    """The median, the 90th percentile and the largest."""
    sizes = sorted(abs(errors.worst[method]) for errors in found)
    return [percent(size) for size in (statistics.median(sizes),
                                       sizes[math.ceil(0.9 * len(sizes)) - 1], sizes[-1])]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def traffic(random: Random, units: int, widths: Sequence[int]) -> list[Keys]:
    """Classes that together offer 50% to 100% of the units."""
    return [{"bandwidth": width, "load": random.uniform(0.5, 1) * units / width / len(widths)}
            for width in widths]


def mixed_link(random: Random, keys: Keys, compresses: bool = False) -> Keys:
    capacity = random.randint(20, 60)
    classes = [{**each, **keys} for each in traffic(random, capacity, [1, random.randint(2, 5)])]
    for each in classes:
        if "max_calls" in keys:
            each["max_calls"] = math.ceil(keys["max_calls"] * each["load"])
        if compresses:
            each["kind"] = "elastic"
    if not compresses:
        classes[0]["reservation"] = classes[1]["bandwidth"] - 1
    return {"link": {"capacity": capacity, "limit": capacity + compresses * capacity // 5},
            "classes": classes}


def redials(random: Random, delay: float) -> Keys:
    capacity = random.randint(5, 40)
    (calls,) = traffic(random, capacity, [1])
    calls["redial"] = {"probability": random.uniform(0.3, 0.8), "delay": delay}
    return {"link": {"capacity": capacity}, "classes": [calls]}


def link_group(random: Random, routing: str) -> Keys:
    capacity, count = random.randint(5, 10), random.randint(2, 3)
    classes = traffic(random, capacity * count, [1, random.randint(2, 3)])
    return {"link": {"capacity": capacity, "count": count},
            "classes": [{**each, "routing": routing} for each in classes]}


def network(capacities: dict[str, int], classes: list[Keys]) -> Keys:
    return {"links": [{"name": name, "capacity": size} for name, size in capacities.items()],
            "classes": classes}


def overflow(random: Random, widths: Sequence[int], largest: int) -> Keys:
    sizes = {name: random.randint(4, largest) for name in "ABS"}
    return network(sizes, [{**each, "route": [name], "alternatives": [{"route": ["S"]}]}
                           for name in "AB"
                           for each in traffic(random, sizes[name] + sizes["S"] // 2, widths)])


def triangle(random: Random, reservation: int) -> Keys:
    capacity = random.randint(4, 7)
    return network(dict.fromkeys("ABC", capacity), [
        {**traffic(random, capacity, [1])[0], "route": [direct],
         "alternatives": [{"route": list(others), "reservation": reservation}]}
        for direct, others in (("A", "BC"), ("B", "CA"), ("C", "AB"))])


BATCHES = {"batch": {"kind": "geometric", "mean": 2}}
FAMILIES: list[tuple[str, Draw, list[str]]] = [
    ("Batches, reservation", partial(mixed_link, keys=BATCHES), ["recursion"]),
    ("Batches, compression", partial(mixed_link, keys=BATCHES, compresses=True), ["recursion"]),
    ("Pascal, reservation", partial(mixed_link, keys={"peakedness": 2}), ["recursion"]),
    ("`max_calls`, compression", partial(mixed_link, keys={"max_calls": 1.5}, compresses=True),
     ["recursion"]),
    ("Redials after 5 holding times", partial(redials, delay=5), ["extended-erlang"]),
    ("Redials after 0.1 holding times", partial(redials, delay=0.1), ["extended-erlang"]),
    *((f"Group, `{routing}`", partial(link_group, routing=routing), ["limited-availability"])
      for routing in ("random", "in-order", "least-free", "most-free")),
    ("Overflow, one bandwidth", partial(overflow, widths=[1], largest=14),
     ["equivalent-random", "hayward", "reduced-load"]),
    ("Overflow, two bandwidths", partial(overflow, widths=[1, 2], largest=6),
     ["hayward", "reduced-load"]),
    ("Triangle", partial(triangle, reservation=0), ["reduced-load"]),
    ("Triangle, reservation 1", partial(triangle, reservation=1), ["reduced-load"]),
]


def print_models(count: int) -> None:
    print_heading("Systems", "Method", "Median", "90th percentile", "Largest", "Too low in",
                  "All calls: median")
    for name, draw, methods in FAMILIES:
        found = sample(draw, methods, count)
        for method in methods:
            too_low = statistics.mean(errors.worst[method] < 0 for errors in found)
            overall = statistics.median(abs(errors.overall[method]) for errors in found)
            print_row(name, f"`{method}`", *spread(found, method), f"{too_low:.0%}",
                      percent(overall))


def classic_class(random: Random, capacity: int, widest: int, compresses: bool) -> Keys:
    """Holding times span one decade, and loads two."""
    width = random.randint(1, widest)
    load = 10 ** random.uniform(-1, 1) * capacity / width / 3
    keys: Keys = {"bandwidth": width, "holding": 10 ** random.uniform(-0.5, 0.5)}
    keys |= random.choice([{"load": load}, {"load": load},
                           {"sources": random.randint(1, capacity), "idle_load": load}])
    if compresses:
        keys["kind"] = random.choice(["elastic", "adaptive"])
    if random.random() < 1 / 3:
        keys["reservation"] = random.randint(0, widest)
    if width > 1 and random.random() < 1 / 3:
        mode = {"bandwidth": random.randint((width + 1) // 2, width - 1)}
        above = random.randint(1, capacity - 1)
        keys |= random.choice([{"retries": [mode]}, {"thresholds": [{**mode, "above": above}]}])
    return keys


def classic_link(random: Random, largest: int, classes: int, widest: int) -> Keys:
    capacity = random.randint(max(largest // 3, 2 * widest), largest)
    extra = random.choice([0, random.randint(1, capacity // 2)])
    return {"link": {"capacity": capacity, "limit": capacity + extra},
            "classes": [classic_class(random, capacity, widest, extra > 0)
                        for _ in range(random.randint(2, classes))]}


def print_reference_cases(methods: Sequence[str]) -> None:
    with open(REFERENCE / "expected.csv", encoding="utf-8") as file:
        exact = {(row["case"], row["subject"], row["measure"]): float(row["exact"])
                 for row in csv.DictReader(file)
                 if row["measure"] in ("call_congestion", "time_congestion", "utilization")}
    print_heading("Cases", *(f"`{method}`" for method in methods))
    for family in REFERENCE_FAMILIES:
        worst: dict[str, float] = defaultdict(float)
        for path in REFERENCE.glob(f"{family}.cfg"):
            output = measure([LOSSLAB, "solve", path, "--method", ",".join(methods), "--format",
                              "csv"]).output
            for row in csv.DictReader(io.StringIO(output)):
                truth = exact.get((path.stem, row["subject"], row["measure"]))
                if truth and "approximate" in row["note"]:
                    error = abs(float(row["analytic"]) / truth - 1)
                    worst[row["method"]] = max(worst[row["method"]], error)
        print_row(f"`{family}`", *(percent(worst[method]) if method in worst else "exact"
                                   for method in methods))


def print_refined(count: int) -> None:
    methods = ["recursion", "refined"]
    print_reference_cases(methods)
    print()
    print_heading("Units, classes and bandwidth, at most", *(f"`{method}`" for method in methods),
                  "`refined` is closer in")
    for largest, classes, widest in (120, 3, 4), (100, 4, 12), (30, 4, 12):
        found = sample(partial(classic_link, largest=largest, classes=classes, widest=widest),
                       methods, count)
        closer = statistics.mean(abs(errors.worst["refined"]) < abs(errors.worst["recursion"])
                                 for errors in found)
        print_row(f"{largest}, {classes}, {widest}",
                  *(" / ".join(spread(found, method)) for method in methods), f"{closer:.0%}")


def main() -> None:
    tables = {"models": print_models, "refined": print_refined}
    if len(sys.argv) < 2 or sys.argv[1] not in tables:
        sys.exit(__doc__)
    tables[sys.argv[1]](int(sys.argv[2]) if len(sys.argv) > 2 else SYSTEMS)


if __name__ == "__main__":
    main()
