"""What an answer holds beyond the rows of its CSV."""
import json
from collections.abc import Iterator
from typing import Any

import numpy
import pandas

from ._answer import KEY, Answer, answer_of


def required_answer(frame: pandas.DataFrame, *commands: str) -> Answer:
    answer = answer_of(frame)
    if answer is None:
        raise ValueError("this frame is not one call's answer; pass what losslab returned, or a "
                         "selection of its rows")
    if commands and str(answer) not in commands:
        raise ValueError(f"this needs a frame from {' or '.join(commands)}, not from {answer}")
    return answer


def report(frame: pandas.DataFrame, format: str = "table") -> str:
    """What the command prints as "table", "csv", "json" or "latex": always its whole answer."""
    answer = required_answer(frame)
    text = answer.text(format)
    if text is None:
        raise ValueError(f"{answer} has no format {format!r}")
    return text


def details(frame: pandas.DataFrame) -> dict[str, Any]:
    """The command's JSON: a score's rankings, a sizing's verdicts, a run's settings and more."""
    document: dict[str, Any] = json.loads(report(frame, "json"))
    return document


def points_of(frame: pandas.DataFrame, answer: Answer) -> Iterator[dict[str, Any]]:
    wanted = set(frame["point"])
    return (point for point in answer.document["points"] if point["point"] in wanted)


def joined(parts: list[pandas.DataFrame], frame: pandas.DataFrame, answer: Answer
           ) -> pandas.DataFrame:
    """The parts, with the frame's own columns for the axes."""
    axes = [name for name in answer.document["points"][0]["axes"] if name in frame]
    whole = pandas.concat(parts, ignore_index=True).merge(
        frame[["point", *axes]].drop_duplicates("point"), on="point", suffixes=("", " (axis)"))
    whole.attrs[KEY] = answer
    return whole


def occupancy(frame: pandas.DataFrame) -> pandas.DataFrame:
    """The share of time with 0, 1, 2, ... units in use, at each of the frame's points.

    The columns are point, occupancy, simulated, analytic, method, exact and note, then the axes.
    """
    answer = required_answer(frame, "run", "solve")
    parts = []
    for point in points_of(frame, answer):
        shares = point["occupancy"]
        only = {**(point["formula"] or {}), "occupancy": shares["analytic"]}
        for formula in point.get("formulas", [only]):
            known = {"simulated": shares["simulated"], "analytic": formula["occupancy"],
                     "exact": shares["exact"]}
            size = max(len(values or ()) for values in known.values())
            part = pandas.DataFrame({name: numpy.array(values or [None] * size, dtype=float)
                                     for name, values in known.items()})
            part.insert(0, "point", point["point"])
            part.insert(1, "occupancy", numpy.arange(size))
            part.insert(4, "method", formula.get("method", numpy.nan))
            is_approximate = formula["occupancy"] and not formula["is_exact"]
            part["note"] = "approximate" if is_approximate else numpy.nan
            parts += [part] if size else []
    if not parts:
        raise ValueError("these points have no occupancy distribution; it is kept for one link, "
                         'unless format="csv" was given or the sweep is very large')
    return joined(parts, frame, answer)


def replications(frame: pandas.DataFrame) -> pandas.DataFrame:
    """Each replication's value, for each of the frame's rows that was measured directly.

    The columns are point, subject, measure, replication, value and weight, and then the axes.
    `simulated` is the mean of the values under these weights.
    """
    answer = required_answer(frame, "run")
    wanted = set(zip(frame["point"], frame["subject"], frame["measure"]))
    found: list[tuple[Any, ...]] = []
    for point in points_of(frame, answer):
        for row in point["rows"]:
            key = point["point"], row["subject"], row["measure"]
            if key in wanted:
                wanted.remove(key)  # several methods repeat a row
                pairs = zip(row.get("replications", ()), row.get("weights", ()))
                found += [(*key, number, *pair) for number, pair in enumerate(pairs, 1)]
    if not found:
        raise ValueError('these rows have no replications; format="csv" drops them')
    part = pandas.DataFrame(found, columns=["point", "subject", "measure", "replication", "value",
                                            "weight"]).astype({"value": float, "weight": float})
    return joined([part], frame, answer)
