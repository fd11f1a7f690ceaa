"""What the benchmarks share: timing a command, and printing figures beside their goals."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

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
    megabytes: float
    output: str


def measure(command: Command, environment: Optional[dict[str, str]] = None) -> Usage:
    """Runs a command once. GNU time gives its peak memory: a child of Python inherits Python's."""
    with tempfile.NamedTemporaryFile("r") as memory:
        before = os.times()
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", memory.name, *map(str, command)],
            env={**os.environ, **(environment or {})}, capture_output=True, text=True)
        wall = time.perf_counter() - start
        after = os.times()
        if done.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        cpu = (after.children_user + after.children_system
               - before.children_user - before.children_system)
        return Usage(cpu, wall, int(memory.read()) / 1024, done.stdout)


def median_cpu(commands: Sequence[Command], rounds: int = 3) -> list[float]:
    """Each command's median CPU seconds. They take turns, so that drift touches all alike."""
    times = [[measure(command).cpu for command in commands] for _ in range(rounds)]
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
