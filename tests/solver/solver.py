"""A second exact solver, which shares no code with losslab.

    solver.py SCENARIO...      prints case,subject,measure,exact, as in tests/data/*/expected.csv
"""

import math
import sys
from collections import defaultdict
from pathlib import Path

import numpy
import scipy.sparse
import scipy.sparse.csgraph
import scipy.sparse.linalg

import scenario_text
from moves import Moves
from system import system_of

FIRST_CUT, NEGLIGIBLE_CUT = 16, 1e-12
MOST_ELIMINATED_STATES, MOST_FACTORED_STATES = 1000, 30000


class TooManyStates(Exception):
    pass


def by_stepping(flows, leaving):
    """Half steps of the jump chain, until no state moves."""
    weights = numpy.ones(len(leaving))
    while True:
        weights, before = (weights + flows @ weights / leaving) / 2, weights
        if numpy.abs(weights - before).sum() < 1e-14 * weights.sum():
            return weights / weights.sum()


def by_elimination(rates):
    """Grassmann, Taksar and Heyman's. It never subtracts, so tiny probabilities keep their digits.
    rates[i, j] leads from i to j, and every state must lead back to the first."""
    for last in range(len(rates) - 1, 0, -1):
        rates[:last, last] /= rates[last, :last].sum()
        (feeding,) = rates[:last, last].nonzero()
        rates[feeding, :last] += numpy.outer(rates[feeding, last], rates[last, :last])
    weights = numpy.ones(len(rates))
    for place in range(1, len(rates)):
        weights[place] = weights[:place] @ rates[:place, place]
        weights[:place + 1] /= max(1, weights[place])
    return weights / weights.sum()


def stationary(sources, targets, rates, size):
    flows = scipy.sparse.csc_matrix((rates, (targets, sources)), shape=(size, size))
    leaving = numpy.asarray(flows.sum(axis=0)).ravel()
    parts, _ = scipy.sparse.csgraph.connected_components(flows, connection="strong")
    if size <= MOST_ELIMINATED_STATES and parts == 1:
        return by_elimination(flows.T.toarray(order="C").astype(float))
    if size > MOST_FACTORED_STATES:
        return by_stepping(flows.tocsr(), leaving)
    # Inverse iteration, which needs no state to be known as recurrent or likely.
    matrix = (scipy.sparse.diags(leaving * (1 + 1e-9) + 1e-12) - flows).tocsc()
    factors = scipy.sparse.linalg.splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
    weights = numpy.ones(size)
    for _ in range(8):
        weights = factors.solve(weights * (leaving * 1e-9 + 1e-12))
        weights /= weights.sum()
    return weights


def mean_counts(system, most_waiting, most_states):
    moves = Moves(system, most_waiting)
    states = [moves.start()]
    places = {states[0]: 0}
    sources, targets, rates, counts = [], [], [], []
    for place, state in enumerate(states):
        ends, counted = moves.out_of(state)
        counts.append(counted)
        for end, rate in ends:
            if end not in places:
                places[end] = len(states)
                states.append(end)
            sources.append(place)
            targets.append(places[end])
            rates.append(rate)
        if len(states) > most_states:
            raise TooManyStates
    means = defaultdict(float)
    for weight, counted in zip(stationary(sources, targets, rates, len(states)).tolist(), counts):
        for key, count in counted.items():
            means[key] += weight * count
    return means


def ratio(amount, base):
    return amount / base if base else math.nan


def loss_rows(name, mean):
    yield name, "call_congestion", ratio(mean[name, "lost"], mean[name, "offered"])
    yield name, "time_congestion", mean[name, "blocked"]
    yield name, "mean_calls", mean[name, "calls"]


def class_rows(system, traffic, mean):
    name, link = traffic.name, system.links[0]
    admitted, calls = mean[name, "admitted"], mean[name, "calls"]
    yield from loss_rows(name, mean)
    for what, count in ("mode", len(traffic.modes)), ("route", len(traffic.routes)):
        for number in range(count if count > 1 else 0):
            yield name, f"{what}_share_{number}", ratio(mean[name, (what, number)], admitted)
    if traffic.kind != "stream" and link.get("limit", 0) > link["capacity"]:
        yield name, "mean_service_time", ratio(calls, admitted)
        yield name, "mean_bandwidth", ratio(mean[name, "units"], calls)
    if "redial" in traffic.keys:
        giving_up = mean[name, "lost"] * (1 - traffic.redial["probability"])
        yield name, "given_up", ratio(giving_up, mean[name, "fresh"])
    if (traffic.kind == "stream" and len(traffic.modes) == len(traffic.routes) == 1
            and (traffic.sources or "peakedness" in traffic.keys)):
        holding = traffic.modes[0]["holding"]
        load = traffic.rate * holding
        offered = traffic.sources * load / (1 + load) if traffic.sources else load
        # Offered less carried traffic, in a form that keeps its digits where they are close.
        missed = mean[name, "lost"] * holding * (
            1 / (1 + load) if traffic.sources else traffic.keys["peakedness"])
        assert math.isclose(missed + calls, offered, rel_tol=1e-6)
        yield name, "traffic_congestion", ratio(missed, offered)


def group_rows(system, mean):
    groups = defaultdict(list, {"all": system.classes} if len(system.classes) > 1 else {})
    for traffic in system.classes:
        if "group" in traffic.keys:
            groups[traffic.keys["group"]].append(traffic)
    for group, members in groups.items():
        for measure, power in ("overall_call_congestion", 0), ("overall_bandwidth_congestion", 1):
            lost, offered = (
                sum(mean[one.name, what] * one.keys.get("bandwidth", one.modes[0]["bandwidth"])
                    ** power for one in members) for what in ("lost", "offered"))
            yield group, measure, ratio(lost, offered)


def visit_rows(name, steps, mean):
    present, rate = (sum(mean[step.name, what] for step in steps) for what in ("calls", "admitted"))
    yield name, "mean_calls", present
    yield name, "throughput", rate
    yield name, "response_time", ratio(present, rate)


def solve(scenario, most_states=math.inf):
    """{(subject, measure): value}, taking every time as exponential."""
    system, most_waiting = system_of(scenario), FIRST_CUT
    while (mean := mean_counts(system, most_waiting, most_states))["", "cut"] > NEGLIGIBLE_CUT:
        most_waiting *= 2
    rows = [(link["name"], "utilization", mean[link["name"], "used"]) for link in system.links]
    for traffic in system.classes:
        rows += class_rows(system, traffic, mean)
    for step in system.steps:
        rows += loss_rows(step.name, mean) if step.route else visit_rows(step.name, [step], mean)
    for name in system.stations:
        rows += visit_rows(name, [step for step in system.steps if step.station == name], mean)
    rows += group_rows(system, mean)
    return {(subject, measure): value for subject, measure, value in rows}


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        for (subject, measure), value in solve(scenario_text.read(path.read_text())).items():
            print(f"{path.stem},{subject},{measure},{value:.11g}", flush=True)
