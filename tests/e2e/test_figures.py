"""The figures that --out draws."""

import math
import os
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from support import SWEEP, TWO_CLASSES, ProgramTest, erlang, row_of

COLUMNS = "x simulated ci_low ci_high upper_bound analytic exact".split()
ODD_NAMES = ["../../x_1`touch made`", "=φωνή <b>&amp; 50%s", "q\"' \\n @a {x^2}", "&#x41; ]]>"]


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class FigureTest(ProgramTest):
    def draw(self, text, *options, command="solve", **more):
        self.out = self.folder / "out"
        return self.losslab(command, self.write(text), "--out", "out", "--overwrite", *options,
                            **more)

    def stems(self, extension="svg"):
        return sorted(path.stem for path in self.out.glob(f"*.{extension}"))

    def texts(self, stem):
        """Parsing also shows that the SVG is well formed."""
        found = ElementTree.parse(self.out / f"{stem}.svg").iter("{http://www.w3.org/2000/svg}text")
        return ["".join(text.itertext()).strip().replace("\u2060", "") for text in found]

    def series(self, stem):
        return [[dict(zip(COLUMNS, map(float, line.split())))
                 for line in block.splitlines() if not line.startswith("#")]
                for block in (self.out / f"{stem}.dat").read_text("utf-8").split("\n\n\n")]

    def is_log(self, stem):
        return "set logscale y" in (self.out / f"{stem}.gp").read_text("utf-8")


