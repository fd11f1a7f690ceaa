"""The exact chain against SciPy's iterative solvers, its memory, and the refined method's speed."""
import json
import os
import statistics
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import BUILD, LOSSLAB, REFERENCE, Goals, measure, measure_memory

# Idle threads of the BLAS would add to SciPy's CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy  # noqa: E402
import scipy.sparse  # noqa: E402
import scipy.sparse.linalg  # noqa: E402

LARGEST = "link-sharing-T140-p7"
LARGE = ("link-sharing-T120-p1", "link-reservation-T140-p7", "link-retry-T80-p1")
RESIDUAL = 1e-10

# 10,077,505 states, without a product form.
TEN_MILLION = """
link = { capacity = 240; limit = 364; };
classes = (
  { name = "a"; kind = "elastic"; bandwidth = 1; load = 56; },
  { name = "b"; kind = "elastic"; bandwidth = 2; load = 28; },
  { name = "c"; kind = "adaptive"; bandwidth = 4; load = 14; },
  { name = "d"; kind = "adaptive"; bandwidth = 10; load = 8; } );
"""

# Over a million states, which the rules make the chain find by walking.
WALKED_MILLION = """
link = { capacity = 202; };
classes = (
  { name = "a"; bandwidth = 1; load = 48; admit = "j >= 190 ? 0.5 : 1"; },
  { name = "b"; bandwidth = 2; load = 24; admit = "n >= 30 ? 0.8 : 1"; },
  { name = "c"; bandwidth = 4; load = 12; },
  { name = "d"; bandwidth = 10; load = 5; } );
"""


@dataclass
class Chain:
    equations: Any  # each state's balance over its rate of leaving: Jacobi's preconditioner
    guess: Any
    answer: Any


def read_chain(path: Path) -> Chain:
    """Reads what bench/exact_chain.c writes."""
    with path.open("rb") as file:
        states, transitions = numpy.fromfile(file, numpy.intc, 2)
        first = numpy.fromfile(file, numpy.intc, states + 1)
        source = numpy.fromfile(file, numpy.intc, transitions)
        rate, guess, answer = (numpy.fromfile(file, float, count)
                               for count in (transitions, states, states))
    inflow = scipy.sparse.csr_matrix((rate, source, first), shape=(states, states))
    stay = scipy.sparse.diags(1 / numpy.bincount(source, rate, states))
    return Chain((scipy.sparse.identity(states) - stay @ inflow).tocsr(), guess, answer)


def time_scipy(solver: str, chain: Chain, start: Any) -> tuple[float, float]:
    """CPU seconds to correct `start`, and the worst relative error that is left in a state."""
    solve = getattr(scipy.sparse.linalg, solver)
    # The keyword changed its name in SciPy 1.12.
    is_new = tuple(map(int, scipy.__version__.split(".")[:2])) >= (1, 12)
    tolerance = {"rtol" if is_new else "tol": RESIDUAL}
    began = time.process_time()
    correction, status = solve(chain.equations, -(chain.equations @ start), atol=0, **tolerance)
    seconds = time.process_time() - began
    law = (start + correction) / (start + correction).sum()
    if status != 0 or abs(law - chain.answer).sum() > 1e-7:
        raise SystemExit(f"SciPy's {solver} and the exact chain disagree")
    return seconds, abs(law / chain.answer - 1).max()


def compare_with_scipy(goals: Goals, folder: Path) -> None:
    command = [BUILD / "bench" / "exact_chain", REFERENCE / f"{LARGEST}.cfg", folder / "matrix"]
    measure(command)
    chain = read_chain(folder / "matrix")
    uniform = numpy.full(len(chain.answer), 1 / len(chain.answer))
    rounds = [(float(measure(command).output), *time_scipy("bicgstab", chain, uniform))
              for _ in range(5)]
    ours, fastest, error = (statistics.median(column) for column in zip(*rounds))
    goals.show(f"{LARGEST}, {len(chain.answer)} states: losslab", ours, "s")
    goals.show("SciPy's bicgstab", fastest, "s")
    goals.show("  its worst relative error in a state", error)
    for solver in ("gmres", "lgmres"):
        seconds = time_scipy(solver, chain, uniform)[0]
        goals.show(f"SciPy's {solver}", seconds, "s")
        fastest = min(fastest, seconds)
    goals.at_least("speed over the fastest of these", fastest / ours, 5)
    goals.show("speed over bicgstab when that is given losslab's first guess",
               time_scipy("bicgstab", chain, chain.guess)[0] / ours, "x")


def solve_large(goals: Goals, scenario: Path, text: str, millions: int, most_mib: int) -> None:
    scenario.write_text(text)
    usage, peak = measure_memory([LOSSLAB, "solve", scenario, "--exact", "--format", "json"])
    states = json.loads(usage.output)["points"][0]["exact_chain"]["states"]
    goals.at_least(f"{scenario.stem}: states", states / 1e6, millions, "million")
    goals.show(f"{scenario.stem}: time", usage.cpu, "s")
    goals.at_most(f"{scenario.stem}: peak memory", peak, most_mib, "MiB")


def time_refined(goals: Goals) -> None:
    """Whole commands. The refined one takes milliseconds, so it is repeated."""
    for name in LARGE:
        command = [LOSSLAB, "solve", REFERENCE / f"{name}.cfg", "--format", "csv"]
        exact = measure([*command, "--exact"]).cpu
        repeats = 50
        refined = sum(measure([*command, "--method", "refined"]).cpu for _ in range(repeats))
        goals.at_least(f"{name}: refined over the exact chain", exact * repeats / refined, 20)


def main() -> None:
    goals = Goals("The exact chain and the refined method")
    with tempfile.TemporaryDirectory() as folder:
        compare_with_scipy(goals, Path(folder))
        time_refined(goals)
        solve_large(goals, Path(folder) / "walked.cfg", WALKED_MILLION, 1, 1024)
        solve_large(goals, Path(folder) / "ranked.cfg", TEN_MILLION, 10, 2048)
    goals.finish()


if __name__ == "__main__":
    main()
