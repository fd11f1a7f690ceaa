"""Scores Roberts's formula for bandwidth reservation, finds its worst case, and draws it.

    python3 roberts.py [FIGURE]
"""
import sys
from typing import Any

import losslab


def roberts(scenario: dict[str, Any]) -> dict[tuple[str, str], float]:
    """j q(j) = sum of load x bandwidth x q(j - bandwidth), over the classes that may reach j."""
    capacity, classes = scenario["link"]["capacity"], scenario["classes"]
    q = [1.0]
    for j in range(1, capacity + 1):
        q.append(sum(c["load"] * c["bandwidth"] * q[j - c["bandwidth"]] for c in classes
                     if c["bandwidth"] <= j <= capacity - c["reservation"]) / j)
    return {(c["name"], "call_congestion"): sum(q[-c["bandwidth"] - c["reservation"]:]) / sum(q)
            for c in classes}


link = {
    "title": "Roberts's formula against the exact chain",
    "link": {"capacity": 30},
    "classes": [{"name": "voice", "bandwidth": 1, "load": 10, "reservation": 2},
                {"name": "video", "bandwidth": 5, "load": 1.5}],
    "sweep": [{"name": "voice load", "key": "classes.voice.load", "values": range(4, 21, 2)}],
}

scores = losslab.score(link, roberts, method="refined", measure="call_congestion", exact=True)
print("Mean relative error along the sweep:")
print(scores.groupby("method").relative_error.mean().to_string(header=False))

worst = losslab.score(link, roberts, search=True, trials=100, keep=1,
                      range={"classes.voice.load": (2, 25), "classes.video.holding": (0.1, 10)})
print("\nThe worst case found:")
print(worst.drop(columns=["point", "file"]).iloc[0].to_string())

losslab.plot(scores).savefig(sys.argv[1] if len(sys.argv) > 1 else "roberts.pdf")
