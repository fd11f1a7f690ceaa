"""The vector engine: cost per call on each path, time to +-1%, and what each estimator gains."""
import csv
import io
import os
import statistics
import subprocess
import sys
from pathlib import Path

from measure import (BENCH, BUILD, LOSSLAB, REFERENCE, YARDSTICK, Command, Goals, measure,
                     median_seconds)

ELASTIC, STREAM = BENCH / "elastic.cfg", BENCH / "stream.cfg"
RETRY = REFERENCE / "link-retry-T84-p7.cfg"
FINITE = REFERENCE / "link-threshold-N12-p6.cfg"
RARE = REFERENCE / "link-reservation-T140-p1.cfg"
# The least speed, in yardsticks. The portable path has no goal.
SPEED_GOALS = {ELASTIC: 50, STREAM: 20}
PATHS = ["avx512", "avx2", "portable"]
CALLS = 1_000_000
ROUNDS = 3


def run(scenario: Path, engine: str, *options: object) -> Command:
    return [LOSSLAB, "run", scenario, "--engine", engine, "--threads", 1, "--format", "csv",
            *options]


def has_path(path: str) -> bool:
    command = run(STREAM, "markov", "--calls", 1000)
    return subprocess.run(list(map(str, command)), env={**os.environ, "LOSSLAB_SIMD": path},
                          capture_output=True).returncode == 0


def costs_per_call(paths: list[str]) -> dict[tuple[str, Path], float]:
    """Median CPU seconds, set-up and warm-up included. The programs take turns."""
    jobs: dict[tuple[str, Path], tuple[Command, int]] = {}
    for scenario in SPEED_GOALS:
        jobs["yardstick", scenario] = [YARDSTICK, scenario.stem, 2 * CALLS], 2 * CALLS
        jobs["events", scenario] = run(scenario, "events", "--replications", 10), 10 * CALLS
    jobs["SimPy", STREAM] = [sys.executable, BENCH / "simpy_stream.py", CALLS // 4], CALLS // 4
    for path, replications in zip(reversed(paths), [50, 100, 200]):
        for scenario in [ELASTIC, STREAM] + ([RETRY, FINITE] if path == paths[0] else []):
            command = run(scenario, "markov", "--replications", replications, "--calls", CALLS)
            jobs[path, scenario] = command, replications * CALLS
    rounds = [{(name, scenario): measure(command, {"LOSSLAB_SIMD": name} if name in paths else {}
                                         ).cpu / calls
               for (name, scenario), (command, calls) in jobs.items()} for _ in range(ROUNDS)]
    return {job: statistics.median(costs[job] for costs in rounds) for job in jobs}


def calls_to_one_percent(scenario: Path, engine: str, calls: int) -> float:
    """For the least precise class, from the spread of 200 replications of that many calls."""
    output = measure(run(scenario, engine, "--replications", 200, "--calls", calls)).output
    widest = max((float(row["ci_high"]) - float(row["ci_low"])) / 2 / float(row["simulated"])
                 for row in csv.DictReader(io.StringIO(output))
                 if row["measure"] == "call_congestion")
    return 200 * calls * (widest / 0.01) ** 2


def seconds_to_one_percent(scenario: Path, engine: str) -> float:
    """The stopping rule's cost varies by chance, so this is a mean over seeds."""
    return statistics.mean(measure(run(scenario, engine, "--precision", 0.01, "--seed", seed)).cpu
                           for seed in range(1, 6))


def show_speeds(goals: Goals, cost: dict[tuple[str, Path], float], fastest: str) -> None:
    for (name, scenario), seconds in cost.items():
        if name in PATHS and scenario in SPEED_GOALS:
            what = f"{scenario.name}, {name}, over the yardstick"
            speed = cost["yardstick", scenario] / seconds
            if name == "portable":
                goals.show(what, speed, "x")
            else:
                goals.at_least(what, speed, SPEED_GOALS[scenario])
    for what, scenario in [("retries", RETRY), ("finite sources", FINITE)]:
        goals.at_most(f"cost of a call with {what}, over elastic.cfg's",
                      cost[fastest, scenario] / cost[fastest, ELASTIC], 4)
    for (name, scenario), seconds in cost.items():
        if scenario in SPEED_GOALS:
            goals.show(f"{scenario.name}, {name}, million calls a second", 1e-6 / seconds)


def show_times_to_one_percent(goals: Goals, cost: dict[tuple[str, Path], float],
                              fastest: str) -> None:
    """All but the vector engine count lost calls, so they need as many as the event engine."""
    counted = calls_to_one_percent(STREAM, "events", 50_000)
    weighed = calls_to_one_percent(STREAM, "markov", CALLS)
    for name in ["SimPy", "yardstick", "events", fastest]:
        calls = weighed if name == fastest else counted
        goals.show(f"stream.cfg to +-1%, {name}, by its variance", calls * cost[name, STREAM], "s")
    counted = calls_to_one_percent(RARE, "events", CALLS)
    # The yardstick cannot run this case, so it is given the cost of its cheaper one.
    yardstick = counted * cost["yardstick", STREAM]
    vector = seconds_to_one_percent(RARE, "markov")
    goals.show("blocking of 1.5e-4 to +-1%, yardstick, by its variance", yardstick, "s")
    goals.show("blocking of 1.5e-4 to +-1%, events, by its variance",
               counted * cost["events", ELASTIC], "s")
    goals.show("blocking of 1.5e-4 to +-1%, markov --precision 0.01", vector, "s")
    goals.at_least("which is sooner than the yardstick by", yardstick / vector, 100)


def show_features(goals: Goals) -> None:
    """stream.cfg, with one feature on every class."""
    cases = {"batches": 'batch={ kind = "geometric"; mean = 2; }', "Pascal traffic": "peakedness=2",
             "a limit on calls": "max_calls=25"}
    plain = ("--replications", 50, "--calls", CALLS)
    stream, *costs = median_seconds(
        [run(STREAM, "markov", *plain)]
        + [run(STREAM, "markov", *plain, "--set", f"classes.*.{key}") for key in cases.values()])
    for what, cost in zip(cases, costs):
        goals.show(f"cost of a call with {what}, over stream.cfg's", cost / stream, "x")


def show_estimators(goals: Goals) -> None:
    for scenario in [STREAM, FINITE, RARE]:
        print(f"  Gain over counting lost calls, {scenario.name}:")
        for line in measure([BUILD / "bench" / "estimators", scenario]).output.splitlines():
            gain, name = line.split(" ", 1)
            goals.show(f"  {name}", float(gain), "x")


def main() -> None:
    goals = Goals("The vector engine, on one thread")
    paths = [path for path in PATHS if has_path(path)]
    if not paths:
        sys.exit(f"{LOSSLAB} does not run the vector engine")
    cost = costs_per_call(paths)
    show_speeds(goals, cost, paths[0])
    show_features(goals)
    show_times_to_one_percent(goals, cost, paths[0])
    show_estimators(goals)
    goals.finish()


if __name__ == "__main__":
    main()
