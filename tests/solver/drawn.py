"""Small random scenarios, which mix every feature that a scenario may hold."""

import random

RULES = ["n >= 2 ? 0.5 : 1", "j < t", "n1 <= n", "max(0, 1 - j1 / 7)", "n < 1 || j > 3",
         "min(1, t / (1 + n + n1))"]
BATCHES = [{"kind": "fixed", "mean": 2}, {"kind": "geometric", "mean": 1.3},
           {"kind": "list", "probabilities": [0.5, 0.2, 0.3]}]


def add_traffic(draw, keys):
    load = round(draw.uniform(0.5, 2.5) / keys["bandwidth"], 2)
    pattern = draw.choice(["poisson", "poisson", "sources", "batch", "pascal"])
    if pattern == "sources":
        keys["sources"] = draw.randint(3, 5)
        keys[draw.choice(["idle_load", "offered_load"])] = load
        return
    keys["load"] = load
    if pattern == "pascal":
        keys["peakedness"] = draw.choice([1.4, 2.5])
        return
    if pattern == "batch":
        keys["batch"] = {**draw.choice(BATCHES), "blocking": draw.choice(["partial", "complete"])}
    if keys["name"] == "c1" and keys.get("batch", {}).get("kind") != "geometric":
        if draw.random() < 0.3:
            keys["redial"] = {"probability": draw.choice([0.2, 0.4]),
                              "delay": draw.choice([0.2, 1])}


def add_modes(draw, keys, compresses):
    if compresses:
        keys["kind"] = draw.choice(["stream", "elastic", "elastic", "adaptive"])
    policy = draw.choice(["retries", "thresholds", None]) if keys["bandwidth"] > 1 else None
    if policy:
        above = {"above": draw.randint(0, 3)} if policy == "thresholds" else {}
        keys[policy] = [{"bandwidth": 1, "holding": draw.choice([0.7, 2]), **above}]


def add_routes(draw, keys, names, has_alternatives):
    keys["route"] = draw.sample(names, draw.randint(1, 2))
    if has_alternatives and draw.random() < 0.7:
        other = draw.choice([{}, {"reservation": 1}, {"bandwidth": draw.randint(1, 2)}])
        keys["alternatives"] = [{"route": draw.sample(names, draw.randint(1, 2)), **other}]


def add_chain(draw, scenario, names):
    kind = draw.choice(["fcfs", "ps", "delay"])
    scenario["stations"] = [{"name": "desk", "kind": kind}]
    talk = {"name": "talk", "route": names[:1], "bandwidth": draw.randint(1, 2), "holding": 0.8}
    scenario["chains"] = [draw.choice([
        {"name": "closed", "population": 2, "steps": [{"name": "wait", "station": "desk"}, talk]},
        {"name": "open", "rate": 0.7, "steps": [talk, {**talk, "name": "more", "route": names}]}])]


def draw_scenario(seed):
    draw = random.Random(seed)
    shape = draw.choice(["link", "modes", "compression", "network", "alternatives", "group",
                         "spectrum", "chains"])
    names = ["A", "B"]
    scenario = {"link": {"capacity": draw.randint(4, 7)}}
    if shape == "compression":
        scenario["link"]["limit"] = scenario["link"]["capacity"] + draw.randint(1, 3)
    elif shape == "group":
        scenario["link"] = {"capacity": draw.randint(3, 4), "count": 2}
    elif shape not in ("link", "modes") and (shape != "spectrum" or draw.random() < 0.6):
        scenario = {"links": [{"name": name, "capacity": draw.randint(3, 4)} for name in names]}
    scenario["classes"] = []
    for place in range(1, draw.randint(1, 3 if shape in ("link", "network") else 2) + 1):
        keys = {"name": f"c{place}", "bandwidth": draw.randint(1, 2),
                "holding": draw.choice([0.5, 1, 2])}
        add_traffic(draw, keys)
        for key, value in (("reservation", 1), ("max_calls", draw.randint(1, 3)),
                           ("admit", draw.choice(RULES)), ("group", "some")):
            if draw.random() < 0.2:
                keys[key] = value
        if "t" in keys.get("admit", ""):
            scenario["parameters"] = {"t": 2.5}
        if shape in ("modes", "compression"):
            add_modes(draw, keys, shape == "compression")
        if "links" in scenario:
            add_routes(draw, keys, names, shape != "network")
        if shape == "group" or "alternatives" in keys:
            keys["routing"] = draw.choice(["in-order", "random", "most-free", "least-free"])
        scenario["classes"].append(keys)
    if shape == "spectrum":
        scenario["spectrum"] = draw.choice(["first-fit", "best-fit", "random-fit"])
    if shape == "chains":
        add_chain(draw, scenario, names)
    return scenario
