"""Figures by matplotlib, with the marks that the program's own figures have."""
from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy
import pandas

from ._series import MARKS, MOST_NAMED, Drawing, choose

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# As in src/figures/marks.c: Okabe and Ito's colours, with dashes and markers for grey print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9", "#777777")
DASHES = ((), (5, 2.5), (1, 2), (6, 2, 1, 2), (2.5, 2), (9, 2.5), (5, 2, 1, 2, 1, 2), (1, 4))
MARKERS = "os^Dvpos"
# The values span decades when the largest is this many times the smallest.
LOG_RATIO = 50
# In inches. A panel is as wide as a journal's column.
PANEL_WIDTH, PANEL_HEIGHT, ERRORS_HEIGHT, LINE_HEIGHT, LETTER_WIDTH = 3.5, 2.6, 1.5, 0.2, 0.075
MOST_COLUMNS = 3
# In points.
TYPE_SIZE, FILLED_SIZE, OPEN_SIZE = 9, 3.5, 7
# Of the room between two subjects.
SUBJECT_WIDTH = 0.8
ZERO_LINE = {"color": "#555555", "linewidth": 0.8}
# Users' names are no formulas, whatever `$` and `_` they hold.
AS_TEXT = {"parse_math": False, "usetex": False, "fontsize": TYPE_SIZE}


def wrapped(text: str, inches: float) -> str:
    return textwrap.fill(text, int(inches / LETTER_WIDTH), max_lines=3, placeholder="...")


def as_errors(marks: pandas.DataFrame) -> pandas.DataFrame:
    """In percent of the truth. A simulated truth stands at 0, so its bar shows what is noise."""
    truth = marks["exact"].fillna(marks["simulated"])
    truth = truth.where(truth > 0)
    errors = {mark: 100 * (marks[mark] - truth) / truth for mark in MARKS}
    return marks.assign(**errors).assign(exact=numpy.nan, bound=numpy.nan)


