"""A large network, from its edge list to its result folder."""
import random
import tempfile
from pathlib import Path

from measure import LOSSLAB, Goals, measure_memory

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


def main() -> None:
    goals = Goals(f"A network of {NODES} nodes, with three paths and two widths for each pair")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_edges(folder / "edges.csv")
        usage, peak = measure_memory([LOSSLAB, "import", folder / "edges.csv", "--capacity", 100,
                                      "--load", 2500, "--paths", 3, "--bandwidths", "1,4"])
        goals.show("losslab import", usage.cpu, "s")
        goals.at_most("its peak memory", peak, MOST_MIB, "MiB")
        (folder / "network.cfg").write_text(usage.output)
        usage, peak = measure_memory([LOSSLAB, "run", folder / "network.cfg",
                                      "--out", folder / "out"])
        goals.show("losslab run --out, with the formula and 7 million calls", usage.cpu, "s")
        goals.at_most("its peak memory", peak, MOST_MIB, "MiB")
    goals.finish()


if __name__ == "__main__":
    main()
