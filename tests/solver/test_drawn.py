"""Every answer agrees with the second solver on seeded random scenarios. SEEDS=A:B takes others."""

import os
import re

import scenario_text
from answers import AnswerTest
from drawn import draw_scenario
from solver import TooManyStates, solve

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:20" if "SANITIZED" in os.environ else "0:70")
                   .split(":")))
MOST_STATES, MOST_EXTREME_STATES = 1500, 300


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


class Extremes(AnswerTest):
    """Every value keeps its digits, under faint or crushing loads and with stiff holding times."""

    slack = 0

    def test_exact_values_keep_their_digits(self):
        solved = 0
        for seed in SEEDS:
            scenario = draw_scenario(seed)
            # The second solver cuts these off, so it does not know their tails.
            if re.search("geometric|redial|chains", scenario_text.write(scenario)):
                continue
            scenario["load_factor"] = [1e-7, 1, 1e12][seed % 3]
            scenario["classes"][0]["holding"] = [1e-6, 1e6][seed % 2]
            try:
                truth = solve(scenario, MOST_EXTREME_STATES)
            except TooManyStates:
                continue
            solved += 1
            with self.subTest(seed=seed, scenario=scenario_text.write(scenario)):
                self.check_chain(scenario, truth)
        self.assertGreater(solved, 0.4 * len(SEEDS))
