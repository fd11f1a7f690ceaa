"""Each example shows what its comment says, and the router script writes any router."""
import csv
import io
import os
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "configs" / "examples"
LOSSLAB = os.environ.get("LOSSLAB", str(ROOT / "build" / "losslab"))


def table(*arguments, scenario=None):
    """The rows, by point, subject and measure."""
    done = subprocess.run([LOSSLAB, *map(str, arguments), "--format", "csv"], input=scenario,
                          capture_output=True, text=True, check=True)
    return {(int(row["point"]), row["subject"], row["measure"]): row
            for row in csv.DictReader(io.StringIO(done.stdout))}


def column(rows, subject, measure="call_congestion", name="analytic"):
    return [float(row[name]) for key, row in rows.items() if key[1:] == (subject, measure)]


def erlang(servers, load):
    loss = 1
    for n in range(1, servers + 1):
        loss = load * loss / (n + load * loss)
    return loss


def router(*arguments):
    return subprocess.run([sys.executable, ROOT / "scripts" / "wavelength_router.py",
                           *map(str, arguments)], capture_output=True, text=True)


class Examples(unittest.TestCase):
    def run_exact_example(self, name):
        """Wide intervals, since a test looks at many of them."""
        rows = table("run", EXAMPLES / f"{name}.cfg", "--calls", 20_000, "--replications", 12,
                     "--set", "simulation.confidence=0.99999")
        for key, row in rows.items():
            self.assertEqual(row["method"], "product-form")
            if key[2] == "call_congestion":
                self.assertLessEqual(float(row["ci_low"]), float(row["analytic"]), key)
                self.assertGreaterEqual(float(row["ci_high"]), float(row["analytic"]), key)
        return rows

    def test_atm_network_loses_its_widest_calls_most(self):
        rows = self.run_exact_example("atm-network")
        for point in 1, 2, 3:
            losses = sorted((float(row["analytic"]), key[1]) for key, row in rows.items()
                            if key[0] == point and key[2] == "call_congestion")
            self.assertEqual({name for _, name in losses[-2:]}, {"lan_south", "lan_east"})

    def test_cell_has_less_call_than_time_congestion(self):
        rows = self.run_exact_example("cell")
        voice, data = ([call / time for call, time in
                        zip(column(rows, name), column(rows, name, "time_congestion"))]
                       for name in ("voice", "data"))
        self.assertLess(max(voice), 1)
        self.assertLess(max(data), min(voice))

    def test_cycle_has_the_time_congestion_of_one_user_fewer(self):
        rows = self.run_exact_example("queueing-loss-cycle")
        pairs = list(zip(column(rows, "calls.talk")[1:],
                         column(rows, "calls.talk", "time_congestion")))
        self.assertEqual(len(pairs), 3)
        for call, time in pairs:
            self.assertAlmostEqual(call, time, places=12)

    def test_insensitivity(self):
        losses = column(self.run_exact_example("insensitivity"), "calls")
        self.assertEqual([round(loss, 6) for loss in losses], [0.078741] * 8)

    def test_insensitivity_fails_under_reservation(self):
        rows = table("run", EXAMPLES / "insensitivity-fails.cfg", "--calls", 300_000)
        self.assertEqual([round(loss, 4) for loss in column(rows, "direct")], [0.0193] * 3)
        steady, _, variable = column(rows, "direct", "time_congestion", "simulated")
        self.assertLess(steady, 0.0193)
        self.assertGreater(variable, 1.2 * 0.0193)
        self.assertEqual(["assumes exponential" in rows[point, "direct", "call_congestion"]["note"]
                          for point in (1, 2, 3)], [True, False, True])

    def test_wavelength_router_is_what_the_script_writes(self):
        self.assertEqual((EXAMPLES / "wavelength-router.cfg").read_text(), router(4, 10).stdout)
        self.run_exact_example("wavelength-router")


class RouterScript(unittest.TestCase):
    def test_each_pair_blocks_by_its_own_wavelengths(self):
        for lans, wavelengths in (1, 1), (1, 3), (3, 3), (5, 2), (4, 10):
            rows = table("solve", "-", scenario=router(lans, wavelengths, "--load", 1.5).stdout)
            for m in range(lans):
                for n in range(lans):
                    own = sum((m + f) % lans == n for f in range(wavelengths))
                    self.assertAlmostEqual(column(rows, f"from_{m}_to_{n}")[0], erlang(own, 1.5))

    def test_transceivers_couple_the_pairs(self):
        rows = table("solve", "-", scenario=router(2, 2, "--load", 1, "--transceivers", 1).stdout)
        # Seven matchings of two LANs, of which two leave a given pair free.
        self.assertAlmostEqual(column(rows, "from_0_to_1")[0], 5 / 7)

    def test_bad_input_is_refused(self):
        for arguments, words in (((0, 4), "whole number"), ((4, 2.5), "whole number"),
                                 ((4, 4, "--load", "nan"), "not a load"),
                                 ((4, 4, "--load", "0,5"), "not a load"),
                                 ((101, 101), "fewer LANs"), ((400, 1), "fewer LANs")):
            done = router(*arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(words, done.stderr)


if __name__ == "__main__":
    unittest.main()
