"""What run and solve print."""

import csv
import json
import math
import statistics

from support import PAPERS, REFERENCE, SWEEP, TWO_CLASSES, ProgramTest, erlang, row_of

COLUMNS = ("point,subject,measure,simulated,ci_low,ci_high,analytic,method,exact,relative_error,"
           "note").split(",")


class Csv(ProgramTest):
    def test_columns_and_points_follow_the_contract(self):
        rows = self.rows("run", self.write(SWEEP), "--calls", 5000)
        self.assertEqual(list(rows[0]), COLUMNS + ["load", "C"])
        points = {int(row["point"]): (row["load"], row["C"]) for row in rows}
        self.assertEqual([points[1], points[2], points[4]],
                         [("10", "30"), ("12", "30"), ("10", "34")])
        for row in rows:
            simulated, analytic = float(row["simulated"]), float(row["analytic"])
            self.assertEqual(float(row["relative_error"]), abs(analytic - simulated) / simulated)
            self.assertLess(float(row["ci_low"]), simulated)
            self.assertEqual(row["exact"], "")

    def test_solve_leaves_the_simulation_empty(self):
        row = row_of(self.rows("solve", "-", "--exact", input=erlang(7, 10)), "calls")
        self.assertEqual({row[column] for column in COLUMNS[3:6] + COLUMNS[9:]}, {""})
        self.assertAlmostEqual(float(row["analytic"]), 0.078741, 6)
        self.assertAlmostEqual(float(row["exact"]), 0.078741, 6)

    def test_approximations_and_missing_formulas_say_so(self):
        for row in self.rows("solve", REFERENCE / "link-retry-T82-p1.cfg"):
            self.assertIn("approximate", row["note"])
        for row in self.rows("run", REFERENCE / "link-stream-elastic.cfg", "--calls", 5000):
            self.assertEqual(row["analytic"] + row["method"] + row["relative_error"], "")
            self.assertIn("no formula", row["note"])

    def test_text_never_becomes_a_formula(self):
        for name in ("=1+1", "+x", "-x", "@x", "=a,\\\"b\\\""):
            text = erlang(1, 2).replace("calls", name) + f"""
                sweep = ({{ name = "{name}"; key = "link.capacity"; values = [2];
                            labels = ["{name}"]; }});"""
            row = self.rows("solve", self.write(text))[0]
            safe = "'" + name.replace("\\", "")
            self.assertEqual((row["subject"], row[safe]), (safe, safe))


class Json(ProgramTest):
    def test_it_holds_the_csv_and_what_lies_behind_it(self):
        arguments = ("run", self.write(SWEEP), "--calls", 5000, "--seed", 9, "--exact")
        document = json.loads(self.losslab(*arguments, "--format", "json").stdout)
        rows = self.rows(*arguments)
        self.assertEqual((document["format_version"], document["seed"]), (1, 9))
        self.assertEqual([float(row["simulated"]) for row in rows],
                         [row["simulated"] for point in document["points"]
                          for row in point["rows"]])
        self.assertAlmostEqual(document["mrae"], statistics.mean(
            float(row["relative_error"]) for row in rows if row["measure"] == "call_congestion"))
        point = document["points"][3]
        self.assertEqual(point["axes"], {"load": 10, "C": 34})
        self.assertEqual(point["scenario"]["link"], {"name": "link", "capacity": 34, "limit": 34})
        for row in point["rows"]:
            self.assertEqual(len(row["replications"]), 7)
            total = sum(v * w for v, w in zip(row["replications"], row["weights"]))
            self.assertAlmostEqual(row["simulated"], total / sum(row["weights"]))
        for shares in point["occupancy"].values():
            self.assertEqual(len(shares), 35)
            self.assertAlmostEqual(math.fsum(shares), 1)

    def test_a_users_numbers_keep_their_digits(self):
        text = self.losslab("solve", self.write(erlang(0.6, 2)), "--format=json").stdout
        self.assertIn('"load": 0.6,', text)

    def test_several_files_make_an_array(self):
        names = self.write(TWO_CLASSES), self.write(erlang(1, 2), "other.cfg")
        self.assertEqual(len(json.loads(self.losslab("solve", *names, "--format=json").stdout)), 2)


