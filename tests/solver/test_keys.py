"""Walks the key table. A key must be listed here, and no part of losslab may overlook it."""

import copy
import json
import math
import re
import tempfile
from pathlib import Path

from answers import AnswerTest, is_called_exact, losslab
from solver import solve


def changed(scenario, changes):
    """Paths are dotted, with lists counted from 0. None removes a key."""
    scenario = copy.deepcopy(scenario)
    for path, value in changes.items():
        *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
        owner = scenario
        for part in parents:
            owner = owner[part]
        owner[last] = value
        if value is None:
            del owner[last]
    return scenario


LINK = {"link": {"capacity": 6},
        "classes": [{"name": "a", "bandwidth": 2, "load": 1.5, "holding": 2},
                    {"name": "b", "bandwidth": 1, "load": 2}]}
A = "classes.0."
FINITE = changed(LINK, {A + "load": None, A + "sources": 4, A + "load_per_source": 0.4})
ELASTIC = changed(LINK, {A + "kind": "elastic", "classes.1.kind": "elastic", "link.limit": 8})
RETRY = changed(LINK, {A + "retries": [{"bandwidth": 1}], A + "bandwidth": 3})
THRESHOLD = changed(LINK, {A + "thresholds": [{"above": 1, "bandwidth": 1}]})
BATCH = changed(LINK, {A + "batch": {"kind": "fixed", "mean": 2}})
LISTED = changed(LINK, {A + "batch": {"kind": "list", "probabilities": [0.5, 0.5]}})
REDIAL = changed(LINK, {A + "redial": {"probability": 0.3, "delay": 0.2}})
RULE = changed(LINK, {A + "admit": "j < t", "parameters": {"t": 2}})
NETWORK = changed(LINK, {
    "link": None, "links": [{"name": "X", "capacity": 4}, {"name": "Y", "capacity": 3}],
    A + "route": [{"link": "X"}], "classes.1.route": ["Y"]})
OVERFLOW = changed(NETWORK, {A + "alternatives": [{"route": [{"link": "Y"}]}]})
LISTED_LINK = changed(ELASTIC, {"link": None, "links": [{"name": "link", "capacity": 6}]})
CLOSED = changed(NETWORK, {
    "stations": [{"name": "p", "kind": "fcfs"}, {"name": "q", "kind": "delay"}],
    "chains": [{"name": "c", "population": 2, "steps": [
        {"name": "ask", "station": "p",
         "next": [{"to": "talk", "probability": 0.6}, {"to": "rest", "probability": 0.4}]},
        {"name": "talk", "route": [{"link": "Y"}], "bandwidth": 1},
        {"name": "rest", "station": "q"}]}]})
OPEN = changed(NETWORK, {"chains": [{"name": "c", "rate": 1, "steps": [
    {"name": "talk", "route": ["Y"], "bandwidth": 1}]}]})
ASK, TALK, OTHER = "chains.0.steps.0.", "chains.0.steps.1.", A + "alternatives.0."

