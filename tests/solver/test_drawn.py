"""Every answer agrees with the second solver on seeded random scenarios. SEEDS=A:B takes others."""

import os

import scenario_text
from answers import AnswerTest
from drawn import draw_scenario
from solver import TooManyStates, solve

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:20" if "SANITIZED" in os.environ else "0:70")
                   .split(":")))
MOST_STATES = 1500


class Drawn(AnswerTest):
    def test_every_answer_agrees(self):
        solved = 0
        for seed in SEEDS:
            scenario = draw_scenario(seed)
            try:
                truth = solve(scenario, MOST_STATES)
            except TooManyStates:
                continue
            solved += 1
            with self.subTest(seed=seed, scenario=scenario_text.write(scenario)):
                self.check_answers(scenario, truth)
        self.assertGreater(solved, 0.7 * len(SEEDS))
