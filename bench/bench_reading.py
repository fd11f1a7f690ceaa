"""Reading a large network."""
import json
import random
import tempfile
from pathlib import Path

from measure import LOSSLAB, Goals, measure_memory

NODES = 200
LINKS = 700
ROUTES = 3
HOPS = 10


def write_network(path: Path) -> None:
    """A class for each ordered pair of nodes, with routes as long as a sparse mesh has."""
    draw = random.Random(1)
    links = [f"node{draw.randrange(NODES)}-node{draw.randrange(NODES)}-{n}" for n in range(LINKS)]
    with path.open("w") as out:
        out.write("links = (\n")
        out.writelines(f'{{ name = "{link}"; capacity = 320; }},\n' for link in links)
        out.write(");\nclasses = (\n")
        for pair in range(NODES * (NODES - 1)):
            first, *others = (json.dumps(draw.sample(links, HOPS)) for _ in range(ROUTES))
            alternatives = ", ".join(f"{{ route = {route}; }}" for route in others)
            out.write(f'{{ name = "pair{pair}"; bandwidth = 1; load = 0.01; route = {first};\n'
                      f"  alternatives = ( {alternatives} ); }},\n")
        out.write(");\n")


def main() -> None:
    goals = Goals(f"Reading: {NODES} nodes, {ROUTES} routes of {HOPS} links for each ordered pair")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network.cfg"
        write_network(path)
        usage, peak = measure_memory([LOSSLAB, "check", path])
        goals.show("the file", path.stat().st_size / 2**20, "MiB")
    goals.show("losslab check", usage.cpu, "s")
    goals.at_most("its peak memory", peak, 512, "MiB")
    goals.finish()


if __name__ == "__main__":
    main()