# For each key that changes what happens to calls: a scenario, and a change that matters in it.
MECHANICS = {
    "link.capacity": (LINK, {"link.capacity": 5}),
    "link.limit": (ELASTIC, {"link.limit": 7}),
    "link.count": (LINK, {"link.count": 2, "link.capacity": 3}),
    "links.capacity": (NETWORK, {"links.0.capacity": 2}),
    "links.limit": (LISTED_LINK, {"links.0.limit": 8}),
    "classes.kind": (ELASTIC, {A + "kind": "adaptive"}),
    "classes.bandwidth": (LINK, {A + "bandwidth": 3}),
    "classes.load": (LINK, {A + "load": 2.5}),
    "classes.rate": (LINK, {A + "load": None, A + "rate": 1.5}),
    "classes.load_per_source": (FINITE, {A + "load_per_source": 0.8}),
    "classes.idle_load": (FINITE, {A + "load_per_source": None, A + "idle_load": 0.4}),
    "classes.offered_load": (FINITE, {A + "load_per_source": None, A + "offered_load": 1.6}),
    "classes.batch_load": (BATCH, {A + "load": None, A + "batch_load": 1.5}),
    "classes.batch.kind": (BATCH, {A + "batch.kind": "geometric"}),
    "classes.batch.mean": (BATCH, {A + "batch.mean": 3}),
    "classes.batch.probabilities": (LISTED, {A + "batch.probabilities": [0.75, 0, 0.25]}),
    "classes.batch.blocking": (BATCH, {A + "batch.blocking": "complete"}),
    "classes.peakedness": (LINK, {A + "peakedness": 2}),
    "classes.redial.probability": (REDIAL, {A + "redial.probability": 0.5}),
    "classes.redial.delay": (REDIAL, {A + "redial.delay": 3}),
    "classes.sources": (FINITE, {A + "sources": 6}),
    "classes.holding": (RETRY, {A + "holding": 0.2}),
    "classes.reservation": (LINK, {"classes.1.reservation": 1}),
    "classes.max_calls": (LINK, {A + "max_calls": 1}),
    "classes.admit": (RULE, {A + "admit": "n < t"}),
    "classes.retries.bandwidth": (RETRY, {A + "retries.0.bandwidth": 2}),
    "classes.retries.holding": (RETRY, {A + "retries.0.holding": 1}),
    "classes.thresholds.above": (THRESHOLD, {A + "thresholds.0.above": 3}),
    "classes.thresholds.bandwidth": (THRESHOLD, {A + "thresholds.0.bandwidth": 2}),
    "classes.thresholds.holding": (THRESHOLD, {A + "thresholds.0.holding": 1}),
    "classes.route.link": (NETWORK, {A + "route.0.link": "Y"}),
    "classes.route.bandwidth": (NETWORK, {A + "route.0.bandwidth": 1}),
    "classes.alternatives.route.link": (OVERFLOW, {OTHER + "route.0.link": "X"}),
    "classes.alternatives.route.bandwidth": (OVERFLOW, {OTHER + "route.0.bandwidth": 1}),
    "classes.alternatives.bandwidth": (OVERFLOW, {OTHER + "bandwidth": 3}),
    "classes.alternatives.reservation": (OVERFLOW, {OTHER + "reservation": 1}),
    "classes.routing": (OVERFLOW, {A + "routing": "random"}),
    "stations.kind": (CLOSED, {"stations.0.kind": "delay"}),
    "stations.servers": (CLOSED, {"stations.0.servers": 2}),
    "chains.population": (CLOSED, {"chains.0.population": 3}),
    "chains.rate": (OPEN, {"chains.0.rate": 2}),
    "chains.steps.station": (CLOSED, {"chains.0.steps.2.station": "p"}),
    "chains.steps.route.link": (CLOSED, {TALK + "route.0.link": "X"}),
    "chains.steps.route.bandwidth": (CLOSED, {TALK + "route.0.bandwidth": 2}),
    "chains.steps.bandwidth": (CLOSED, {TALK + "bandwidth": 2}),
    "chains.steps.reservation": (CLOSED, {TALK + "reservation": 1}),
    "chains.steps.holding": (CLOSED, {TALK + "holding": 3}),
    "chains.steps.next.to": (CLOSED, {ASK + "next.0.to": "rest", ASK + "next.1.to": "talk"}),
    "chains.steps.next.probability": (
        CLOSED, {ASK + "next.0.probability": 0.9, ASK + "next.1.probability": 0.1}),
    "spectrum": (LINK, {"spectrum": "random-fit"}),
    "max_routes": (OVERFLOW, {"max_routes": 1}),
    "load_factor": (OPEN, {"load_factor": 2}),
    "parameters": (RULE, {"parameters.t": 4}),
}

# The shapes of times. These systems are sensitive to them, so no exact answer is left.
SENSITIVE = {"classes.distribution": (BATCH, A + "distribution"),
             "classes.idle_distribution": (changed(FINITE, {A + "reservation": 1}),
                                           A + "idle_distribution"),
             "chains.steps.distribution": (CLOSED, ASK + "distribution")}
MEASURED = {"kind": "empirical", "file": "one.csv", "column": "first"}
FILES = {"one.csv": "first,second\n0,1\n1,5\n2.5,9\n7,2\n", "two.csv": "first\n1\n9\n2\n",
         "marks.csv": "first\n1.250\n30\n800\n", "clock.csv": "first\n1:30\n0:00:20\n7:10\n",
         "cells.csv": "1,5\n2,5\n7,25\n"}
