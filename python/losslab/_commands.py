"""The program's commands, as functions."""
import json
import math
from collections.abc import Mapping
from typing import Any, Callable, Optional, SupportsFloat, Union

import pandas

from . import _core
from ._answer import frame_of
from ._errors import ScenarioError
from ._inputs import Scenario, as_bytes, option_words, scenario_source
from ._watcher import Progress, Watcher

Approximation = Callable[[dict[str, Any]], Mapping[tuple[str, str], Optional[SupportsFloat]]]

ERRORS = {"input": ScenarioError, "memory": MemoryError, "other": RuntimeError}


def ask(command: str, scenario: Scenario, progress: Progress, options: Mapping[str, Any],
        functions: tuple[tuple[bytes, "_core.Function"], ...] = ()) -> pandas.DataFrame:
    source, is_path = scenario_source(scenario)
    words = tuple(map(as_bytes, option_words(options)))
    watcher = Watcher(progress)
    try:
        held, fault, errors = _core.ask(command, source, is_path, words, functions, watcher)
    finally:
        watcher.show("")
    if held is None:
        raise ERRORS[fault](errors.rstrip("\n"))
    if errors:  # that left the rest of the answer standing
        watcher.warn(errors.rstrip("\n"))
    return frame_of(command, held)


def run(scenario: Scenario, *, progress: Progress = None, **options: Any) -> pandas.DataFrame:
    """Simulates every point, and gives the formula's value beside each result.

    The scenario is a path, or a dict with a file's keys. The options are those of
    `losslab run --help`, as in set={"link.capacity": 90}, exact=True, calls=10**6.

    A terminal or a notebook shows a progress bar. `progress` may be True or False to choose, or a
    function that is given the share that is done. Ctrl-C stops the work.
    """
    return ask("run", scenario, progress, options)


def solve(scenario: Scenario, *, progress: Progress = None, **options: Any) -> pandas.DataFrame:
    """Computes every point by formula, and with exact=True by the Markov chain too.

    The options are those of `losslab solve --help`. The other arguments are as for run().
    """
    return ask("solve", scenario, progress, options)


def score(scenario: Scenario, *functions: Union[Approximation, Mapping[str, Approximation]],
          progress: Progress = None, **options: Any) -> pandas.DataFrame:
    """Sets your functions and the built-in methods beside the truth.

    A function is given one point's scenario, as a dict with every default filled in. It returns
    {(subject, measure): value}. Its rows carry its own name, or its key in a dict of functions.

    search=True, range={"link.capacity": (20, 60)} looks for where it is worst. The options are
    those of `losslab score --help`. The other arguments are as for run().
    """
    named: list[tuple[str, Approximation]] = []
    for entry in functions:
        if isinstance(entry, Mapping):
            named += [(str(name), function) for name, function in entry.items()]
        else:
            name = getattr(entry, "__name__", "")
            named.append((name if name.isidentifier() else "function", entry))
    return ask("score", scenario, progress, options,
               tuple((as_bytes(name), as_entrant(name, function)) for name, function in named))


def size(scenario: Scenario, *, progress: Progress = None, **options: Any) -> pandas.DataFrame:
    """Finds the capacity, traffic or reservations that meet blocking targets.

    The options are those of `losslab size --help`, as in target=0.01, for_="load". The other
    arguments are as for run().
    """
    return ask("size", scenario, progress, options)


def check(scenario: Scenario, **options: Any) -> pandas.DataFrame:
    """Raises ScenarioError unless the scenario is valid, and else says what it holds."""
    return ask("check", scenario, None, options)


def as_entrant(name: str, function: Approximation) -> "_core.Function":
    if not callable(function):
        raise ScenarioError(f"score takes functions, and {function!r:.80} is not one; "
                            "give a file as values=, and a built-in method as method=")

    def answer(scenario_json: str) -> list[tuple[bytes, bytes, float]]:
        values = function(json.loads(scenario_json))
        if not hasattr(values, "items"):
            raise ScenarioError(f"{name} returned {values!r:.80}; return a dict of "
                                "{(subject, measure): value}, or {} to leave a point out")
        return [as_row(name, key, value) for key, value in values.items()]

    return answer


def as_row(name: str, key: object, value: object) -> tuple[bytes, bytes, float]:
    if not (isinstance(key, tuple) and len(key) == 2 and all(isinstance(k, str) for k in key)):
        raise ScenarioError(f"{name} returned the key {key!r:.80}; "
                            'write a pair such as ("voice", "call_congestion")')
    if value is not None and (not isinstance(value, SupportsFloat) or
                              isinstance(value, (str, complex)) or getattr(value, "shape", None)):
        raise ScenarioError(f"{name} returned {value!r:.80} for {key}; return a real number")
    return as_bytes(key[0]), as_bytes(key[1]), math.nan if value is None else float(value)
