"""Every move out of a state. Each also counts what it does: calls offered, lost and so on."""

from collections import Counter, defaultdict
from functools import cache

from admission import State, View
from system import NEGLIGIBLE


def without(items, item):
    place = items.index(item)
    return items[:place] + items[place + 1:]


def with_added(items, item):
    return tuple(sorted(items + (item,)))


def replaced(items, place, item):
    return items[:place] + (item,) + items[place + 1:]


class Moves:
    def __init__(self, system, most_waiting):
        self.system, self.most_waiting = system, most_waiting
        self.queued = [name for name, keys in system.stations.items() if keys["kind"] == "fcfs"]
        self.view = cache(lambda state: View(system, state))
        self.offer = cache(lambda state, of: self.view(state).offer(of))

    def start(self):
        state = State((), (0,) * len(self.system.classes), (), ((),) * len(self.queued))
        for place, step in enumerate(self.system.steps):
            for _ in range(step.population):
                state = next(iter(self.enter(state, [(place, 1)], 1, Counter())))
        return state

    def refusal(self, state, of):
        """The chance that one call is refused, without the rounding of the ways' sum."""
        return 1 - self.view(state).chance(of) if self.offer(state, of) else 1

    def refuse(self, state, of, calls):
        """The states after this many refused calls have decided whether to redial."""
        chance = self.system.classes[of].redial["probability"]
        ends = {state: 1}
        for _ in range(calls if chance else 0):
            before, ends = ends, defaultdict(float)
            for state, weight in before.items():
                waiting = min(state.waiting[of] + 1, self.most_waiting)
                ends[state._replace(waiting=replaced(state.waiting, of, waiting))] += \
                    weight * chance
                ends[state] += weight * (1 - chance)
        return ends

    def arrive(self, state, of, sizes, rate, counts):
        """A batch, whose calls are offered one after another."""
        traffic = self.system.classes[of]
        ends, going, refused = defaultdict(float), {state: rate}, 0
        for size, size_chance in enumerate(sizes, 1):
            before, going = going, defaultdict(float)
            for now, weight in before.items():
                for call, chance in self.offer(now, of):
                    going[now._replace(calls=with_added(now.calls, call))] += weight * chance
                weight *= self.refusal(now, of)
                refused += weight
                if weight and not traffic.is_complete:
                    for end, chance in self.refuse(now, of, 1).items():
                        going[end] += weight * chance
            if refused and traffic.is_complete:
                for end, chance in self.refuse(state, of, size).items():
                    ends[end] += refused * size_chance * chance
            for end, weight in going.items():
                ends[end] += weight * size_chance
            counts[traffic.name, "offered"] += rate * size_chance * size
            counts[traffic.name, "lost"] += (refused * size_chance
                                             * (size if traffic.is_complete else 1))
        for end, weight in ends.items():
            for call, added in (Counter(end.calls) - Counter(state.calls)).items():
                for what in "admitted", ("mode", call.mode), ("route", call.route):
                    counts[traffic.name, what] += weight * added
        return ends

    def class_moves(self, state, of, counts):
        traffic, view = self.system.classes[of], self.view(state)
        calls, peakedness = view.calls[of], traffic.keys.get("peakedness", 1)
        if traffic.sources:
            rate = traffic.rate * (traffic.sources - calls)
        else:
            rate = (traffic.rate / peakedness
                    + calls * (1 - 1 / peakedness) / traffic.modes[0]["holding"])
        counts[traffic.name, "fresh"] += rate
        counts[traffic.name, "calls"] += calls
        counts[traffic.name, "blocked"] += self.refusal(state, of)
        if rate:
            ends = self.arrive(state, of, traffic.sizes, rate / traffic.mean_batch, counts)
            yield from ends.items()
        if waiting := state.waiting[of]:
            less = state._replace(waiting=replaced(state.waiting, of, waiting - 1))
            yield from self.arrive(less, of, [1], waiting / traffic.redial["delay"], counts).items()

    def departures(self, state, counts):
        for call, number in Counter(state.calls).items():
            traffic = self.system.classes[call.of]
            mode = traffic.modes[call.mode]
            share = 1 if traffic.kind == "stream" else self.view(state).share()
            counts[traffic.name, "units"] += number * mode["bandwidth"] * share
            yield (state._replace(calls=without(state.calls, call)),
                   number / mode["holding"] * (share if traffic.kind == "elastic" else 1))

    def enter(self, state, branches, rate, counts):
        """A customer takes one of the branches, and skips the loss steps that have no room."""
        ends, pending = defaultdict(float), [(to, rate * chance) for to, chance in branches]
        while pending:
            place, weight = pending.pop()
            if place is None:
                ends[state] += weight
                continue
            step = self.system.steps[place]
            counts[step.name, "offered"] += weight
            if step.route and not self.view(state).fits(step.route.hops, step.route.reservation):
                counts[step.name, "lost"] += weight
                if weight > NEGLIGIBLE * rate:
                    pending += [(to, weight * chance) for to, chance in step.branches]
                continue
            counts[step.name, "admitted"] += weight
            if step.station in self.queued:
                at = self.queued.index(step.station)
                queues = replaced(state.queues, at, state.queues[at] + (place,))
                ends[state._replace(queues=queues)] += weight
            else:
                ends[state._replace(visits=with_added(state.visits, place))] += weight
        return ends

    def services(self, state):
        """Each customer in service: its step, its speed, and the state without it."""
        steps, stations = self.system.steps, self.system.stations
        for place in state.visits:
            station, speed = stations.get(steps[place].station, {}), 1
            if station.get("kind") == "ps":
                present = sum(steps[other].station == station["name"] for other in state.visits)
                speed = min(1, station.get("servers", 1) / present)
            yield steps[place], speed, state._replace(visits=without(state.visits, place))
        for at, queue in enumerate(state.queues):
            for place in queue[:stations[self.queued[at]].get("servers", 1)]:
                queues = replaced(state.queues, at, without(queue, place))
                yield steps[place], 1, state._replace(queues=queues)

    def customer_moves(self, state, counts):
        for place, step in enumerate(self.system.steps):
            counts[step.name, "calls"] += sum(state.queues, state.visits).count(place)
            if step.route:
                fits = self.view(state).fits(step.route.hops, step.route.reservation)
                counts[step.name, "blocked"] += not fits
            if step.rate:
                yield from self.enter(state, [(place, 1)], step.rate, counts).items()
        for step, speed, rest in self.services(state):
            yield from self.enter(rest, step.branches, speed / step.holding, counts).items()

    def out_of(self, state):
        counts = defaultdict(float)
        moves = [*self.departures(state, counts), *self.customer_moves(state, counts)]
        for of in range(len(self.system.classes)):
            moves += self.class_moves(state, of, counts)
        for link, used in zip(self.system.links, self.view(state).used):
            counts[link["name"], "used"] = min(used, link["capacity"])
        counts["", "cut"] = self.most_waiting in state.waiting
        return [(end, rate) for end, rate in moves if rate > 0 and end != state], counts
