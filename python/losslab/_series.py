"""From any command's frame to what a figure shows: panels, series, and their marks."""
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy
import pandas

from ._answer import Answer, answer_of
from ._errors import LosslabWarning

MOST_PANELS = 12
MOST_SERIES = 8
MOST_NAMED = 30
MARKS = ["line", "simulated", "low", "high", "exact", "bound"]
# The columns that commands give. Any other is an axis of the sweep, or the user's own.
ANSWER_COLUMNS = {"point", "subject", "measure", "simulated", "ci_low", "ci_high", "analytic",
                  "method", "exact", "relative_error", "note", "change", "change_low",
                  "change_high"}
SCORE_COLUMNS = {"point", "subject", "measure", "method", "value", "truth", "truth_source",
                 "relative_error", "file"}
# From leave_out() up through choose() and plot(), to the user's own line.
USERS_LEVEL = 4


@dataclass
class Drawing:
    """`marks` has the columns subject, method and MARKS; choose() adds panel, series and x."""
    marks: pandas.DataFrame
    axes: pandas.DataFrame  # with the same rows
    y_label: str
    x_label: str = ""
    title: str = ""
    is_linear: bool = False
    shows_errors: bool = False
    is_side_by_side: bool = False  # so no line joins the marks


def label_of(answer: Optional[Answer], name: str) -> str:
    return (answer.label(name) if answer else None) or name.replace("_", " ")


def marks_of(frame: pandas.DataFrame, **columns: Any) -> pandas.DataFrame:
    marks = pandas.DataFrame(columns, index=frame.index, columns=["subject", "method", *MARKS])
    marks["subject"] = marks["subject"].fillna("").astype(str)
    return marks.astype(dict.fromkeys(MARKS, float))


def find_bounds(marks: pandas.DataFrame) -> None:
    """Where a simulation saw nothing, only the top of its interval means anything."""
    marks["bound"] = marks["high"].where((marks["simulated"] == 0) & (marks["high"] > 0))
    marks.loc[marks["bound"].notna(), ["simulated", "low", "high"]] = numpy.nan


def others(frame: pandas.DataFrame, known: set[str]) -> pandas.DataFrame:
    return frame[[name for name in frame if name not in known]]


def of_measure(frame: pandas.DataFrame, measure: Optional[str]) -> tuple[pandas.DataFrame, str]:
    measures = list(frame["measure"].unique())
    if measure is None:
        measure = "call_congestion" if "call_congestion" in measures else measures[0]
    if measure not in measures:
        raise ValueError(f"the frame has no {measure!r}; it has {', '.join(measures)}")
    return frame[frame["measure"] == measure], measure


def methods_of(frame: pandas.DataFrame) -> list[str]:
    """Each row's method, and whether it is exact."""
    method = frame["method"].fillna("").astype(str)
    is_approximate = frame["note"].fillna("").astype(str).str.startswith("approximate")
    exactness = {name: " (approximate)" if rows.all() else " (some approx.)" if rows.any()
                 else " (exact)"
                 for name, rows in is_approximate[frame["analytic"].notna()].groupby(method)}
    return [name + exactness.get(name, "") for name in method]


def of_results(frame: pandas.DataFrame, measure: Optional[str], answer: Optional[Answer]
               ) -> Drawing:
    frame, measure = of_measure(frame, measure)
    marks = marks_of(frame, subject=frame["subject"], method=methods_of(frame),
                     line=frame["analytic"], exact=frame["exact"], simulated=frame["simulated"],
                     low=frame["ci_low"], high=frame["ci_high"])
    find_bounds(marks)
    return Drawing(marks, others(frame, ANSWER_COLUMNS), label_of(answer, measure))


def of_changes(frame: pandas.DataFrame, measure: Optional[str], answer: Optional[Answer]
               ) -> Drawing:
    if "change" not in frame:
        raise ValueError("the frame has no changes; run with a baseline")
    frame, measure = of_measure(frame, measure)
    marks = marks_of(frame, subject=frame["subject"], method=frame["method"].fillna(""),
                     simulated=frame["change"], low=frame["change_low"], high=frame["change_high"])
    return Drawing(marks, others(frame, ANSWER_COLUMNS), f"{label_of(answer, measure)}: change",
                   is_linear=True)


def of_occupancy(frame: pandas.DataFrame) -> Drawing:
    marks = marks_of(frame, method=methods_of(frame), line=frame["analytic"],
                     simulated=frame["simulated"], exact=frame["exact"])
    return Drawing(marks, others(frame, ANSWER_COLUMNS), "Probability", is_linear=True)


