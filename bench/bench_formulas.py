"""The formulas on large systems, in CPU seconds of whole commands."""
import json
import tempfile
from pathlib import Path
from typing import Any

from measure import LOSSLAB, Goals, measure_memory

Keys = dict[str, Any]

UNITS = 100_000
COLUMNS, ROWS = 20, 10
MOST_MEBIBYTES = 2048


def two_classes(**keys: Any) -> list[Keys]:
    return [{"bandwidth": 1, "load": UNITS / 2, **keys}, {"bandwidth": 5, "load": UNITS / 10}]


def one_link(**keys: Any) -> Keys:
    return {"link": {"capacity": UNITS}, "classes": two_classes(**keys)}


OVERFLOW = {"links": [{"name": name, "capacity": UNITS} for name in "ABS"],
            "classes": [{"bandwidth": 1, "load": 1.5 * UNITS, "route": [name],
                         "alternatives": [{"route": ["S"]}]} for name in "AB"]}
LARGE_LINKS = [
    ("max_calls", "product-form", one_link(max_calls=UNITS // 2)),
    ("batches of 20", "product-form", one_link(batch={"kind": "fixed", "mean": 20})),
    ("Pascal with reservation", "recursion", one_link(peakedness=3, reservation=4)),
    ("redials", "extended-erlang", one_link(redial={"probability": 0.9, "delay": 5})),
    ("1,000 links", "limited-availability",
     {"link": {"capacity": UNITS // 1000, "count": 1000}, "classes": two_classes()}),
    *(("overflow", method, OVERFLOW)
      for method in ("hayward", "equivalent-random", "reduced-load"))]


def grid_path(start: tuple[int, int], end: tuple[int, int], turn: int) -> list[str]:
    """Along the first row to the column `turn`, then up or down, and along the last row."""
    def between(one: int, other: int) -> range:
        return range(min(one, other), max(one, other))
    return ([f"h{x}_{start[1]}" for x in between(start[0], turn)]
            + [f"v{turn}_{y}" for y in between(start[1], end[1])]
            + [f"h{x}_{end[1]}" for x in between(turn, end[0])])


def grid() -> Keys:
    """A class for each pair of nodes, with three paths. Along a row or column they coincide."""
    nodes = [(x, y) for x in range(COLUMNS) for y in range(ROWS)]
    classes = []
    for place, start in enumerate(nodes):
        for end in nodes[place + 1:]:
            first, *others = (grid_path(start, end, turn)
                              for turn in (start[0], end[0], (start[0] + end[0]) // 2))
            classes.append({"bandwidth": 1, "load": 0.12, "route": first,
                            "alternatives": [{"route": path} for path in others]})
    names = sorted({f"{way}{x}_{y}" for way in "hv" for x, y in nodes})
    return {"links": [{"name": name, "capacity": 100} for name in names], "classes": classes}


def solve(scenario: Keys, method: str) -> tuple[float, float]:
    """The seconds and the MiB."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.json"
        path.write_text(json.dumps(scenario), encoding="utf-8")
        usage, peak = measure_memory([LOSSLAB, "solve", path, "--method", method, "--threads", 1])
    return usage.cpu, peak


def main() -> None:
    goals = Goals("Formulas")
    for name, method, scenario in LARGE_LINKS:
        goals.show(f"{UNITS:,} units, {name}: {method}", solve(scenario, method)[0], "s")
    seconds, peak = solve(grid(), "reduced-load")
    goals.show(f"{COLUMNS * ROWS} nodes with three paths: reduced-load", seconds, "s")
    goals.at_most("  its memory", peak, MOST_MEBIBYTES, "MiB")
    goals.finish()


if __name__ == "__main__":
    main()
