"""--engine splitting and --engine auto, from the command line."""

import csv
import json
import math
import sys

from support import LOSSLAB, REFERENCE, ROOT, ProgramTest, erlang, long_test, row_of

sys.path.append(str(ROOT / "bench"))
import rare_links  # noqa: E402

WIDER = ROOT / "tests" / "data" / "wider"
SPLITTING = ("--engine", "splitting")
# A right engine misses one such interval in a thousand.
SURELY = ("--precision", 0.15, "--set", "simulation.confidence=0.999")


def link(capacity, *classes):
    listed = ", ".join(f'{{ name = "c{place}"; {keys} }}' for place, keys in enumerate(classes, 1))
    return f"link = {{ capacity = {capacity}; }}; classes = ( {listed} );"


class RareLosses(ProgramTest):
    def assert_measured(self, row, exact):
        low, high = float(row["ci_low"]), float(row["ci_high"])
        self.assertTrue(0.7 * exact < low <= exact <= high < 1.4 * exact, row)
        self.assertNotIn("widened", row["note"])

    def assert_agrees_with_the_formula(self, scenario):
        for row in self.rows("run", self.write(scenario), *SPLITTING, *SURELY):
            if row["measure"] in ("call_congestion", "time_congestion"):
                self.assertLess(float(row["analytic"]), 1e-5)
                self.assert_measured(row, float(row["analytic"]))

    def test_the_reference_values_are_within_the_intervals(self):
        with open(WIDER / "rare.csv", encoding="utf-8") as file:
            known = list(csv.DictReader(file))
        rows = {case: self.rows("run", WIDER / f"{case}.cfg", *SPLITTING, *SURELY)
                for case in {value["case"] for value in known}}
        self.assertEqual(len(known), 12)
        for value in known:
            self.assert_measured(row_of(rows[value["case"]], value["subject"]),
                                 float(value["call_congestion"]))

    def test_a_class_that_its_own_limit_blocks(self):
        self.assert_agrees_with_the_formula(
            link(60, "bandwidth = 1; load = 2; max_calls = 16;", "bandwidth = 2; load = 3;"))

    def test_a_link_that_two_rare_calls_fill(self):
        self.assert_agrees_with_the_formula(
            link(400, "bandwidth = 1; load = 20;", "bandwidth = 190; load = 1e-5;"))

    def test_a_pascal_class_that_seldom_calls_loses_its_own_bursts(self):
        self.assert_agrees_with_the_formula(
            link(40, "bandwidth = 1; load = 8;", "bandwidth = 1; load = 1e-6; peakedness = 1.1;"))

    @long_test
    def test_intervals_hold_the_chain_s_values_on_random_links(self):
        """Right intervals miss more than 4 of 16 once in a thousand. bench/ has the long study."""
        runs = [rare_links.run_rare_link(seed, LOSSLAB, precision=0.2) for seed in range(1, 17)]
        self.assertGreaterEqual(sum(rare_links.holds(run.judged) for run in runs), 12)
        for run in runs:
            self.assertLess(abs(rare_links.error_of(run.judged)), 0.5, run.scenario)

    def test_the_occupancy_reaches_the_full_link(self):
        done = self.losslab("run", self.write(erlang(5, 30)), *SPLITTING, "--precision", 0.05,
                            "--format", "json")
        shares = json.loads(done.stdout)["points"][0]["occupancy"]["simulated"]
        self.assertEqual(len(shares), 31)
        for units, share in enumerate(shares):
            poisson = math.exp(-5) * 5 ** units / math.factorial(units)
            self.assertAlmostEqual(share / poisson, 1, delta=0.15)

    def test_a_short_run_says_that_few_paths_carry_it(self):
        rows = self.rows("run", WIDER / "rare-unlike-holding.cfg", *SPLITTING, "--calls", 1500)
        self.assertIn("a few paths carry this estimate", row_of(rows, "c4")["note"])

    def test_a_loss_beyond_the_pilots_reach_gets_only_a_bound(self):
        row = row_of(self.rows("run", self.write(erlang(1, 100)), *SPLITTING, "--calls", 2e4),
                     "calls")
        self.assertRegex(row["note"], "no blocking was seen|did not find the way")
        self.assertGreater(float(row["ci_high"]), 1e-6)

    def test_what_it_does_not_know_is_refused_by_name(self):
        plain = "bandwidth = 1; load = 2;"
        for scenario, name in (
                (link(9, plain + 'admit = "n < 4";'), "rule"),
                (link(9, plain + "redial = { probability = 0.5; delay = 1; };"), "redial"),
                (link(9, plain + 'distribution = { kind = "deterministic"; };'), "not exponential"),
                ((REFERENCE / "net-open.cfg").read_text(encoding="utf-8"), "several links")):
            done = self.losslab("run", self.write(scenario), *SPLITTING, code=2)
            self.assertRegex(done.stderr, f"{name}.*--engine events")
            self.assertEqual(done.stdout, "")

    def test_auto_goes_by_the_rarest_loss_and_the_features(self):
        light, heavy = "bandwidth = 1; load = 2;", "bandwidth = 1; load = 20;"
        for scenario, engine in ((link(20, heavy), "markov"),
                                 (link(20, heavy + "peakedness = 2;"), "markov"),
                                 (link(20, light), "splitting"),
                                 (link(40, heavy + "max_calls = 10;", light), "splitting"),
                                 (link(20, light + 'admit = "n < 18";'), "events")):
            done = self.losslab("run", self.write(scenario), "--engine", "auto", "--calls", 1000,
                                "--format", "csv")
            self.assertIn(f"--engine auto chose {engine}", done.stderr, scenario)
