"""The event engine beside the yardstick, and how its cost grows with the system."""
import random
import tempfile
from pathlib import Path

from measure import (BENCH, BUILD, LOSSLAB, REFERENCE, YARDSTICK, Command, Goals, measure,
                     measure_memory, median_seconds)

METHOD_COST = BUILD / "bench" / "method_cost"
REPLICATIONS = 2
CALLS = 5_000_000
TRAFFIC = [(1, 24.0), (2, 12.0), (4, 6.0), (10, 3.5)]  # stream.cfg's bandwidths and loads
LINKS = 200
CLASSES = 10_000
POINTS = 21  # the papers' sweeps: seven loads for each of three systems


def run(scenario: Path, replications: int = REPLICATIONS, calls: int = CALLS,
        threads: int = 1) -> list[object]:
    return [LOSSLAB, "run", scenario, "--threads", threads, "--replications", replications,
            "--calls", calls, "--format", "csv"]


def hundredfold(scenario: Path, limit: int) -> Command:
    settings = ["link.capacity=10000", f"link.limit={100 * limit}"]
    settings += [f"classes.c{k}.load={100 * load}" for k, (_, load) in enumerate(TRAFFIC, 1)]
    return run(scenario) + [word for setting in settings for word in ("--set", setting)]


def class_list(routes: list[str], load_factor: float) -> str:
    """The four kinds of call in turn, with stream.cfg's traffic times the factor in all."""
    classes = []
    for k, route in enumerate(routes):
        bandwidth, load = TRAFFIC[k % len(TRAFFIC)]
        load *= load_factor * len(TRAFFIC) / len(routes)
        classes.append(f'{{ name = "c{k}"; bandwidth = {bandwidth}; load = {load:.6f}; {route}}}')
    return "classes = (\n" + ",\n".join(classes) + ");\n"


def crowded_link(classes: int) -> str:
    return "link = { capacity = 100; };\n" + class_list([""] * classes, 1)


def swept_link(points: int) -> str:
    return (BENCH / "stream.cfg").read_text() + (
        f'sweep = ({{ name = "load"; points = {points};\n'
        f'  vary = ({{ key = "classes.c1.load"; from = 20; step = {10 / points}; }}); }});\n')


def network() -> str:
    """Routes of one to five links, which offer each link about 0.8 of stream.cfg's traffic."""
    chance = random.Random(1)
    links = ",\n".join(f'{{ name = "L{link}"; capacity = 100; }}' for link in range(LINKS))
    hops = [chance.sample(range(LINKS), chance.randint(1, 5)) for _ in range(CLASSES)]
    routes = ["route = [" + ", ".join(f'"L{link}"' for link in route) + "]; " for route in hops]
    return f"links = (\n{links});\n" + class_list(routes, 0.8 * LINKS / 3)


def speed(goals: Goals, folder: Path) -> None:
    """Whole commands: reading, the warm-up, the formula and the output all count."""
    calls = REPLICATIONS * CALLS
    cost = {}
    for name, limit, goal in ("elastic", 120, 4.5), ("stream", 100, 2.2):
        scenario = BENCH / f"{name}.cfg"
        yardstick, cost[name], large = median_seconds(
            [[YARDSTICK, name, calls], run(scenario), hundredfold(scenario, limit)])
        goals.show(f"{name}.cfg: calls a second", calls / cost[name] / 1e6, "million")
        goals.at_least(f"{name}.cfg: speed over the yardstick's", yardstick / cost[name], goal)
        goals.at_most(f"{name}.cfg: cost at 100 times the capacity and load",
                      large / cost[name], 3)

    crowded, routed = folder / "crowded.cfg", folder / "network.cfg"
    crowded.write_text(crowded_link(CLASSES))
    routed.write_text(network())
    stream, many_classes, many_routes = median_seconds(
        [run(BENCH / "stream.cfg"), run(crowded), run(routed)])
    goals.at_most("10,000 classes on one link: cost over stream.cfg's", many_classes / stream, 3)
    goals.at_most("200 links, 10,000 routes: cost over stream.cfg's", many_routes / stream, 6)

    method, replication = map(float, measure([METHOD_COST, routed, "reduced-load"]).output.split())
    goals.at_most("that network: reduced load, over a default replication", method / replication, 1)
    checked, solved = median_seconds(
        [[LOSSLAB, "check", routed],
         [LOSSLAB, "solve", routed, "--method", "reduced-load", "--format", "csv"]])
    goals.show("  `check`, which only reads the file", checked / replication, "x")
    goals.show("  `solve`, which also solves and writes 30,200 rows", solved / replication, "x")


