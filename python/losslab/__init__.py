"""Simulation and analysis of multirate loss systems.

    >>> import losslab
    >>> frame = losslab.solve({"link": {"capacity": 10},
    ...                        "classes": [{"name": "a", "bandwidth": 1, "load": 7}]})

`run`, `solve`, `score`, `size` and `check` are the program's commands. Each takes a scenario, as a
path or as a dict with the file's keys, and the command's options as keywords. Each returns the
command's CSV as a pandas DataFrame.
"""
from ._commands import check, run, score, size, solve
from ._core import version as __version__
from ._details import details, occupancy, replications, report
from ._errors import LosslabWarning, ScenarioError
from ._plot import plot

__all__ = ["LosslabWarning", "ScenarioError", "__version__", "check", "details", "occupancy",
           "plot", "replications", "report", "run", "score", "size", "solve"]
