"""Imported networks: the speed of a spectrum on NSFNET, and the memory of a large network."""
import random
import tempfile
from pathlib import Path

from measure import LOSSLAB, ROOT, YARDSTICK, Goals, measure, measure_memory, median_seconds

NSFNET = ROOT / "configs" / "networks" / "nsfnet.csv"
REPLICATIONS = 2
CALLS = 2_500_000
NODES = 200
LINKS = 400
MOST_MIB = 2048


def write_edges(path: Path) -> None:
    """A ring with random chords."""
    draw = random.Random(1)
    edges = {(node, node + 1) for node in range(NODES - 1)} | {(0, NODES - 1)}
    while len(edges) < LINKS:
        ends = draw.sample(range(NODES), 2)
        edges.add((min(ends), max(ends)))
    path.write_text("from,to\n" + "".join(f"n{a},n{b}\n" for a, b in sorted(edges)))


def nsfnet_run(folder: Path, slots: int, load: int) -> list[object]:
    """Each direction has its own slots, as in Flex Net Sim's NSFNET."""
    scenario = folder / f"nsfnet-{slots}-{load}.cfg"
    scenario.write_text(measure(
        [LOSSLAB, "import", NSFNET, "--both-ways", "--capacity", slots, "--spectrum", "first-fit",
         "--paths", 3, "--bandwidths", "1,4,8,32,80", "--load", load]).output)
    return [LOSSLAB, "run", scenario, "--threads", 1, "--replications", REPLICATIONS,
            "--calls", CALLS, "--format", "csv"]


def spectrum(goals: Goals, folder: Path) -> None:
    """Whole commands. More slots are searched only if more load fills them, so both are timed."""
    calls = REPLICATIONS * CALLS
    yardstick, usual, wide, wide_and_full = median_seconds(
        [[YARDSTICK, "stream", calls], nsfnet_run(folder, 320, 100), nsfnet_run(folder, 3200, 100),
         nsfnet_run(folder, 3200, 1800)])
    goals.show("NSFNET, 320 slots, 100 erlangs: calls a second", calls / usual / 1e6, "million")
    goals.at_least("  speed over the yardstick's stream workload", yardstick / usual, 0.6)
    goals.at_most("3,200 slots: cost over 320's", wide / usual, 6)
    goals.at_most("3,200 slots and 1,800 erlangs: cost over 320's", wide_and_full / usual, 6)


def large_network(goals: Goals, folder: Path) -> None:
    write_edges(folder / "edges.csv")
    usage, peak = measure_memory([LOSSLAB, "import", folder / "edges.csv", "--capacity", 100,
                                  "--load", 2500, "--paths", 3, "--bandwidths", "1,4"])
    goals.show(f"{NODES} nodes, three paths, two widths: `import`", usage.cpu, "s")
    goals.at_most("  its peak memory", peak, MOST_MIB, "MiB")
    (folder / "network.cfg").write_text(usage.output)
    usage, peak = measure_memory([LOSSLAB, "run", folder / "network.cfg", "--out", folder / "out"])
    goals.show("that network: `run --out`, with the formula and 7 million calls", usage.cpu, "s")
    goals.at_most("  its peak memory", peak, MOST_MIB, "MiB")


def main() -> None:
    goals = Goals("Imported networks")
    with tempfile.TemporaryDirectory() as folder:
        spectrum(goals, Path(folder))
        large_network(goals, Path(folder))
    goals.finish()


if __name__ == "__main__":
    main()
