"""Asks losslab for every answer that it has, and holds each against the truth."""

import csv
import io
import math
import os
import re
import subprocess
import unittest
from functools import cache
from pathlib import Path

import scenario_text

LOSSLAB = os.environ.get("LOSSLAB", str(Path(__file__).resolve().parents[2] / "build" / "losslab"))
REFUSED, HANG_SECONDS = 2, 240
# Thousands of values are compared, so each gets an interval that misses once in a million.
SIMULATION = ["--replications", "20", "--calls", "10000", "--set", "simulation.confidence=0.999999"]


def losslab(*words, scenario=None, folder=None):
    return subprocess.run([LOSSLAB, *map(str, words)], input=scenario_text.write(scenario or {}),
                          capture_output=True, text=True, timeout=HANG_SECONDS, cwd=folder)


@cache
def methods():
    return re.findall(r"^([a-z-]+)\n {4}", losslab("methods").stdout.split("--exact\n")[0], re.M)


@cache
def engines():
    (names,) = re.findall(r"^  engine .*: (.*)", losslab("keys").stdout, re.M)
    return sorted(set(names.split(", ")) - {"vector"})


def is_called_exact(row):
    return row["analytic"] != "" and "approximate" not in row["note"]


class AnswerTest(unittest.TestCase):
    folder = None
    slack = 1e-11  # for what the second solver cuts off or subtracts

    def rows(self, scenario, command, *options):
        """None if the command refuses the scenario."""
        done = losslab(command, "-", *options, "--format", "csv", "--threads", 1,
                       scenario=scenario, folder=self.folder)
        if done.returncode == REFUSED:
            return None
        self.assertEqual(done.returncode, 0, done.stderr)
        return {(row["subject"], row["measure"]): row
                for row in csv.DictReader(io.StringIO(done.stdout))}

    def assert_equal_value(self, text, truth, what):
        if math.isnan(truth):
            self.assertEqual(text, "", what)
        else:
            self.assertAlmostEqual(float(text or "nan"), truth, delta=1e-8 * truth + self.slack,
                                   msg=what)

    def check_chain(self, scenario, truth):
        rows = self.rows(scenario, "solve", "--exact")
        self.assertEqual(set(rows or []), set(truth))
        for key, row in rows.items():
            self.assert_equal_value(row["exact"], truth[key], key)
            if is_called_exact(row):
                self.assert_equal_value(row["analytic"], truth[key], (key, row["method"]))

    def check_methods(self, scenario, truth):
        for method in methods():
            for key, row in (self.rows(scenario, "solve", "--method", method) or {}).items():
                if is_called_exact(row):
                    self.assert_equal_value(row["analytic"], truth[key], (key, method))

    def check_engines(self, scenario, truth):
        for engine in engines():
            rows = self.rows(scenario, "run", "--engine", engine, *SIMULATION)
            if engine in ("events", "auto"):
                self.assertEqual(set(rows or []), set(truth), engine)
            for key, row in (rows or {}).items():
                value, what = truth[key], (engine, key, truth[key], row)
                if math.isnan(value) or (value < 1e-3 and not row["ci_low"]):
                    continue
                low, high = float(row["ci_low"]), float(row["ci_high"])
                self.assertTrue(low - 1e-11 <= value <= high + 1e-11, what)
                # A wide interval would hold anything.
                if value > 0.05 and not row["note"].count("widened"):
                    self.assertLess(high - low, 0.8 * value, what)

    def check_answers(self, scenario, truth):
        self.check_chain(scenario, truth)
        self.check_methods(scenario, truth)
        self.check_engines(scenario, truth)
