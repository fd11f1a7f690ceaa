"""The splitting engine: CPU time to +-1%, pilots included, in calls of the yardstick."""
import statistics
from pathlib import Path

from measure import LOSSLAB, ROOT, YARDSTICK, Goals, measure

WIDER = ROOT / "tests" / "data" / "wider"
# The most that each may cost, in millions of the yardstick's calls.
LIMITS = {"rare-reservation": 10, "rare-unlike-holding": 50, "rare-large-pf": 120}
# The load factors at which rare-reservation loses about 1e-6 and 1e-12 of its calls.
COMMON_LOAD, RARE_LOAD = 1.7, 0.7
YARDSTICK_MILLIONS = 3
SEEDS = (1, 2, 3)


def cost_of_one_percent(scenario: Path, *options: object) -> float:
    """The pilots and the stopping rule vary by chance, so this is a mean over seeds."""
    yardstick, splitting = [], []
    for seed in SEEDS:
        yardstick.append(measure([YARDSTICK, "stream", YARDSTICK_MILLIONS * 10 ** 6]).cpu)
        output = measure([LOSSLAB, "run", scenario, "--engine", "splitting", "--precision", 0.01,
                          "--threads", 1, "--seed", seed, "--format", "csv", *options])
        if "precision was not reached" in output.output:
            raise SystemExit(f"{scenario.name} fell short of the precision")
        splitting.append(output.cpu)
    return YARDSTICK_MILLIONS * statistics.mean(splitting) / statistics.median(yardstick)


def main() -> None:
    goals = Goals("Splitting to +-1%, on one thread, in the yardstick's calls of stream.cfg")
    for case, limit in LIMITS.items():
        goals.at_most(case, cost_of_one_percent(WIDER / f"{case}.cfg"), limit, "million")
    common, rare = (cost_of_one_percent(WIDER / "rare-reservation.cfg", "--set",
                                        f"load_factor={load}") for load in (COMMON_LOAD, RARE_LOAD))
    goals.show("rare-reservation at a blocking of 1e-6", common, "million")
    goals.show("rare-reservation at a blocking of 1e-12", rare, "million")
    goals.at_most("from 1e-6 to 1e-12", rare / common, 8)
    goals.finish()


if __name__ == "__main__":
    main()
