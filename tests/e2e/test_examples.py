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


class Policies(unittest.TestCase):
    def exact(self, name, *subjects):
        rows = table("solve", EXAMPLES / f"{name}.cfg", "--exact")
        return [column(rows, subject, name="exact") for subject in subjects]

    def assert_rises(self, values):
        self.assertEqual(values, sorted(set(values)))

    def test_a_guarantee_moves_blocking_to_the_other_class(self):
        voice, video = self.exact("guaranteed-minimums", "voice", "video")
        self.assert_rises(voice)
        self.assert_rises(video[::-1])

    def test_a_probabilistic_threshold_ends_at_erlangs_formula(self):
        voice, data = self.exact("probabilistic-threshold", "voice", "data")
        self.assert_rises(voice)
        self.assert_rises(data[::-1])
        self.assertAlmostEqual(data[-1], erlang(10, 10))

    def test_a_whole_fractional_reservation_is_a_reservation(self):
        voice, video = self.exact("fractional-reservation", "voice", "video")
        plain = table("solve", EXAMPLES / "fractional-reservation.cfg", "--exact", "--set", "t=0",
                      "--set", "classes.voice.reservation=2")
        self.assertAlmostEqual(voice[4], column(plain, "voice", name="exact")[0])
        self.assertAlmostEqual(voice[6], video[6])

    def test_each_guard_channel_more_than_halves_dropping(self):
        (handover,) = self.exact("guard-channels", "handover")
        self.assertLess(max(after / before for before, after in zip(handover, handover[1:])), 0.5)

    def test_a_pool_of_32_does_as_well_as_one_of_36(self):
        rows = table("solve", EXAMPLES / "radio-heads.cfg")
        losses = column(rows, "all", "overall_call_congestion")
        self.assert_rises(losses[::-1])
        self.assertLess(losses[-2], 1.01 * losses[-1])


class Networks(unittest.TestCase):
    def overall(self, name, answer, *options):
        rows = table("run", EXAMPLES / f"{name}.cfg", "--calls", 40_000, *options)
        return column(rows, "all", "overall_call_congestion", answer)

    def test_overflow_is_burstier_than_reduced_load_assumes(self):
        point = "overflow-group", "--set", "shared lines=16"
        (truth,) = self.overall(point[0], "simulated", *point[1:])
        self.assertLess(self.overall(point[0], "analytic", *point[1:])[0], truth / 2)
        (fitted,) = self.overall(point[0], "analytic", *point[1:], "--method", "equivalent-random")
        self.assertAlmostEqual(fitted, truth, delta=0.2 * truth)

    def test_packing_keeps_room_for_large_jobs(self):
        rows = table("solve", EXAMPLES / "server-group.cfg", "--exact")
        large = column(rows, "large", name="exact")
        self.assertEqual(large, sorted(set(large)))

    def test_trunk_reservation_keeps_the_gain_and_removes_the_harm(self):
        losses = self.overall("mesh-reservation", "simulated")
        free, reserved, direct = losses[:5], losses[5:10], losses[10:]
        self.assertLess(max(free[0], reserved[0]), direct[0] / 3)
        self.assertGreater(free[-1], 1.7 * direct[-1])
        self.assertLess(reserved[-1], 1.1 * direct[-1])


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