def features(goals: Goals) -> None:
    """stream.cfg, with one feature on every class."""
    batch = 'batch={{ kind = "geometric"; mean = 2; blocking = "{}"; }}'
    cases = [("batches", batch.format("partial"), 1.5),
             ("batches taken whole", batch.format("complete"), 1.5),
             ("Pascal traffic", "peakedness=2", 1.5),
             ("a rule that is a limit", 'admit="n < 25"', 2.5),
             ("a rule with a chance", 'admit="j > 80 && n >= 3 ? 0.5 : 1"', 2.5)]
    plain = run(BENCH / "stream.cfg")
    stream, *costs = median_seconds(
        [plain] + [plain + ["--set", f"classes.*.{setting}"] for _, setting, _ in cases])
    for (name, _, goal), cost in zip(cases, costs):
        goals.at_most(f"{name}: cost over stream.cfg's", cost / stream, goal)


def threads(goals: Goals) -> None:
    """Two processes share nothing, so they show what the machine's two cores can give."""
    scenario, calls = BENCH / "elastic.cfg", 3_000_000
    commands = [run(scenario, 8, calls, 1), run(scenario, 8, calls, 2),
                ["sh", "-c", '"$@" & "$@" && wait $!', "sh", *run(scenario, 4, calls, 1)]]
    one, two, processes = median_seconds(commands, rounds=5, clock=lambda usage: usage.wall)
    goals.at_least("two threads: speed over one's", one / two, 1.8)
    goals.show("  two processes with half the work each", one / processes, "x")


def memory(goals: Goals) -> None:
    largest = max(measure_memory(run(REFERENCE / f"link-{name}.cfg", 7, 100_000, 2))[1]
                  for name in ("retry-T84-p7", "reservation-T140-p7", "threshold-N600-p6"))
    goals.at_most("the papers' systems: peak memory", largest, 20, "MiB")
    short, long = (measure_memory(run(BENCH / "elastic.cfg", calls=calls))[1]
                   for calls in (100_000, 10_000_000))
    goals.at_most("memory with 100 times the calls", long / short, 1.1)


def growth(goals: Goals, folder: Path) -> None:
    """Ten times the size, with the same calls in each replication."""
    for what, write, size, calls in (("classes", crowded_link, CLASSES, 1_000_000),
                                     ("sweep points", swept_link, POINTS, 50_000)):
        commands = []
        for count in size, 10 * size:
            scenario = folder / f"grown-{count}.cfg"
            scenario.write_text(write(count))
            commands.append(run(scenario, 7, calls))
        title = f"{10 * size:,} {what} over {size:,}"
        usual, large = median_seconds(commands)
        goals.at_most(f"{title}: time", large / usual, 12)
        usual, large = (measure_memory(command)[1] for command in commands)
        goals.at_most(f"{title}: memory", large / usual, 12)
        goals.show(f"{10 * size:,} {what}: peak memory", large, "MiB")


def main() -> None:
    goals = Goals("Event engine")
    with tempfile.TemporaryDirectory() as folder:
        speed(goals, Path(folder))
        growth(goals, Path(folder))
    features(goals)
    threads(goals)
    memory(goals)
    goals.finish()


if __name__ == "__main__":
    main()
