"""Large systems, several methods, a baseline and the newer keys, in each printed format."""

import json
import re
import subprocess
import unittest

from support import LOSSLAB, ROOT, TWO_CLASSES, ProgramTest, row_of

MESH = ROOT / "tests" / "data" / "field" / "mesh.cfg"
WIDER = ROOT / "tests" / "data" / "wider"
POLICIES = TWO_CLASSES + """
    sweep = { name = "t"; key = "classes.voice.reservation"; values = [0, 3]; };"""
METHODS = ["recursion", "refined"]


def section(table, heading):
    """The words of each line under the heading and the columns' names."""
    (found,) = [part for part in table.split("\n\n") if part.startswith(heading)]
    return [line.split() for line in found.splitlines()[2:] if "MRAE" not in line]


class LargeSystem(ProgramTest):
    def test_the_table_has_the_totals_and_the_worst(self):
        options = ["--method", "reduced-load", "--set", "classes.w0-1.group=video"]
        rows = self.rows("solve", MESH, *options)
        table = self.losslab("solve", MESH, *options).stdout
        self.assertLess(table.count("\n"), 50)
        self.assertLess(table.index("Overall call"), table.index("Call congestion"))
        self.assertEqual([line[0] for line in section(table, "Overall call")], ["all", "video"])
        for heading, measure in ("Call congestion", "call_congestion"), ("Util", "utilization"):
            values = {row["subject"]: float(row["analytic"]) for row in rows
                      if row["measure"] == measure}
            self.assertEqual([values[line[0]] for line in section(table, heading)],
                             sorted(values.values(), reverse=True)[:10])
        latex = self.losslab("solve", MESH, *options, "--format", "latex").stdout
        for text in table, latex:
            self.assertIn("the 10 worst of 182 classes", text)
        whole = self.losslab("solve", MESH, *options, "--all").stdout
        self.assertEqual(len(section(whole, "Time congestion")), 182)

    def test_links_are_ranked_by_their_share_in_use(self):
        links = [f'{{ name = "L{n}"; capacity = {1 if n == 7 else 100}; }}' for n in range(60)]
        classes = [f'{{ bandwidth = 1; load = 5; route = ["L{n}"]; }}' for n in range(60)]
        name = self.write(f"links = ( {', '.join(links)} ); classes = ( {', '.join(classes)} );")
        table = self.losslab("run", name, "--calls", 2000).stdout
        self.assertEqual(section(table, "Utilization")[0][0], "L7")
        self.assertIn("unlucky", table)


class SeveralMethods(ProgramTest):
    def setUp(self):
        super().setUp()
        self.run_one = ["run", self.write(POLICIES), "--calls", 2000, "--exact", "--method"]
        self.run_both = [*self.run_one, ",".join(METHODS)]

    def test_csv_and_json_have_each_methods_own_rows(self):
        rows = self.rows(*self.run_both)
        found = json.loads(self.losslab(*self.run_both, "--format", "json").stdout)
        self.assertEqual(found["format_version"], 1)
        for place, method in enumerate(METHODS):
            self.assertEqual(rows[place::2], self.rows(*self.run_one, method))
            alone = json.loads(self.losslab(*self.run_one, method, "--format", "json").stdout)
            self.assertEqual(found["formulas"][place], {"method": method, "mrae": alone["mrae"]})
            for point, own in zip(found["points"], alone["points"]):
                self.assertEqual(point["rows"][place::2], own["rows"])
                self.assertEqual(point["formulas"][place],
                                 {**own["formula"], "mrae": own["mrae"],
                                  "occupancy": own["occupancy"]["analytic"]})

    def test_tables_have_a_column_for_each(self):
        values = [f"{float(row['analytic']):#.5g}" for row in self.rows(*self.run_both)
                  if (row["point"], row["subject"], row["measure"])
                  == ("2", "video", "call_congestion")]
        self.assertNotEqual(*values)
        table = self.losslab(*self.run_both).stdout
        self.assertRegex(table, r"exact +recursion +error +refined +error")
        self.assertRegex(table, "video .*~{} .*~{} ".format(*values))
        self.assertRegex(table, r"MRAE \S+ for recursion.*\n  MRAE \S+ for refined")
        self.assertLessEqual(max(map(len, table.splitlines())), 100)
        latex = self.losslab(*self.run_both, "--format", "latex").stdout
        self.assertRegex(latex, r"Exact & recursion.* & RAE & refined.* & RAE")
        self.assertRegex(latex, r"3 & video .*\${}\$.*\${}\$".format(*values))