class Content(FigureTest):
    def test_a_sweep_draws_the_numbers_of_its_results(self):
        options = ["--calls", 3000, "--exact"]
        self.draw(SWEEP.replace("10, 12, 14", "14, 10, 12"), *options, command="run")
        self.assertEqual(self.stems(), ["call_congestion-video", "call_congestion-voice", "mrae",
                                        "utilization"])
        for image in self.out.glob("*.svg"):
            for stray_mark in "scale(0.00)", "#gpDot":
                self.assertNotIn(stray_mark, image.read_text(encoding="utf-8"))
        rows = self.rows("run", "scenario.cfg", *options)
        for point, (curve, place) in enumerate([(c, p) for c in (0, 1) for p in (2, 0, 1)], 1):
            drawn = self.series("call_congestion-video")[curve][place]
            row = row_of(rows, "video", point=point)
            self.assertEqual(drawn["x"], float(row["load"]))
            for column in ("simulated", "ci_low", "ci_high", "analytic", "exact"):
                self.assertAlmostEqual(drawn[column], float(row[column]), 8)
            errors = [float(row_of(rows, name, point=point)["relative_error"])
                      for name in ("voice", "video")]
            self.assertAlmostEqual(self.series("mrae")[curve][place]["simulated"],
                                   50 * sum(errors), 5)
        self.assertLessEqual({"load (erlangs)", "Utilization (bandwidth units)", "C = 30", "C = 34",
                              "Formula (exact)", "Simulation, 95% interval", "Exact chain"},
                             set(self.texts("utilization")))

    def test_no_sweep_draws_classes_and_occupancy(self):
        self.draw(TWO_CLASSES, "--set", "classes.voice.reservation=3")
        self.assertEqual(self.stems(), ["call_congestion", "occupancy"])
        self.assertLessEqual({"voice", "video", "Formula (approximate)"},
                             set(self.texts("call_congestion")))
        self.assertAlmostEqual(sum(s["analytic"] for s in self.series("occupancy")[0]), 1, 7)

    def test_no_losses_are_a_bound_on_a_log_axis(self):
        self.draw(erlang(5, 10) + 'sweep = { key = "link.capacity"; values = [5, 40]; };',
                  "--calls", 2000, command="run")
        seen, unseen = self.series("call_congestion")[0]
        self.assertTrue(math.isnan(seen["upper_bound"]) and math.isnan(unseen["simulated"]))
        self.assertGreater(unseen["upper_bound"], unseen["analytic"])
        self.assertIn("Upper bound (no losses)", self.texts("call_congestion"))
        self.assertTrue(self.is_log("call_congestion"))
        self.assertFalse(self.is_log("utilization"))

    def test_zero_blocking(self):
        scenario = """link = { capacity = 9; }; figures = { scale = "log"; };
            classes = { bandwidth = 1; sources = 5; load_per_source = 0.5; };
            sweep = { key = "link.capacity"; values = [%s]; };"""
        self.draw(scenario % "8, 9")
        self.assertFalse(self.is_log("call_congestion"))
        self.assertIn("0", self.texts("call_congestion"))
        self.draw(scenario % "2, 4, 9")
        self.assertIn("Values of 0 lie below the logarithmic axis", self.texts("call_congestion"))

    def test_extreme_values_and_a_single_point(self):
        for values in ("12", "12, 12", "1, 100, 165, 175, 1000"):
            self.draw(erlang(1, 10) + f'sweep = {{ key = "link.capacity"; values = [{values}]; }};')
            self.assertIn("Formula (exact)", self.texts("call_congestion"))

    def test_missing_formula_and_rows_that_come_and_go(self):
        self.draw(TWO_CLASSES + """sweep = { key = "link.limit"; values = [30, 32, 34]; };
                  figures = ( { subject = "voice"; }, { measure = "mean_service_time"; } );""",
                  "--set", "classes.video.kind=elastic", "--exact")
        self.assertEqual(self.stems(), ["call_congestion-voice", "mean_service_time-video"])
        self.assertEqual([math.isnan(s["analytic"]) for s in self.series(self.stems()[0])[0]],
                         [False, True, True])
        self.assertEqual([s["exact"] > 1 for s in self.series(self.stems()[1])[0]],
                         [False, True, True])
        self.assertFalse([text for text in self.texts(self.stems()[1]) if "Formula" in text])

    def test_text_along_x(self):
        self.draw("""link = { capacity = 9; }; classes = { bandwidth = 1; idle_load = 5; };
                  sweep = { key = "classes.1.sources"; values = (12, "infinite"); };""")
        self.assertLessEqual({"12", "infinite"}, set(self.texts("call_congestion")))

    def test_a_long_legend_keeps_the_values_that_tell_its_series_apart(self):
        self.draw(TWO_CLASSES + """figures = { subject = "video"; };
                  sweep = ( { key = "classes.voice.load"; values = [10, 12]; },
                            { name = "φωνή: the units that voice must leave free for video";
                              key = "classes.voice.reservation"; values = [0, 3]; },
                            { key = "classes.video.bandwidth"; values = [4, 5]; } );""")
        legend = [text for text in self.texts(self.stems()[0]) if " = " in text]
        self.assertEqual(legend, [f"φωνή: the u…ee for video = {t}, classes.video.bandwidth = {b}"
                                  for b in (4, 5) for t in (0, 3)])

    def test_many_classes_series_and_points_stay_small(self):
        classes = ", ".join(f"{{ bandwidth = {1 + (k == 70)}; load = 0.1; }}" for k in range(300))
        done = self.draw(f"""link = {{ capacity = 40; }}; classes = ( {classes} );
                         sweep = {{ key = "link.capacity"; values = [35, 40]; }};""")
        self.assertEqual(len(self.stems()), 14)
        self.assertIn("call_congestion-class71", self.stems())
        self.assertIn("288 more figures", done.stderr)
        self.draw(erlang(1, 2) + """figures = {};
                  sweep = ( { key = "classes.1.load"; from = 1; to = 9; points = 400; },
                            { key = "link.capacity"; from = 1; to = 10; step = 1; } );""")
        self.assertLessEqual({"link.capacity = 1", "link.capacity = 10",
                              "8 of 10 series shown; 300 of 400 points shown"},
                             set(self.texts("call_congestion")))
        self.assertLess((self.out / "call_congestion.svg").stat().st_size, 100_000)

    def test_names_stay_text(self):
        classes = ", ".join(f"{{ name = {quoted(name)}; bandwidth = 1; load = 2; }}"
                            for name in [*ODD_NAMES, "α", "β", "a/b", "A b"])
        self.draw(f"""title = {quoted(ODD_NAMES[0])}; link = {{ capacity = 20; }};
            classes = ( {classes} );
            sweep = {{ name = {quoted(ODD_NAMES[2])}; key = "link.capacity"; values = [20, 22];
                       labels = [{quoted(ODD_NAMES[1])}, {quoted(ODD_NAMES[3])}]; }};
            figures = ( {{}}, {{ name = "../all"; subject = [{", ".join(map(quoted, ODD_NAMES))}];
                                y_label = "a\\x01_b"; }} );""")
        self.assertEqual(len({stem.lower() for stem in self.stems()}), 9)
        for stem in self.stems():
            self.assertRegex(stem, r"^\w[\w-]*$")
            self.assertLessEqual(set(ODD_NAMES), set(self.texts(stem)))
        self.assertIn("a _b", self.texts("all"))
        self.assertEqual(sorted(os.listdir(self.folder)), ["out", "scenario.cfg"])
        self.assertFalse((self.out / "made").exists())
        self.assertIn("'=φωνή", (self.out / "results.csv").read_text("utf-8"))


