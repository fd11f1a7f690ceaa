"""What the benchmarks share: timing a command, and printing figures beside their goals."""
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, Sequence

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
BUILD = Path(os.environ.get("BUILD", ROOT / "build")).resolve()
LOSSLAB = BUILD / "losslab"
YARDSTICK = BUILD / "bench" / "yardstick"
REFERENCE = ROOT / "tests" / "data" / "reference"

Command = Sequence[object]


@dataclass
class Usage:
    cpu: float
    wall: float
    output: str


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Command, environment: Optional[dict[str, str]] = None) -> Usage:
    words = list(map(str, command))
    cpu, start = children_cpu(), time.perf_counter()
    done = subprocess.run(words, env={**os.environ, **(environment or {})}, capture_output=True,
                          text=True)
    usage = Usage(children_cpu() - cpu, time.perf_counter() - start, done.stdout)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    return usage


def measure_memory(command: Command) -> tuple[Usage, float]:
    """Adds the peak in MiB, from GNU time: a child of Python would report Python's own.

    The wrapper takes milliseconds, so short commands are timed without it.
    """
    with tempfile.NamedTemporaryFile("r") as peak:
        usage = measure(["/usr/bin/time", "-f", "%M", "-o", peak.name, *command])
        return usage, int(peak.read()) / 1024


def median_seconds(commands: Sequence[Command], rounds: int = 3,
                   clock: Callable[[Usage], float] = lambda usage: usage.cpu) -> list[float]:
    """Each command's median time. They take turns, so that drift touches all alike."""
    times = [[clock(measure(command)) for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


class Goals:
    """Prints figures, and remembers whether any missed its goal."""

    def __init__(self, title: str) -> None:
        print(f"\n{title}")
        self.missed = 0

    def show(self, what: str, value: float, unit: str = "", verdict: str = "") -> None:
        print(f"  {what:<62}{value:>10.3g} {unit:<8}{verdict}".rstrip(), flush=True)

    def at_least(self, what: str, value: float, goal: float, unit: str = "x") -> None:
        self._judge(what, value, unit, f">= {goal:g}", value >= goal)

    def at_most(self, what: str, value: float, goal: float, unit: str = "x") -> None:
        self._judge(what, value, unit, f"<= {goal:g}", value <= goal)

    def _judge(self, what: str, value: float, unit: str, goal: str, met: bool) -> None:
        self.missed += not met
        self.show(what, value, unit, f"goal {goal}: {'met' if met else 'MISSED'}")

    def finish(self) -> None:
        sys.exit(1 if self.missed else 0)