class Baseline(ProgramTest):
    def test_every_format_has_the_change_and_says_if_it_is_beyond_the_noise(self):
        command = ["run", self.write(POLICIES), "--calls", 20000]
        plain = self.rows(*command)
        command += ["--baseline", "t=0"]
        rows = self.rows(*command)
        self.assertEqual(list(rows[0]), [*plain[0], "change", "change_low", "change_high"])
        table = self.losslab(*command).stdout
        latex = self.losslab(*command, "--format", "latex").stdout
        point = json.loads(self.losslab(*command, "--format", "json").stdout)["points"][1]
        self.assertEqual(point["baseline_point"], 1)
        lines = section(table, "Change in call congestion from t = 0")
        for line, subject, verdict in zip(lines, ("voice", "video"), ("higher", "lower")):
            row = row_of(rows, subject, point=2)
            change = float(row["simulated"]) - float(row_of(rows, subject)["simulated"])
            self.assertAlmostEqual(float(row["change"]), change, 12)
            self.assertEqual((line[line.index(subject) + 1], line[-1]),
                             (f"{change:+#.4g}", verdict))
            self.assertRegex(latex, re.escape(f"${change:+#.4g}$") + f".* & {verdict} &")
            (own,) = [r for r in point["rows"]
                      if (r["subject"], r["measure"]) == (subject, "call_congestion")]
            for column in "change", "change_low", "change_high":
                self.assertEqual(own[column], float(row[column]))
            self.assertTrue(own["is_beyond_noise"])

    def test_a_change_that_may_be_0_is_unclear(self):
        name = self.write(POLICIES.replace("[0, 3]", "[3, 3.0]; labels = [\"a\", \"b\"]"))
        table = self.losslab("run", name, "--calls", 2000, "--baseline", "t=a").stdout
        verdicts = {line[-1] for line in section(table, "Change in call")}
        self.assertEqual(verdicts, {"unclear"})

    def test_an_axis_cannot_take_a_new_columns_name(self):
        name = self.write(POLICIES.replace('"t"', '"change"'))
        self.assertIn("adds a column", self.losslab("run", name, "--baseline", "change=0",
                                                    code=2).stderr)


class NewerKeys(ProgramTest):
    SCENARIO = """parameters = { t = 2.5; }; link = { capacity = 4; count = 2; };
        classes = (
          { name = "a"; bandwidth = 1; load = 1; max_calls = 3; admit = "n < t"; group = "g";
            batch = { kind = "fixed"; mean = 2; blocking = "complete"; }; },
          { name = "b"; bandwidth = 2; load = 1; peakedness = 1.5; routing = "random"; },
          { name = "c"; bandwidth = 1; load = 1; redial = { probability = 0.5; delay = 2; }; },
          { name = "d"; bandwidth = 1; sources = 10; offered_load = 2; } );"""

    def test_check_says_how_they_were_read(self):
        text = " ".join(self.losslab("check", self.write(self.SCENARIO)).stdout.split())
        for words in ("Link group: 2 links of 4 units", "t = 2.5", "Groups: g (1 class)",
                      "fixed, mean 2, complete", "at most 3 calls", 'admit = "n < t"',
                      "peakedness 1.5; 2 routes, with random routing",
                      "probability 0.5, after a mean delay of 2",
                      "10 sources, offering 2 erlangs (0.25 per idle source)"):
            self.assertIn(words, text)
        self.assertIn("Spectrum: best-fit",
                      self.losslab("check", WIDER / "spectrum-best-fit.cfg").stdout)

    def test_the_json_scenario_has_them(self):
        done = self.losslab("run", self.write(self.SCENARIO), "--calls", 500, "--format", "json")
        scenario = json.loads(done.stdout)["points"][0]["scenario"]
        self.assertEqual((scenario["link"], scenario["parameters"]),
                         ({"capacity": 4, "count": 2}, {"t": 2.5}))
        wanted = [{"max_calls": 3, "admit": "n < t", "group": "g", "batch_load": 0.5,
                   "routing": "in-order"}, {"peakedness": 1.5, "routing": "random"},
                  {"redial": {"probability": 0.5, "delay": 2}}, {"offered_load": 2}]
        for found, keys in zip(scenario["classes"], wanted):
            self.assertEqual({key: found[key] for key in keys}, keys)
            self.assertEqual(found["alternatives"][0]["route"][0]["link"], "link2")
        self.assertEqual(scenario["classes"][0]["batch"]["blocking"], "complete")

    def test_the_tables_have_their_rows(self):
        for case, heading, latex in [("route-overflow", "by route", "Share on route 1"),
                                     ("traffic-redial-fast", "Calls given up", "Calls given up"),
                                     ("traffic-pascal-pf", "Traffic cong", "Traffic cong")]:
            command = ["run", WIDER / f"{case}.cfg", "--calls", 500]
            self.assertIn(heading, self.losslab(*command).stdout)
            self.assertIn(latex, self.losslab(*command, "--format", "latex").stdout)


class Demo(ProgramTest):
    def test_it_fits_one_screen(self):
        done = subprocess.run(["scripts/demo.sh", LOSSLAB, self.folder, "--calls", "5000",
                               "--figures", "none"], cwd=ROOT, check=True, capture_output=True,
                              encoding="utf-8")
        lines = done.stdout.replace(str(self.folder), "build/demo").splitlines()
        self.assertTrue(len(lines) < 23 and max(map(len, lines)) <= 80, done.stdout)
        self.assertIn("The report, with its figures: build/demo/report.html", lines)
        self.assertTrue((self.folder / "report.html").exists())

    def test_its_verdict_follows_the_numbers(self):
        for exact, formula, words in [(0.10, 0.12, ["agrees", "approximate", "20% off"]),
                                      (0.20, 0.20, ["Only 0 of 1", "within 0.5%"])]:
            rows = ("subject,measure,simulated,ci_low,ci_high,analytic,exact,load\n"
                    f"a,call_congestion,0.1,0.09,0.11,{formula},{exact},2\n")
            text = self.losslab("-F,", "-f", ROOT / "scripts/demo.awk", program="awk",
                                input=rows).stdout
            self.assertEqual([word for word in words if word in text], words)
            self.assertEqual("agrees" in text, "agrees" in words)


if __name__ == "__main__":
    unittest.main()
