"""Several formulas at once, changes from a baseline, and each point's own random numbers."""

import math

from support import ROOT, SWEEP, TWO_CLASSES, ProgramTest, row_of

RESERVED = TWO_CLASSES.replace("load = 12;", "load = 12; reservation = 3;")
INDEPENDENT = ("--set", "simulation.streams=independent")


def width(row, low, high):
    return float(row[high]) - float(row[low])


class SeveralFormulas(ProgramTest):
    def test_each_gives_the_rows_that_it_gives_alone(self):
        name = self.write(RESERVED)
        both = self.rows("run", name, "--calls", 2000, "--method", "recursion,refined")
        for method in ("recursion", "refined"):
            self.assertEqual([row for row in both if row["method"] == method],
                             self.rows("run", name, "--calls", 2000, "--method", method))

    def test_a_repeated_option_keeps_the_last_and_warns(self):
        name = self.write(RESERVED)
        done = self.losslab("solve", name, "--method", "refined", "--method", "recursion")
        self.assertEqual(done.stdout, self.losslab("solve", name, "--method", "recursion").stdout)
        self.assertIn("--method refined,recursion", done.stderr)
        scored = self.losslab("score", name, "--method", "refined", "--method", "recursion")
        self.assertEqual(scored.stderr, "")

    def test_a_bad_list_is_refused(self):
        for names, words in (("recursion,refind", "refined"), ("recursion,", "unknown method"),
                             ("recursion,product-form", "product-form does not apply")):
            done = self.losslab("solve", self.write(RESERVED), "--method", names, code=2)
            self.assertIn(words, done.stderr)


class Baseline(ProgramTest):
    def test_each_point_is_compared_along_the_one_axis(self):
        rows = self.rows("run", self.write(SWEEP), "--calls", 2000, "--baseline", "load=12")
        values = {(row["load"], row["C"], row["subject"], row["measure"]): float(row["simulated"])
                  for row in rows}
        for row in rows:
            base = values["12", row["C"], row["subject"], row["measure"]]
            self.assertEqual(float(row["change"]), float(row["simulated"]) - base)
            self.assertEqual(width(row, "change_low", "change_high") == 0, row["load"] == "12")

    def test_pairing_narrows_the_interval_and_shows_a_real_change(self):
        rows = self.rows("run", ROOT / "tests" / "data" / "field" / "two-policies.cfg",
                         "--calls", 10000, "--replications", 300, "--baseline", "t=0")
        for subject, measure, gain in (("voice", "call_congestion", 1.5),
                                       ("video", "call_congestion", 1.5),
                                       ("link", "utilization", 2.5)):
            base, row = (row_of(rows, subject, measure, point) for point in (1, 2))
            own = [width(each, "ci_low", "ci_high") for each in (base, row)]
            paired = width(row, "change_low", "change_high")
            self.assertLess(paired, min(own))
            self.assertLess(gain * paired, math.hypot(*own))  # as two independent runs would give
        row = row_of(rows, "voice", point=2)
        self.assertIn("beyond the noise", row["note"])
        self.assertNotIn("beyond the noise", row_of(rows, "voice", point=1)["note"])

    def test_a_row_that_the_baseline_lacks_has_no_change(self):
        name = self.write(TWO_CLASSES.replace("load = 12", "sources = 20; offered_load = 12") + """
            sweep = ( { name = "N"; key = "classes.voice.sources"; values = ["infinite", 20]; } );
            """)
        rows = self.rows("run", name, "--calls", 2000, "--baseline", "N=infinite")
        self.assertEqual(row_of(rows, "voice", "traffic_congestion", point=2)["change"], "")
        base, row = (row_of(rows, "all", "overall_call_congestion", point) for point in (1, 2))
        self.assertEqual(float(row["change"]), float(row["simulated"]) - float(base["simulated"]))

    def test_a_finished_folder_is_compared_without_simulating(self):
        command = ("run", self.write(SWEEP), "--calls", 2000, "--figures", "none", "--out", "out")
        self.losslab(*command)
        journal = (self.folder / "out" / "results.journal").read_bytes()
        self.assertEqual(self.rows(*command, "--baseline", "C=30"),
                         self.rows(*command[:4], "--baseline", "C=30", "--threads", 1))
        self.assertEqual((self.folder / "out" / "results.journal").read_bytes(), journal)

    def test_a_baseline_that_is_not_there_is_refused(self):
        for text, baseline, words in ((SWEEP, "lod=12", "did you mean"),
                                      (SWEEP, "load=13", "10, 12, 14"),
                                      (SWEEP, "load", "--baseline load=10"),
                                      (TWO_CLASSES, "load=12", "add a sweep")):
            done = self.losslab("run", self.write(text), "--baseline", baseline, code=2)
            self.assertIn(words, done.stderr)


class Streams(ProgramTest):
    def blocking(self, loads, *options):
        name = self.write(TWO_CLASSES + f"""sweep = ( {{ key = "classes.voice.load";
            values = {loads}; labels = {[f"p{n}" for n in range(len(loads))]}; }} );""")
        rows = self.rows("run", name, "--calls", 2000, *options)
        return [row_of(rows, "voice", "time_congestion", point + 1)["simulated"]
                for point in range(len(loads))]

    def test_equal_points_differ_only_with_streams_of_their_own(self):
        self.assertEqual(len(set(self.blocking([12, 12, 12]))), 1)
        self.assertEqual(len(set(self.blocking([12, 12, 12], *INDEPENDENT))), 3)

    def test_a_point_keeps_its_numbers_when_others_join(self):
        self.assertEqual(self.blocking([10, 12, 14], *INDEPENDENT, "--threads", 1)[1:],
                         self.blocking([12, 14], *INDEPENDENT, "--threads", 3))

    def test_the_seed_still_matters(self):
        self.assertNotEqual(self.blocking([12], *INDEPENDENT),
                            self.blocking([12], *INDEPENDENT, "--seed", 2))