class Table(ProgramTest):
    def test_it_shows_blocking_first_with_its_marks(self):
        lines = self.losslab("run", REFERENCE / "link-threshold-N12-p1.cfg",
                             "--calls", 20000).stdout.splitlines()
        first = lines.index("") + 1
        self.assertIn("Formula: recursion, approximate", lines)
        self.assertIn("Call congestion", lines[first])
        self.assertRegex(lines[first + 2], r"c1 +0\.01\d+ +\+- 0\.00\d+ +~0\.023084 +\d+\.\d+% \*")
        self.assertIn("MRAE", lines[first + 4])

    def test_it_fits_the_page(self):
        long_names = SWEEP.replace("voice", "v" * 60).replace('"load"', '"' + "a" * 50 + '"')
        for name in (self.write(long_names), PAPERS / "finite-source.cfg"):
            table = self.losslab("run", name, "--calls", 300, "--exact", "--all").stdout
            self.assertLessEqual(max(map(len, table.splitlines())), 100)

    def test_names_cannot_steer_the_terminal(self):
        text = 'title = "a\\x1b[2J";' + erlang(1, 2)
        self.assertNotIn("\x1b", self.losslab("solve", self.write(text)).stdout)


class Repeatability(ProgramTest):
    def test_threads_do_not_change_a_byte(self):
        for extra in ((), ("--engine", "markov"), ("--precision", 0.05)):
            outputs = {self.losslab("run", self.write(SWEEP), "--calls", 2000, "--format", "json",
                                    "--exact", "--threads", threads, *extra).stdout
                       for threads in (1, 2, 5)}
            self.assertEqual(len(outputs), 1)

    def test_a_point_alone_repeats_its_rows(self):
        common = ("run", self.write(SWEEP), "--calls", 2000, "--exact")
        swept = [row for row in self.rows(*common) if row["point"] == "5"]
        for keys in (("load=12", "C=34"), ("classes.voice.load=12", "link.capacity=34")):
            alone = self.rows(*common, "--set", keys[0], "--set", keys[1])
            self.assertEqual([[row[column] for column in COLUMNS[1:]] for row in alone],
                             [[row[column] for column in COLUMNS[1:]] for row in swept])

    def test_all_64_bits_of_the_seed_count(self):
        seeds = (0, 1, 2**32 + 1, 2**63 + 1, 2**64 - 1)
        values = {self.rows("run", self.write(TWO_CLASSES), "--calls", 500, "--seed", seed)[2]
                  ["simulated"] for seed in seeds}
        self.assertEqual(len(values), len(seeds))


class Papers(ProgramTest):
    def test_the_sweeps_pass_through_the_reference_cases(self):
        cases = {
            "retrials.cfg": lambda row: f"link-retry-T{row['T']}-p{row['traffic']}",
            "reservation.cfg": lambda row: "link-{}-T{}-p{}".format(
                "reservation" if row["reservation"] == "with" else "sharing",
                row["T"], row["traffic"]),
            "finite-source.cfg": lambda row: "link-threshold-N{}-p{}".format(
                row["sources"], (int(row["point"]) - 1) % 6 + 1)}
        with open(REFERENCE / "expected.csv", encoding="utf-8") as file:
            expected = {(row["case"], row["subject"], row["measure"]): row["analytic"]
                        for row in csv.DictReader(file)}
        seen = set()
        for name, case_of in cases.items():
            for row in self.rows("solve", PAPERS / name):
                key = (case_of(row), row["subject"], row["measure"])
                if key in expected:
                    seen.add(key[0])
                    self.assertAlmostEqual(float(row["analytic"]) / float(expected[key]), 1, 8)
        self.assertEqual(len(seen), 6 + 8 + 24)