SHAPES = {"kind": ({"kind": "gamma", "cv": 2}, {"kind": "lognormal"}),
          "cv": ({"kind": "gamma", "cv": 2}, {"cv": 0.5}),
          "file": (MEASURED, {"file": "two.csv"}),
          "column": (MEASURED, {"column": "second"}),
          "skip_zeros": (MEASURED, {"skip_zeros": True}),
          "decimal_mark": ({**MEASURED, "file": "marks.csv"}, {"decimal_mark": "comma"}),
          "clock": ({**MEASURED, "file": "clock.csv", "clock": "m:ss"}, {"clock": "h:mm"}),
          "separator": ({**MEASURED, "file": "cells.csv", "column": 1, "separator": "comma"},
                        {"separator": "none"})}

REFUSED = {"classes.carried_load": changed(LINK, {A + "load": None, A + "carried_load": 1}),
           "links.count": changed(NETWORK, {"links.0.count": 2})}

# These change how a system is named, simulated or shown, but not the system.
OTHERS = re.compile(r"title|.*\.name|links?\.(from|to)|classes\.(group|target)|"
                    r"(simulation|sweep|figures)\..*")


def key_table():
    """The path of every key that has no keys inside it."""
    paths, parents = [], []
    for indent, key in re.findall(r"^( *)([a-z_]+)  ", losslab("keys").stdout, re.M):
        parents[len(indent) // 2:] = [key]
        paths.append(".".join(parents))
    return {path for path in paths if not any(other.startswith(path + ".") for other in paths)}


class Keys(AnswerTest):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name, text in FILES.items():
            (self.folder / name).write_text(text)

    def check_stored_apart(self, before, after):
        """A folder is not resumed, a journal's record is not reused, and the JSON differs."""
        def store(scenario, *options):
            return losslab("run", "-", "--out", "out", "--figures", "none", "--calls", 10,
                           "--replications", 1, *options, scenario=scenario, folder=self.folder)

        def stored(scenario):
            done = store(scenario, "--overwrite")
            self.assertEqual(done.returncode, 0, done.stderr)
            record = (self.folder / "out" / "results.journal").read_text().splitlines()[-1]
            point = json.loads((self.folder / "out" / "results.json").read_text())["points"][0]
            return record.split()[0], point["scenario"]

        fingerprint, system = stored(before)
        self.assertEqual(store(after).returncode, 2)
        new_fingerprint, new_system = stored(after)
        self.assertNotEqual(fingerprint, new_fingerprint)
        self.assertNotEqual(system, new_system)

    def test_every_key_is_known_here(self):
        shapes = {f"{owner}.{key}" for owner in SENSITIVE for key in SHAPES}
        self.assertEqual({key for key in key_table() if not OTHERS.fullmatch(key)},
                         {*MECHANICS, *shapes, *REFUSED})

    def test_mechanics_reach_every_answer(self):
        for key, (before, changes) in MECHANICS.items():
            with self.subTest(key):
                after = changed(before, changes)
                old, new = solve(before), solve(after)
                self.assertFalse(all(math.isclose(old[row], new[row], rel_tol=0.03)
                                     for row in old.keys() & new.keys()), "it does not matter")
                self.check_stored_apart(before, after)
                self.check_answers(after, new)

    def test_shapes_of_times_leave_no_exact_answer(self):
        for owner, (scenario, path) in SENSITIVE.items():
            for key, (shape, change) in SHAPES.items():
                with self.subTest(f"{owner}.{key}"):
                    after = changed(scenario, {path: {**shape, **change}})
                    self.check_stored_apart(changed(scenario, {path: shape}), after)
                    for row in (self.rows(after, "solve", "--exact") or {}).values():
                        self.assertFalse(row["exact"] or is_called_exact(row), row)
                    for engine in "markov", "splitting":
                        self.assertIsNone(self.rows(after, "run", "--engine", engine))

    def test_what_nothing_covers_is_refused(self):
        for key, scenario in REFUSED.items():
            for command in ["run"], ["solve"], ["solve", "--exact"], ["score"]:
                with self.subTest(key, command=command):
                    self.assertIsNone(self.rows(scenario, *command))