def of_score(frame: pandas.DataFrame, measure: Optional[str], answer: Optional[Answer]) -> Drawing:
    """A score's CSV lacks the axes and the truth's interval, but its JSON has them."""
    frame, measure = of_measure(frame, measure)
    is_exact = frame["truth_source"] == "exact"
    marks = marks_of(frame, subject=frame["subject"], method=frame["method"], line=frame["value"],
                     exact=frame["truth"].where(is_exact), simulated=frame["truth"].mask(is_exact))
    drawing = Drawing(marks, others(frame, SCORE_COLUMNS), label_of(answer, measure),
                      shows_errors=True)
    if "file" in frame:  # a search, with a scenario in each row
        marks["subject"] = [f"{row + 1}: {name}" for row, name in frame["subject"].items()]
        drawing.axes = drawing.axes[[]]
    elif answer:
        labels = {point["point"]: point["axes"] for point in answer.document["points"]}
        axes = pandas.DataFrame([labels[point] for point in frame["point"]], index=frame.index)
        drawing.axes = axes.join(others(drawing.axes, set(axes)))
        ends = {(row["point"], row["subject"]): (row["ci_low"], row["ci_high"])
                for row in answer.document["rows"] if row["measure"] == measure}
        marks[["low", "high"]] = numpy.array(
            [ends.get(key, (None, None)) for key in zip(frame["point"], frame["subject"])], float)
        find_bounds(marks)
    elif frame["point"].nunique() > 1:
        drawing.axes = frame[["point"]].join(drawing.axes)
    return drawing


def of_sizing(frame: pandas.DataFrame) -> Drawing:
    marks = marks_of(frame, subject=frame["key"], method="Answer", line=frame["value"])
    keys = frame["key"].unique()
    return Drawing(marks, others(frame, {"point", "key", "value"}),
                   keys[0] if len(keys) == 1 else "Value", is_linear=True)


def read(frame: pandas.DataFrame, measure: Optional[str], answer: Optional[Answer]) -> Drawing:
    columns = set(frame)
    if columns >= {"subject", "measure", "simulated", "ci_low", "ci_high", "analytic", "method",
                   "exact", "note"}:
        return of_results(frame, measure, answer)
    if columns >= SCORE_COLUMNS - {"file", "relative_error"}:
        return of_score(frame, measure, answer)
    if columns >= {"occupancy", "simulated", "analytic", "method", "exact", "note"}:
        return of_occupancy(frame)
    if columns >= {"point", "key", "value"}:
        return of_sizing(frame)
    raise ValueError("plot needs the columns that run, solve, score, size or occupancy gives")


def leave_out(marks: pandas.DataFrame, column: str, most: int, what: str) -> pandas.DataFrame:
    highest = marks[MARKS].max(axis=1).groupby(marks[column]).max()
    if len(highest) <= most:
        return marks
    warnings.warn(f"only the {most} highest of {len(highest)} {what} are drawn; select rows to "
                  "choose others", LosslabWarning, stacklevel=USERS_LEVEL)
    return marks[marks[column].isin(highest.fillna(-numpy.inf).nlargest(most).index)]


def name_series(marks: pandas.DataFrame, axes: pandas.DataFrame, answer: Optional[Answer]) -> None:
    """By the sweep's other axes, and by as many of the user's columns as tell the rows apart."""
    marks["series"] = ""
    for name in axes:
        has_repeats = marks.duplicated(["panel", "series", "x", "method"]).any()
        is_axis = answer is not None and answer.label(str(name)) is not None
        if (has_repeats or is_axis) and axes[name].nunique(dropna=False) > 1:
            marks["series"] = [f"{series}{', ' if series else ''}{name} = {value}"
                               for series, value in zip(marks["series"], axes[name])]
    if marks.duplicated(["panel", "series", "x", "method"]).any():
        raise ValueError("several rows would be drawn at the same place; add a column that tells "
                         "them apart, as in frame.assign(policy=...)")


def choose(frame: pandas.DataFrame, measure: Optional[str],
           subject: Union[None, str, Sequence[str]], x: Optional[str], change: bool) -> Drawing:
    if frame.empty:
        raise ValueError("the frame has no rows to draw")
    answer = answer_of(frame)
    drawing = (of_changes if change else read)(frame.reset_index(drop=True), measure, answer)
    drawing.title = answer.heading if answer else ""
    marks, axes = drawing.marks, drawing.axes
    if subject is not None:
        wanted = [subject] if isinstance(subject, str) else list(subject)
        for name in set(wanted) - set(marks["subject"]):
            raise ValueError(f"the frame has no subject {name!r} with this measure")
        marks = marks[marks["subject"].isin(wanted)].copy()
        axes = axes.loc[marks.index]
    if x is None:
        has_repeats = marks.duplicated(["subject", "method"]).any()
        varying = [name for name in axes if axes[name].nunique() > 1 and has_repeats]
        x = varying[0] if varying else "subject"
    if x == "subject":
        marks["panel"], marks["x"], drawing.is_side_by_side = "", marks["subject"], True
    elif x in axes:
        marks["panel"], marks["x"] = marks["subject"], axes[x]
        drawing.x_label = "Occupancy (bandwidth units)" if x == "occupancy" else label_of(answer, x)
    else:
        raise ValueError(f"x cannot be {x!r}; choose from {['subject', *axes]}")
    name_series(marks, others(axes, {x}), answer)
    marks = leave_out(marks, "subject", MOST_NAMED if x == "subject" else MOST_PANELS, "subjects")
    marks = leave_out(marks, "series", MOST_SERIES, "series")
    drawing.marks = leave_out(marks, "method", MOST_SERIES, "methods")
    if drawing.marks[MARKS].isna().all(axis=None):
        raise ValueError("these rows have no values to draw; their notes say why")
    return drawing
