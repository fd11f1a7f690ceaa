"""`losslab size`. tests/unit/test_size.c holds its searches against brute force."""

import json

from support import REFERENCE, SWEEP, TWO_CLASSES, ProgramTest, erlang, row_of

OSCILLATING = """
link = { capacity = 10; };
classes = ( { name = "voice"; bandwidth = 1; load = 1; target = 0.01; },
            { name = "video"; bandwidth = 8; load = 4; target = 0.6; } );
"""
MIXED = """
links = ( { name = "up"; capacity = 20; limit = 25; } );
classes = ( { name = "voice"; bandwidth = 1; load = 4; },
            { name = "data"; kind = "elastic"; bandwidth = 3; sources = 9; idle_load = 2; } );
"""
THRESHOLDS = REFERENCE / "link-threshold-N12-p1.cfg"


class Size(ProgramTest):
    def answer(self, *arguments):
        return {row["key"]: float(row["value"]) for row in self.rows("size", *arguments)}

    def point(self, *arguments):
        return json.loads(self.losslab("size", *arguments, "--format", "json").stdout)["points"][0]

    def blocking(self, file, answer, column="analytic"):
        settings = [f"--set={key}={value}" for key, value in answer.items() if key != "load_factor"]
        rows = self.rows("solve", file, "--exact", *settings)
        return [float(row[column]) for row in rows if row["measure"] == "call_congestion"]

    def test_a_larger_link_can_fail_again(self):
        done = self.losslab("size", "-", "--format", "csv", input=OSCILLATING)
        self.assertEqual(done.stdout, "point,key,value\n1,link.capacity,28\n")
        self.assertIn("fail again at 32", done.stderr)
        table = self.losslab("size", "-", input=OSCILLATING).stdout
        self.assertIn("fail again at 32", table)
        self.assertLessEqual(max(map(len, table.splitlines())), 100)
        point = self.point(self.write(OSCILLATING))
        self.assertEqual((point["fails_again_at"][0], point["fails_last_at"]), (32, 65))

    def test_a_class_keeps_its_own_target(self):
        self.assertEqual(self.answer(self.write(OSCILLATING), "--target", 1e-6),
                         {"link.capacity": 28})
        self.assertIn("--target is not used",
                      self.losslab("size", "scenario.cfg", "--target", 1e-6).stdout)

    def test_erlang_tables(self):
        file = self.write(erlang(1, 30))
        self.assertAlmostEqual(self.answer(file, "--target", 0.01, "--for", "load")["load_factor"],
                               20.337, delta=5e-4)
        self.assertEqual(self.answer(file, "--target", 0.01, "--set", "classes.calls.load=100"),
                         {"link.capacity": 117})

    def test_a_target_that_is_met_exactly(self):
        file = self.write(erlang(1, 2))
        self.assertEqual(self.answer(file, "--target", 0.2), {"link.capacity": 2})
        self.assertEqual(self.answer(file, "--target", 0.2, "--for", "load")["load_factor"], 1)

    def test_every_point_of_a_sweep(self):
        rows = self.rows("size", self.write(SWEEP), "--target", 0.02)
        self.assertEqual([row["point"] for row in rows], list("123456"))
        alone = self.answer("scenario.cfg", "--target", 0.02, "--set", "load=14", "--set", "C=30")
        self.assertEqual(float(rows[2]["value"]), alone["link.capacity"])

    def test_without_a_formula_the_chain_decides_and_the_ratio_stays(self):
        point = self.point(self.write(MIXED), "--target", 0.01)
        self.assertEqual(point["method"], "exact")
        capacity, limit = point["answer"].values()
        self.assertLessEqual(abs(limit - 1.25 * capacity), 0.5)
        self.assertLessEqual(max(self.blocking("scenario.cfg", point["answer"], "exact")), 0.01)

    def test_the_scaled_loads_sit_on_the_target(self):
        answer = self.answer(self.write(MIXED), "--target", 0.01, "--for", "load")
        self.assertEqual(list(answer),
                         ["load_factor", "classes.voice.load", "classes.data.idle_load"])
        self.assertTrue(0.00999 < max(self.blocking("scenario.cfg", answer, "exact")) <= 0.01)

    def test_scaled_thresholds_are_part_of_the_answer(self):
        point = self.point(THRESHOLDS, "--target", 0.001, "--scale-thresholds")
        self.assertTrue(any(key.endswith(".above") for key in point["answer"]))
        for column, key in (("analytic", "call_congestion"), ("exact", "truth")):
            self.assertEqual(self.blocking(THRESHOLDS, point["answer"], column),
                             [entry[key] for entry in point["classes"]])

    def test_equalising(self):
        self.assertEqual(self.answer(self.write(TWO_CLASSES), "--for", "reservation"),
                         {"classes.voice.reservation": 3, "classes.video.reservation": 0})

    def test_a_missed_target_is_said_plainly(self):
        arguments = (self.write(OSCILLATING), "--for", "reservation")
        self.assertIn("target of voice is MISSED", self.losslab("size", *arguments).stdout)
        self.assertEqual(self.point(*arguments)["classes"][0]["verdict"], "missed")
        self.assertIn("not confirmed", self.losslab("size", *arguments, "--no-confirm").stdout)
        voice, video = self.blocking("scenario.cfg", self.answer(*arguments, "--exact"), "exact")
        self.assertTrue(voice <= 0.01 and video <= 0.6)

    def test_simulation_confirms_where_there_is_no_chain(self):
        arguments = (self.write(TWO_CLASSES), "--set", "classes.voice.reservation=2", "--set",
                     "classes.video.distribution=deterministic", "--calls", 20000)
        point = self.point(*arguments, "--target", 0.05, "--threads", 1)
        self.assertEqual(point, self.point(*arguments, "--target", 0.05, "--threads", 3))
        self.assertEqual(point["truth_source"], "simulation")
        capacity = point["answer"]["link.capacity"]
        rows = self.rows("run", *arguments, f"--set=link.capacity={capacity}")
        self.assertEqual(point["classes"][1]["truth"], float(row_of(rows, "video")["simulated"]))

    def test_what_cannot_be_answered(self):
        few = ("link = { capacity = 9; };"
               "classes = ({ bandwidth = 1; sources = 3; load_per_source = 1; });")
        for text, options, words in [
                (TWO_CLASSES, (), "no target"),
                (TWO_CLASSES, ("--target", "1%"), "fraction"),
                (TWO_CLASSES, ("--target", 0), "fraction"),
                (TWO_CLASSES, ("--for=reservation", "--set=classes.1.target=0.1"), "video has no"),
                (TWO_CLASSES, ("--for=load", "--target=0.1", "--set=link.capacity=3"), "not fit"),
                (TWO_CLASSES, ("--for=reservation", "--set=link.capacity=3"), "not fit"),
                (few, ("--for=load", "--target=0.1"), "however large"),
                (erlang(1e9, 1), ("--target", 0.01), "no capacity up to"),
                (TWO_CLASSES, ("--target=0.01", "--exact", "--set=classes.voice.load=1e5"),
                 "; leave out --exact"),
                (MIXED, ("--target", 0.01, "--method", "recursion"), "no recursion"),
                ((REFERENCE / "net-mixed.cfg").read_text(), ("--target", 0.01), "network")]:
            with self.subTest(words):
                done = self.losslab("size", "-", *options, input=text, code=2)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_another_questions_files_are_kept(self):
        arguments = ("size", self.write(TWO_CLASSES), "--out", "out", "--format", "csv")
        first = self.losslab(*arguments, "--target", 0.01).stdout
        self.losslab(*arguments, "--target", 0.01)
        self.losslab(*arguments, "--target", 0.02, code=2)
        self.assertEqual((self.folder / "out" / "size.csv").read_text(), first)
        second = self.losslab(*arguments, "--target", 0.02, "--overwrite").stdout
        self.assertEqual((self.folder / "out" / "size.csv").read_text(), second)
