"""What a state does with one arriving call, written for clarity alone."""

from collections import namedtuple
from fractions import Fraction

Call = namedtuple("Call", "of mode route start")
# `calls` is sorted. `waiting` counts each class's callers who will redial. `visits` holds the steps
# of the customers outside fcfs stations, sorted, and `queues` those of each fcfs station, in order.
State = namedtuple("State", "calls waiting visits queues")


def hops_of(system, call):
    traffic = system.classes[call.of]
    hops = traffic.routes[call.route].hops
    return hops if call.mode == 0 else [(0, traffic.modes[call.mode]["bandwidth"])]


class View:
    """A state with its sums."""

    def __init__(self, system, state):
        self.system = system
        self.calls = [0] * len(system.classes)
        self.used = [0] * len(system.links)
        self.slots = [set() for _ in system.links]
        self.flexible = 0
        for call in state.calls:
            self.calls[call.of] += 1
            for link, units in hops_of(system, call):
                self.used[link] += units
                self.flexible += units * (system.classes[call.of].kind != "stream")
                if system.spectrum:
                    self.slots[link].update(range(call.start, call.start + units))
        for step in state.visits:
            for link, units in getattr(system.steps[step].route, "hops", []):
                self.used[link] += units

    def share(self):
        """Of their bandwidth, that elastic and adaptive calls get."""
        if not self.flexible:
            return 1
        return min(1, (self.system.links[0]["capacity"] - self.used[0]) / self.flexible + 1)

    def fits(self, hops, reservation, kind="stream"):
        for place, units in hops:
            link = self.system.links[place]
            limit = link.get("limit", link["capacity"])
            flexible = self.flexible + units * (kind != "stream")
            stream = self.used[place] + units - flexible
            # A flexible call can shrink to capacity / limit of its bandwidth.
            if stream * Fraction(limit, link["capacity"]) + flexible > limit - reservation:
                return False
        return True

    def mode_for(self, traffic):
        """On one link; None if the call is lost."""
        def fits(mode):
            return self.fits([(0, traffic.modes[mode]["bandwidth"])],
                             traffic.routes[0].reservation, traffic.kind)

        if "thresholds" in traffic.keys:
            mode = sum(self.used[0] > reduced["above"] for reduced in traffic.modes[1:])
            return mode if fits(mode) else None
        for mode, keys in enumerate(traffic.modes):
            compresses = self.used[0] + keys["bandwidth"] > self.system.links[0]["capacity"]
            if fits(mode) and (mode == len(traffic.modes) - 1 or not compresses):
                return mode
        return None

    def starts(self, route):
        """The first slots that a call on this route may get, all equally likely."""
        if not self.system.spectrum:
            return [0]
        width = route.hops[0][1]
        free = set.intersection(*(set(range(self.system.links[link]["capacity"])) - self.slots[link]
                                  for link, _ in route.hops))

        def run_from(start):
            return 1 + run_from(start + 1) if start in free else 0

        starts = [start for start in sorted(free) if run_from(start) >= width]
        if self.system.spectrum == "best-fit":
            return sorted((start for start in starts if start - 1 not in free), key=run_from)[:1]
        return starts if self.system.spectrum == "random-fit" else starts[:1]

    def routes_for(self, traffic):
        """All equally likely."""
        def free(number):
            return min(self.system.links[link]["capacity"] - self.used[link]
                       for link, _ in traffic.routes[number].hops)

        routing = traffic.keys.get("routing", "in-order")
        open_routes = [number for number, route in enumerate(traffic.routes)
                       if self.fits(route.hops, route.reservation, traffic.kind)
                       and self.starts(route)]
        if routing.endswith("-free"):
            open_routes.sort(key=free, reverse=routing == "most-free")
        return open_routes if routing == "random" else open_routes[:1]

    def chance(self, of):
        names = {"n": self.calls[of], "j": self.used[0], **self.system.parameters}
        for place, traffic in enumerate(self.system.classes):
            names[f"n{place + 1}"] = names[f"n_{traffic.name}"] = self.calls[place]
        for place, link in enumerate(self.system.links):
            names[f"j{place + 1}"] = names[f"j_{link['name']}"] = self.used[place]
        return float(eval(self.system.classes[of].rule, names))

    def offer(self, of):
        """The calls that an arrival may become, each with its probability."""
        traffic = self.system.classes[of]
        if self.calls[of] == traffic.keys.get("max_calls"):
            return []
        if len(traffic.modes) > 1:
            mode = self.mode_for(traffic)
            ways = [] if mode is None else [(Call(of, mode, 0, 0), 1)]
        else:
            routes = self.routes_for(traffic)
            ways = [(Call(of, 0, route, start), 1 / len(routes) / len(starts)) for route in routes
                    for starts in [self.starts(traffic.routes[route])] for start in starts]
        chance = self.chance(of) if ways else 0
        return [(call, share * chance) for call, share in ways if chance > 0]
