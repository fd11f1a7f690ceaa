"""What the Python package costs beside the program."""
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

from measure import BENCH, BUILD, LOSSLAB, REFERENCE, Goals, children_cpu

# Idle threads of NumPy's linear algebra would count as the package's processor time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(BUILD / "python"))
import losslab  # noqa: E402

STREAM = BENCH / "stream.cfg"
SMALL = REFERENCE / "link-erlang.cfg"
CALLS, ROUNDS = 2_000_000, 9
BATCHES, BATCH = 10, 1000
# Of a batch, the calls that are also made through a subprocess.
SAMPLE = 100


def seconds(work: Callable[[], object], times: int = 1) -> float:
    """Of the processor for one call, children included."""
    start = time.process_time() + children_cpu()
    for _ in range(times):
        work()
    return (time.process_time() + children_cpu() - start) / times


def printed(*words: object) -> bytes:
    return subprocess.run([str(LOSSLAB), *map(str, words), "--format=csv"], check=True,
                          capture_output=True).stdout


def resident_mib() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def simulation(goals: Goals) -> None:
    ratios = [seconds(lambda: losslab.run(STREAM, calls=CALLS, threads=1, progress=False)) /
              seconds(lambda: printed("run", STREAM, f"--calls={CALLS}", "--threads=1"))
              for _ in range(ROUNDS)]
    goals.at_most("a simulation, over the program's time", statistics.median(ratios), 1.05)


def small_calls(goals: Goals) -> None:
    """The subprocess's CSV is not even parsed. They take turns, so drift touches both alike."""
    direct, indirect, sizes = [], [], []
    for _ in range(BATCHES):
        direct.append(seconds(lambda: losslab.solve(SMALL), BATCH))
        indirect.append(seconds(lambda: printed("solve", SMALL), SAMPLE))
        sizes.append(resident_mib())
    goals.show("one small solve", 1e3 * statistics.mean(direct), "ms")
    goals.show("the same through a subprocess", 1e3 * statistics.mean(indirect), "ms")
    goals.at_least(f"{BATCHES * BATCH:,} small solves, faster than through a subprocess",
                   sum(indirect) / sum(direct), 5)
    goals.at_most(f"memory gained after the first {BATCH:,}", sizes[-1] - sizes[0], 1, "MiB")


def main() -> None:
    goals = Goals("The Python package")
    simulation(goals)
    small_calls(goals)
    goals.finish()


if __name__ == "__main__":
    main()