class Painter:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        marks = drawing.marks
        self.series = list(marks["series"].unique())
        self.methods = list(marks["method"][marks["line"].notna()].unique())
        is_numeric = pandas.api.types.is_numeric_dtype(marks["x"])
        self.names = [] if is_numeric else list(marks["x"].astype(str).unique())
        places = {name: place for place, name in enumerate(self.names)}
        self.marks = marks if is_numeric else marks.assign(x=marks["x"].astype(str).map(places))
        self.spacing = SUBJECT_WIDTH / len(self.series) if drawing.is_side_by_side else 0
        self.scale = min(1, max(0.3, math.sqrt(MOST_NAMED / marks["x"].nunique())))

    def line_style(self, series: int, method: int) -> dict[str, Any]:
        """Several formulas differ in dash, and in colour too unless the series need the colours."""
        dash = method if len(self.methods) > 1 or self.spacing else series
        return {"color": COLOURS[series if len(self.series) > 1 else method], "linewidth": 1.3,
                "linestyle": (0, DASHES[dash]) if dash else "-"}

    def marker_style(self, series: Optional[int], mark: str) -> dict[str, Any]:
        colour = "black" if series is None or len(self.series) == 1 else COLOURS[series]
        style = {"color": colour, "linestyle": "none", "marker": MARKERS[series or 0],
                 "markersize": FILLED_SIZE * self.scale}
        if mark == "exact":
            style.update(markersize=OPEN_SIZE * self.scale, markerfacecolor="none",
                         markeredgewidth=0.8 * self.scale)
        elif mark == "bound":
            style.update(marker=r"$\downarrow$", markersize=OPEN_SIZE, markeredgewidth=0.3)
        return style

    def draw_lines(self, axes: Any, rows: pandas.DataFrame, series: int) -> None:
        places = numpy.unique(rows["x"])
        for number, method in enumerate(self.methods):
            values = rows[rows["method"] == method].set_index("x")["line"].reindex(places)
            style = self.line_style(series, number)
            is_alone = values.notna() & values.shift(1).isna() & values.shift(-1).isna()
            if self.spacing:
                half = 0.45 * self.spacing
                for x, value in values.dropna().items():
                    axes.plot([x - half, x + half], [value, value], **style)
            else:
                axes.plot(places, values.to_numpy(), **style)
                if is_alone.any():
                    axes.plot(places[is_alone], values[is_alone].to_numpy(), "_", markersize=14,
                              color=style["color"])

    def draw_markers(self, axes: Any, rows: pandas.DataFrame, series: int) -> None:
        rows = rows.groupby("x", as_index=False)[MARKS].first()
        if rows["line"].isna().all() and not self.spacing:  # only to lead the eye
            axes.plot(rows["x"].to_numpy(), rows["exact"].fillna(rows["simulated"]).to_numpy(),
                      color=COLOURS[series], linewidth=0.5)
        if rows["high"].notna().any():
            axes.vlines(rows["x"], rows["low"], rows["high"], linewidth=0.8,
                        color=self.marker_style(series, "simulated")["color"])
        for mark in "exact", "simulated", "bound":
            if rows[mark].notna().any():
                axes.plot(rows["x"].to_numpy(), rows[mark].to_numpy(),
                          **self.marker_style(series, mark))

    def draw(self, axes: Any, marks: pandas.DataFrame, label: str, may_be_log: bool) -> None:
        for series, name in enumerate(self.series):
            rows = marks[marks["series"] == name]
            if self.spacing:
                shift = self.spacing * (series - (len(self.series) - 1) / 2)
                rows = rows.assign(x=rows["x"] + shift)
            self.draw_lines(axes, rows, series)
            self.draw_markers(axes, rows, series)
        values = marks[["line", "simulated", "exact", "bound"]].to_numpy()
        positive = values[values > 0]
        if may_be_log and positive.size and positive.max() >= LOG_RATIO * positive.min():
            axes.set_yscale("log")
            if (values == 0).any():
                label += "; zeros are not shown"
        elif self.spacing and positive.size and not (marks[MARKS] < 0).any(axis=None):
            axes.set_ylim(0, 1.1 * max(positive.max(), marks["high"].max()))
        axes.set_ylabel(wrapped(label, PANEL_HEIGHT - 0.3), **AS_TEXT)
        axes.grid(color="#e4e4e4", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.tick_params(which="both", direction="in", top=True, right=True, labelsize=TYPE_SIZE)

    def label_x(self, axes: Any) -> None:
        axes.set_xlabel(wrapped(self.drawing.x_label, PANEL_WIDTH - 0.7), **AS_TEXT)
        places = numpy.unique(self.marks["x"])
        if self.names:
            places = places[::math.ceil(len(places) / MOST_NAMED)]
            names = [textwrap.fill(self.names[place], 24) for place in places]
            is_crowded = len(names) * max(map(len, names)) * LETTER_WIDTH > PANEL_WIDTH - 1
            axes.set_xticks(places, names, rotation=90 * is_crowded, **AS_TEXT)
            axes.set_xlim(-0.5, len(self.names) - 0.5)
        elif places[0] > 0 and places[-1] >= LOG_RATIO * places[0] and \
                5 * numpy.median(places) < places[-1]:  # such as 1, 10, 100, 1000
            axes.set_xscale("log")
        elif (places % 1 == 0).all():
            axes.locator_params(axis="x", integer=True)

    def legend(self) -> list[tuple[str, dict[str, Any]]]:
        has_series = len(self.series) > 1
        has = self.marks[MARKS].notna().any()
        entries = []
        for series, name in enumerate(self.series if has_series else ()):
            markers = {"marker": MARKERS[series], "markersize": FILLED_SIZE}
            entries.append((name, {**(markers if has["simulated"] or has["exact"] else {}),
                                   **self.line_style(series, 0)}))
        for method, name in enumerate(self.methods):
            entries.append((name, {**self.line_style(0, method),
                                   **({"color": "black"} if has_series else {})}))
        meanings = {"simulated": "Simulation and interval" if has["high"] else "Simulation",
                    "exact": "Exact chain", "bound": "Upper bound (none seen)"}
        return entries + [(name, self.marker_style(None, mark))
                          for mark, name in meanings.items() if has[mark]]


def add_legend(figure: Figure, entries: list[tuple[str, dict[str, Any]]], width: float) -> float:
    """Returns its height in inches."""
    from matplotlib.lines import Line2D

    names = [wrapped(name, width - 0.7) for name, _ in entries]
    widest = 0.5 + LETTER_WIDTH * max(map(len, names))
    columns = max(1, min(len(names), int(width / widest)))
    # The names come afterwards, since matplotlib would drop one that starts with "_".
    legend = figure.legend([Line2D([], [], **style) for _, style in entries], [" "] * len(names),
                           loc="lower center", ncol=columns, frameon=False, handlelength=2.6,
                           fontsize=TYPE_SIZE, columnspacing=1.2)
    for text, name in zip(legend.get_texts(), names):
        text.set(text=name, **AS_TEXT)
    lines = math.ceil(len(names) / columns) + sum(name.count("\n") for name in names)
    return LINE_HEIGHT * (lines + 0.5)


def plot(frame: pandas.DataFrame, measure: Optional[str] = None, *,
         subject: Union[None, str, Sequence[str]] = None, x: Optional[str] = None,
         change: bool = False) -> Figure:
    """Draws the rows of a frame from run(), solve(), score(), size() or occupancy().

    The measure is call congestion unless you name another. A sweep gets a panel for each subject,
    with its first axis along x and a series for each value of the others. `x` may name another
    axis, or be "subject" for the subjects side by side. A score has its errors below its values.
    change=True draws a run's differences from its baseline.
    """
    from matplotlib import pyplot  # slow to load, so not before it is needed

    drawing = choose(frame, measure, subject, x, change)
    painter = Painter(drawing)
    panels = list(painter.marks.groupby("panel", sort=False))
    rows = math.ceil(len(panels) / MOST_COLUMNS)
    columns = math.ceil(len(panels) / rows)
    heights = ([PANEL_HEIGHT, ERRORS_HEIGHT] if drawing.shows_errors else [PANEL_HEIGHT]) * rows
    figure = pyplot.figure()
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for place, (name, marks) in enumerate(panels):
        row, column = place // columns * len(heights) // rows, place % columns
        axes = figure.add_subplot(grid[row, column])
        painter.draw(axes, marks, drawing.y_label, not drawing.is_linear)
        if name != drawing.y_label:
            axes.set_title(wrapped(name, PANEL_WIDTH - 0.7), **AS_TEXT)
        if change:
            axes.axhline(0, **ZERO_LINE)
        if drawing.shows_errors:
            axes.tick_params(labelbottom=False)
            axes = figure.add_subplot(grid[row + 1, column], sharex=axes)
            axes.axhline(0, **ZERO_LINE)
            painter.draw(axes, as_errors(marks), "Error (%)", False)
        painter.label_x(axes)
    width, title = PANEL_WIDTH * columns, wrapped(drawing.title, PANEL_WIDTH * columns - 0.2)
    if title:
        figure.suptitle(title, **AS_TEXT)
    legend_height = add_legend(figure, painter.legend(), width)
    height = sum(heights) + legend_height + LINE_HEIGHT * len(title.splitlines())
    figure.set_size_inches(width, height)
    figure.tight_layout(pad=0.6, rect=(0, legend_height / height, 1, 1))
    return figure
