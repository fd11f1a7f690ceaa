"""The second solver gives the stored reference values. EVERY_CASE=1 takes the large cases too."""

import csv
import math
import os
import unittest
from collections import defaultdict
from pathlib import Path

import scenario_text
from solver import TooManyStates, solve

DATA = Path(__file__).resolve().parents[1] / "data"
MOST_STATES = math.inf if os.environ.get("EVERY_CASE") else 1000


class Reference(unittest.TestCase):
    def check_folder(self, folder, tolerance, least_cases):
        cases, solved = defaultdict(list), 0
        with open(DATA / folder / "expected.csv") as file:
            for row in csv.DictReader(file):
                cases[row["case"]].append(row)
        for case, rows in cases.items():
            try:
                values = solve(scenario_text.read((DATA / folder / f"{case}.cfg").read_text()),
                               MOST_STATES)
            except TooManyStates:
                continue
            solved += 1
            for row in rows:
                with self.subTest(**row):
                    expected = float(row["exact"])
                    self.assertAlmostEqual(values[row["subject"], row["measure"]], expected,
                                           delta=tolerance * expected + 1e-14)
        self.assertGreaterEqual(solved, least_cases)

    def test_the_papers_models(self):
        self.check_folder("reference", 1e-6, 30)

    def test_the_wider_models(self):
        self.check_folder("wider", 1e-8, 19)
