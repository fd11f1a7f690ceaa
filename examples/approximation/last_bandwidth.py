"""An approximation to score: every call asks at once for its last, smallest bandwidth.

That leaves a link under complete sharing, which the Kaufman-Roberts recursion solves.

    losslab score retries.cfg --command 'python3 last_bandwidth.py'
"""
import csv
import json
import sys
from typing import Any, NamedTuple


class Traffic(NamedTuple):
    name: str
    bandwidth: int
    load: float


def last_mode(given: dict[str, Any]) -> Traffic:
    if given["sources"] != "infinite":
        sys.exit("this approximation covers Poisson traffic only")
    mode = [given, *given["retries"], *given["thresholds"]][-1]
    return Traffic(given["name"], mode["bandwidth"], given["rate"] * mode["holding"])


def occupancy(capacity: int, classes: list[Traffic]) -> list[float]:
    """j q(j) = sum of load x bandwidth x q(j - bandwidth)."""
    weights = [1.0]
    for j in range(1, capacity + 1):
        weights.append(
            sum(c.load * c.bandwidth * weights[j - c.bandwidth]
                for c in classes if c.bandwidth <= j) / j)
        if weights[j] > 1e100:
            weights = [weight * 1e-100 for weight in weights]
    total = sum(weights)
    return [weight / total for weight in weights]


def main() -> None:
    scenario = json.load(sys.stdin)
    classes = [last_mode(given) for given in scenario["classes"]]
    shares = occupancy(scenario["link"]["capacity"], classes)
    rows = csv.writer(sys.stdout)
    rows.writerow(["point", "subject", "measure", "value"])
    for traffic in classes:
        blocking = sum(shares[-traffic.bandwidth:])
        rows.writerow([scenario["point"], traffic.name, "call_congestion", blocking])


if __name__ == "__main__":
    main()
