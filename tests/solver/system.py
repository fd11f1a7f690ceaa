"""A scenario's keys, worked out as the manual describes them."""

import re
from types import SimpleNamespace

NEGLIGIBLE = 1e-14


def named(entries, stem):
    return [{"name": f"{stem}{place}", **entry} for place, entry in enumerate(entries, 1)]


def links_of(scenario):
    link = scenario.get("link")
    if link is None:
        return named(scenario.get("links", []), "link")
    return named([link] * link["count"], "link") if "count" in link else [{"name": "link", **link}]


def route_of(keys, links):
    places = {link["name"]: place for place, link in enumerate(links)}
    hops = [hop if isinstance(hop, dict) else {"link": hop}
            for hop in keys.get("route", [links[0]["name"]])]
    return SimpleNamespace(
        hops=[(places[hop["link"]], hop.get("bandwidth", keys.get("bandwidth"))) for hop in hops],
        reservation=keys.get("reservation", 0))


def batch_sizes(batch):
    """The probabilities of sizes 1, 2, ..."""
    if batch["kind"] == "list":
        return batch["probabilities"]
    if batch["kind"] == "fixed":
        return [0] * (batch["mean"] - 1) + [1]
    sizes = [1 / batch["mean"]]
    while sizes[-1] > NEGLIGIBLE:
        sizes.append(sizes[-1] * (1 - sizes[0]))
    return sizes


def rate_of(keys, holding, mean_batch):
    """Of calls, or of one idle source."""
    sources = keys.get("sources", "infinite")
    if "rate" in keys:
        return keys["rate"]
    if "batch_load" in keys:
        return keys["batch_load"] * mean_batch / holding
    if sources == "infinite":
        return keys.get("load", keys.get("offered_load", keys.get("idle_load"))) / holding
    if "offered_load" in keys:
        return keys["offered_load"] / (sources - keys["offered_load"]) / holding
    return keys.get("load_per_source", keys.get("idle_load", 0) / sources) / holding


def compile_rule(text):
    """As Python. Only one `?:` is understood, and only outside brackets."""
    text = text.replace("&&", " and ").replace("||", " or ")
    return compile(re.sub(r"(.*)\?(.*):(.*)", r"(\2) if (\1) else (\3)", text), "admit", "eval")


def class_of(keys, scenario, links):
    holding = keys.get("holding", 1)
    others = keys.get("alternatives", [])
    if "count" in scenario.get("link", {}):
        others = [{"route": [link["name"]]} for link in links[1:]]
    routes = [route_of({**keys, **other}, links) for other in [{}] + others]
    routes = routes[:scenario.get("max_routes")]
    width = routes[0].hops[0][1]
    reduced = keys.get("retries", keys.get("thresholds", []))
    batch = keys.get("batch", {"kind": "fixed", "mean": 1})
    sizes = batch_sizes(batch)
    mean_batch = sum(size * chance for size, chance in enumerate(sizes, 1))
    sources = keys.get("sources", "infinite")
    return SimpleNamespace(
        name=keys["name"], keys=keys, kind=keys.get("kind", "stream"), routes=routes,
        modes=[{"holding": holding * width / mode["bandwidth"], **mode}
               for mode in [{"bandwidth": width}] + reduced],
        sources=None if sources == "infinite" else sources,
        rate=rate_of(keys, holding, mean_batch) * scenario.get("load_factor", 1),
        sizes=sizes, mean_batch=mean_batch, is_complete=batch.get("blocking") == "complete",
        rule=compile_rule(keys.get("admit", "1")),
        redial=keys.get("redial", {"probability": 0, "delay": 1}))


def steps_of(scenario, links):
    """Every chain's steps in one list. A branch to None leaves."""
    steps = []
    for chain in named(scenario.get("chains", []), "chain"):
        own = named(chain["steps"], "step")
        places = {step["name"]: len(steps) + place for place, step in enumerate(own)}
        after = [step["name"] for step in own[1:]] + ["exit" if "rate" in chain else own[0]["name"]]
        for keys, following in zip(own, after):
            is_first = keys is own[0]
            steps.append(SimpleNamespace(
                name=f"{chain['name']}.{keys['name']}", station=keys.get("station"),
                route=None if "station" in keys else route_of(keys, links),
                holding=keys.get("holding", 1),
                population=is_first * chain.get("population", 0),
                rate=is_first * chain.get("rate", 0) * scenario.get("load_factor", 1),
                branches=[(places.get(branch["to"]), branch.get("probability", 1))
                          for branch in keys.get("next", [{"to": following}])]))
    return steps


def system_of(scenario):
    links = links_of(scenario)
    return SimpleNamespace(
        links=links, steps=steps_of(scenario, links),
        classes=[class_of(keys, scenario, links)
                 for keys in named(scenario.get("classes", []), "class")],
        stations={keys["name"]: keys for keys in named(scenario.get("stations", []), "station")},
        parameters=scenario.get("parameters", {}), spectrum=scenario.get("spectrum"))