class Choice(FigureTest):
    def test_subjects_series_and_scale(self):
        self.draw(SWEEP + """figures = (
            { name = "a"; subject = ["video", "voice"]; measure = "mean_calls"; x = "C";
              scale = "log"; show = "exact"; title = "Mine";
              series = { axis = "load"; values = [14, 10]; labels = ["busy", "calm"]; }; },
            { measure = "occupancy"; series = "load"; } );""", "--exact")
        self.assertEqual(self.stems(), ["a", "occupancy-C-30", "occupancy-C-34"])
        self.assertTrue(self.is_log("a"))
        self.assertEqual([text for text in self.texts("a") if "," in text],
                         ["video, busy", "video, calm", "voice, busy", "voice, calm"])
        drawn = self.series("a")[2][1]
        row = row_of(self.rows("solve", "scenario.cfg"), "voice", "mean_calls", 6)
        self.assertAlmostEqual(drawn["exact"], float(row["analytic"]), 6)
        self.assertTrue(math.isnan(drawn["analytic"]))

    def test_a_figure_of_a_value_that_was_not_run_is_skipped(self):
        scenario = SWEEP + """figures = ( { name = "a"; subject = "voice"; series = "C"; },
            { name = "b"; subject = "voice"; series = { axis = "C"; values = 34; }; } );"""
        self.draw(scenario, "--set", "C=30")
        self.assertEqual(self.stems(), ["a"])
        self.draw(scenario, "--set", "load=12")
        self.assertIn("utilization", self.stems())
        self.losslab("check", "scenario.cfg", "--set", "sweep=()")

    def test_mistakes_are_refused_with_their_line(self):
        for keys, message in [
                ('subject = "vioce";', "did you mean 'voice'"),
                ('subject = "voice"; measure = "utilization";', "no subject 'voice'"),
                ('measure = "utilisation";', "did you mean 'utilization'"),
                ('measure = "mode_share_1";', "no measure"),
                ('measure = "mrae"; subject = "voice";', "remove 'subject'"),
                ('measure = "mrae"; x = "subject";', "along an axis"),
                ('measure = "occupancy"; x = "C";', "remove 'x'"),
                ('of = "mean_calls";', "belongs to"),
                ('x = "lod";', "did you mean 'load'"),
                ('series = "T";', "no axis 'T'"),
                ('series = "load";', "this figure's x"),
                ('series = ["C", "C"];', "twice"),
                ('series = { values = 30; };', "has no axis"),
                ('series = { axis = "C"; values = 31; };', "no value 31"),
                ('series = { axis = "C"; labels = "one"; };', "1 labels for 2 values"),
                ('show = "all";', "cannot show"),
                ('scale = "lg";', "did you mean 'log'")]:
            with self.subTest(keys):
                name = self.write(f"{SWEEP}figures = (\n{{ {keys} }} );")
                errors = self.losslab("check", name, code=2).stderr
                self.assertIn(f"scenario.cfg:{SWEEP.count(chr(10)) + 2}: ", errors)
                self.assertIn(message, errors)


class Files(FigureTest):
    def test_the_script_draws_the_same_figure_again(self):
        self.draw(TWO_CLASSES)
        image = self.out / "occupancy.svg"
        before = image.read_bytes()
        image.unlink()
        done = subprocess.run(["gnuplot", "occupancy.gp"], cwd=self.out, capture_output=True)
        self.assertEqual((done.returncode, done.stderr, image.read_bytes()), (0, b"", before))

    def test_formats_come_and_go(self):
        scenario = TWO_CLASSES + "figures = {};"
        self.draw(scenario, "--figures", "pdf,PNG")
        self.assertEqual((self.out / "call_congestion.pdf").read_bytes()[:4], b"%PDF")
        self.assertEqual((self.out / "call_congestion.png").read_bytes()[:4], b"\x89PNG")
        self.draw(scenario, "--figures", "none")
        self.assertEqual(sorted(os.listdir(self.out)),
                         ["report.html", "results.csv", "results.journal", "results.json"])
        for value in ("jpeg", "svg,", "none,pdf"):
            self.assertIn("svg,pdf,png", self.draw(scenario, "--figures", value, code=2).stderr)
        self.losslab("solve", "scenario.cfg", "--figures", "pdf", code=2)

    def test_the_users_files_are_never_lost(self):
        self.draw(SWEEP)
        own = {"mine.svg": "mine", "occupancy.svg": "in the way", "utilization.gp": "# edited",
               "call_congestion-voice.gp": "# edited too"}
        for name, text in own.items():
            (self.out / name).write_text(text)
        done = self.draw(TWO_CLASSES + 'figures = ({ measure = "occupancy"; }, '
                         '{ measure = "utilization"; });')
        own["occupancy.kept-1.svg"] = own.pop("occupancy.svg")
        own["utilization.kept-1.gp"] = own.pop("utilization.gp")
        self.assertEqual({name: (self.out / name).read_text() for name in own}, own)
        self.assertIn("utilization.kept-1.gp", done.stderr)
        self.assertEqual(self.stems("dat"), ["call_congestion-voice", "occupancy", "utilization"])

    def test_without_gnuplot(self):
        self.draw(TWO_CLASSES)
        done = self.draw(TWO_CLASSES, env={**os.environ, "PATH": str(self.folder)})
        self.assertRegex(done.stderr, r"\A.*install gnuplot.*\n\Z")
        self.assertEqual((self.stems(), self.stems("gp")), ([], ["call_congestion", "occupancy"]))
        self.assertIn("need gnuplot", (self.out / "report.html").read_text("utf-8"))

    def test_a_gnuplot_that_fails(self):
        for script, message in [("echo no terminal >&2; exit 1", "no terminal"),
                                ("exit 0", "did not write")]:
            self.write(f"#!{shutil.which('sh')}\n{script}\n", "gnuplot")
            (self.folder / "gnuplot").chmod(0o755)
            done = self.draw(TWO_CLASSES, env={**os.environ, "PATH": str(self.folder)}, code=1)
            self.assertIn(message, done.stderr)
            self.assertIn("voice", done.stdout)
            self.assertEqual((self.stems(), self.stems("html")), ([], ["report"]))


if __name__ == "__main__":
    unittest.main()
